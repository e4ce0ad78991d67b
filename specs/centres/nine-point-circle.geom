title "The nine-point circle"
caption "It passes through the midpoints of the sides, the feet of the altitudes, and the points halfway from $H$ to each vertex."
triangle A, B, C
acute(A, B, C)
H = orthocentre(A, B, C)
H_a = foot(A, line(B, C))
H_b = foot(B, line(C, A))
H_c = foot(C, line(A, B))
M_a = midpoint(B, C)
M_b = midpoint(C, A)
M_c = midpoint(A, B)
E_a = midpoint(A, H)
E_b = midpoint(B, H)
E_c = midpoint(C, H)
prove concyclic(M_a, M_b, M_c, H_a, H_b, H_c, E_a, E_b, E_c)
