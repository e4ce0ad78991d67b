title "Ptolemy's theorem"
caption "In a cyclic quadrilateral, $AC \cdot BD = AB \cdot CD + BC \cdot DA$."
point A, B, C, D
convex(A, B, C, D)
concyclic(A, B, C, D)
prove dist(A, C) * dist(B, D) = dist(A, B) * dist(C, D) + dist(B, C) * dist(D, A)
