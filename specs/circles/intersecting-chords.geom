title "Intersecting chords"
caption "$PA \cdot PB = PC \cdot PD$."
circle k
point A, B, C, D
on(A, k) and on(B, k) and on(C, k) and on(D, k)
P = intersect(segment(A, B), segment(C, D))
prove dist(P, A) * dist(P, B) = dist(P, C) * dist(P, D)
