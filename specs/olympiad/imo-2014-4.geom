title "IMO 2014, problem 4"
caption "$BM$ and $CN$ meet on the circumcircle."
triangle A, B, C
acute(A, B, C)
point P, Q
between(B, P, C) and angle(P, A, B) = angle(B, C, A)
between(B, Q, C) and angle(C, A, Q) = angle(A, B, C)
M = reflect(A, P)
N = reflect(A, Q)
X = intersect(line(B, M), line(C, N))
prove concyclic(A, B, C, X)
