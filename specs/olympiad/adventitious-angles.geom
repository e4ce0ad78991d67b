title "Langley's adventitious angles"
caption "Find the angle $BED$."
triangle A, B, C
isosceles(A, B, C)
angle(B, A, C) = 20°
point D, E
between(A, D, B) and between(A, E, C)
angle(C, B, E) = 60°
angle(B, C, D) = 50°
mark angle(B, E, D) "$x$"
