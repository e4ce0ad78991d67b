title "Desargues's theorem"
caption "Triangles in perspective from a point are in perspective from a line."
point O
triangle A, B, C
triangle A', B', C'
between(O, A, A') and between(O, B, B') and between(O, C, C')
P = intersect(line(B, C), line(B', C'))
Q = intersect(line(C, A), line(C', A'))
R = intersect(line(A, B), line(A', B'))
prove collinear(P, Q, R)
