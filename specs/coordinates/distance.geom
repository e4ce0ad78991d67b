title "The distance between two points"
caption "$AB^2 = 4^2 + 3^2$."
A = (1, 1)
B = (5, 4)
C = (B.x, A.y)
draw segment(A, C), segment(C, B) dashed
mark angle(A, C, B)
mark segment(A, B) "$d$"
label A "$A(1, 1)$"
label B "$B(5, 4)$"
hide C
