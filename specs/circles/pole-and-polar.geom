title "Pole and polar"
caption "The polar of $P$ joins the points where the tangents from $P$ touch."
circle k
point P
outside(P, k)
p = polar(P, k)
S, T = intersect(p, k)
prove tangent(line(P, S), k) and tangent(line(P, T), k)
