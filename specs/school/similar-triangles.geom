title "Similar triangles"
caption "The sides of $DEF$ are half as long again as those of $ABC$."
triangle A, B, C
triangle D, E, F
similar(triangle(A, B, C), triangle(D, E, F))
dist(A, B) = 4
dist(D, E) = 6
mark angle(B, A, C), angle(E, D, F)
mark angle(A, B, C), angle(D, E, F)
