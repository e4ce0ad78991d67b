title "Napoleon's theorem"
caption "The centres of equilateral triangles on the sides of a triangle form an equilateral triangle."
triangle A, B, C
point A1, B1, C1
equilateral(B, C, A1) and opposite_sides(A, A1, line(B, C))
equilateral(C, A, B1) and opposite_sides(B, B1, line(C, A))
equilateral(A, B, C1) and opposite_sides(C, C1, line(A, B))
P = centroid(B, C, A1)
Q = centroid(C, A, B1)
R = centroid(A, B, C1)
prove dist(P, Q) = dist(Q, R) = dist(R, P)
