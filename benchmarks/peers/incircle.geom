triangle A, B, C
I = incenter(A, B, C)
w = incircle(A, B, C)
