title "Congruent triangles"
caption "Triangles with the same three sides have the same angles."
triangle A, B, C
triangle D, E, F
congruent(triangle(A, B, C), triangle(D, E, F))
prove angle(B, A, C) = angle(E, D, F)
