title "The Simson line turns"
caption "As $P$ goes once round the circumcircle, its Simson line makes half a turn."
step "Take a point $P$ on the circumcircle of a triangle."
triangle A, B, C
near A (-2, -1.2)
near B (2, -1.2)
near C (-0.6, 2.25)
k = circle(A, B, C)
point P
on(P, k)
step "Drop a perpendicular from $P$ to each side."
D = foot(P, line(B, C))
E = foot(P, line(C, A))
F = foot(P, line(A, B))
step "The three feet lie on one line."
prove collinear(D, E, F)
animate P along k frames 180
