title "An exterior angle"
caption "Find $x$."
triangle A, B, C
point D
between(A, B, D)
angle(B, A, C) = 48°
angle(A, C, B) = 67°
mark angle(C, B, D) "$x$"
