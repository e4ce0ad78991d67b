title "Base angles of an isosceles triangle"
caption "Equal sides lie opposite equal angles."
triangle A, B, C
isosceles(A, B, C)
prove angle(A, B, C) = angle(A, C, B)
