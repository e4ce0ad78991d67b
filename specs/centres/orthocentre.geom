title "The orthocentre"
caption "The altitudes of a triangle are concurrent."
triangle A, B, C
acute(A, B, C)
D = foot(A, line(B, C))
E = foot(B, line(C, A))
F = foot(C, line(A, B))
H = orthocentre(A, B, C)
prove concurrent(line(A, D), line(B, E), line(C, F))
