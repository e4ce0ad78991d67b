title "Miquel's theorem"
caption "The three circles share a point, wherever $D$, $E$ and $F$ are on the sides."
triangle A, B, C
point D, E, F
between(B, D, C) and between(C, E, A) and between(A, F, B)
M = intersect(circle(A, E, F), circle(B, F, D))
prove concyclic(C, D, E, M)
