title "Translation"
caption "Every point moves by the same vector."
triangle A, B, C
point A'
B' = translate(B, A, A')
C' = translate(C, A, A')
draw triangle(A', B', C') blue
draw segment(A, A'), segment(B, B'), segment(C, C') arrow thin gray
