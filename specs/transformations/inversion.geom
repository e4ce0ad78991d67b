title "Inversion in a circle"
caption "A line that misses the centre turns into a circle through it."
point O, P
ω = circle(O, 2)
line l
dist(O, l) = 2.6
on(P, l)
P' = invert(P, ω)
c = invert(l, ω)
prove on(P', c) and collinear(O, P', P)
