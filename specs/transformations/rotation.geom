title "Rotation about a point"
caption "A turn of $100^\circ$ about $O$."
triangle A, B, C
point O
outside(O, triangle(A, B, C))
A' = rotate(A, O, 100°)
B' = rotate(B, O, 100°)
C' = rotate(C, O, 100°)
draw triangle(A', B', C') blue filled
mark angle(A, O, A') "$100^\circ$"
