title "Equilateral triangles on the sides"
caption "$AA_1$, $BB_1$ and $CC_1$ meet in the Fermat point."
triangle A, B, C
point A1, B1, C1
equilateral(B, C, A1) and opposite_sides(A, A1, line(B, C))
equilateral(C, A, B1) and opposite_sides(B, B1, line(C, A))
equilateral(A, B, C1) and opposite_sides(C, C1, line(A, B))
prove concurrent(line(A, A1), line(B, B1), line(C, C1))
