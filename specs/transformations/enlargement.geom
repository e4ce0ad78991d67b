title "An enlargement"
caption "The centre is $O$, and the factor is $k$."
param k = 2 in [1.2, 3]
triangle A, B, C
point O
outside(O, triangle(A, B, C))
A' = dilate(A, O, k)
B' = dilate(B, O, k)
C' = dilate(C, O, k)
draw triangle(A', B', C') thick "#0072b2"
draw ray(O, A), ray(O, B), ray(O, C) faint
