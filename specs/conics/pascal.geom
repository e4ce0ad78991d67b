title "Pascal's theorem"
caption "The opposite sides of a hexagon in a conic meet in three collinear points."
point A, B, C, D, E, F
c = conic(A, B, C, D, E)
on(F, c)
P = intersect(segment(A, E), segment(B, D))
Q = intersect(segment(A, F), segment(C, D))
R = intersect(segment(B, F), segment(C, E))
prove collinear(P, Q, R)
