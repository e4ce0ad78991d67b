title "Reflection in a line"
caption "The mirror is the perpendicular bisector of each point and its image."
triangle A, B, C
line m
same_side(A, B, m) and same_side(A, C, m)
A' = reflect(A, m)
B' = reflect(B, m)
C' = reflect(C, m)
draw triangle(A', B', C') blue
draw segment(A, A'), segment(B, B'), segment(C, C') dotted
