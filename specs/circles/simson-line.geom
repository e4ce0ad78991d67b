title "The Simson line"
caption "The feet of the perpendiculars from a point of the circumcircle are collinear."
triangle A, B, C
k = circle(A, B, C)
point P
on(P, k)
D = foot(P, line(B, C))
E = foot(P, line(C, A))
F = foot(P, line(A, B))
prove collinear(D, E, F)
