title "The diagonals of a parallelogram"
caption "They bisect each other."
point A, B, C, D
parallelogram(A, B, C, D)
M = intersect(segment(A, C), segment(B, D))
prove dist(A, M) = dist(M, C) and dist(B, M) = dist(M, D)
