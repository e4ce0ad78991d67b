title "The centroid"
caption "The medians of a triangle are concurrent."
triangle A, B, C
D = midpoint(B, C)
E = midpoint(C, A)
F = midpoint(A, B)
G = intersect(segment(A, D), segment(B, E))
prove collinear(C, G, F)
