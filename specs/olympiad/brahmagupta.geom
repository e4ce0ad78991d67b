title "Brahmagupta's theorem"
caption "If the diagonals of a cyclic quadrilateral are perpendicular, the perpendicular from their crossing to one side bisects the opposite side."
point A, B, C, D
convex(A, B, C, D) and concyclic(A, B, C, D)
perpendicular(line(A, C), line(B, D))
M = intersect(line(A, C), line(B, D))
E = foot(M, line(B, C))
F = intersect(line(E, M), line(A, D))
prove dist(A, F) = dist(F, D)
