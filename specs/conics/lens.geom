title "The lens between two circles"
caption "Each circle passes through the centre of the other."
A = (0, 0)
B = (1, 0)
a = circle(A, B)
b = circle(B, A)
C, D = intersect(a, b)
C.y > 0
shade region(x^2 + y^2 < 1 and (x - 1)^2 + y^2 < 1)
