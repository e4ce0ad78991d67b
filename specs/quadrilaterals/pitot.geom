title "Pitot's theorem"
caption "Around a circle, both pairs of opposite sides have the same sum."
circle k
point P, Q, R, S
on(P, k) and on(Q, k) and on(R, k) and on(S, k)
A = intersect(tangent_line(S, k), tangent_line(P, k))
B = intersect(tangent_line(P, k), tangent_line(Q, k))
C = intersect(tangent_line(Q, k), tangent_line(R, k))
D = intersect(tangent_line(R, k), tangent_line(S, k))
convex(A, B, C, D) and inside(k.centre, polygon(A, B, C, D))
prove dist(A, B) + dist(C, D) = dist(B, C) + dist(D, A)
