title "The diagonals of a rhombus"
caption "They are perpendicular."
point A, B, C, D
rhombus(A, B, C, D)
prove perpendicular(line(A, C), line(B, D))
