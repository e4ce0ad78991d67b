title "The midsegment of a triangle"
caption "It is parallel to the third side, and half as long."
triangle A, B, C
M = midpoint(A, C)
N = midpoint(B, C)
prove parallel(line(M, N), line(A, B))
