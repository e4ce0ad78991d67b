title "Squares on the sides of a triangle"
caption "The lines from each vertex to the centre of the opposite square are concurrent."
triangle A, B, C
point D, E, F, G, H, K
square(B, C, D, E) and opposite_sides(A, D, line(B, C))
square(C, A, F, G) and opposite_sides(B, F, line(C, A))
square(A, B, H, K) and opposite_sides(C, H, line(A, B))
P = midpoint(B, D)
Q = midpoint(C, F)
R = midpoint(A, H)
prove concurrent(line(A, P), line(B, Q), line(C, R))
