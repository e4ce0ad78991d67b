title "Varignon's theorem"
caption "The midpoints of the sides of any quadrilateral form a parallelogram."
point A, B, C, D
convex(A, B, C, D)
P = midpoint(A, B)
Q = midpoint(B, C)
R = midpoint(C, D)
S = midpoint(D, A)
prove parallelogram(P, Q, R, S)
