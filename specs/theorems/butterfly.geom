title "The butterfly theorem"
caption "$M$ is the midpoint of the chord $PQ$, and so also of $XY$."
circle k
point P, Q, A, B, C, D, X, Y
on(P, k)
on(Q, k)
M = midpoint(P, Q)
on(A, k)
on(C, k)
on(B, k) and between(A, M, B)
on(D, k) and between(C, M, D)
same_side(A, C, line(P, Q))
collinear(P, Q, X) and between(A, X, D)
collinear(P, Q, Y) and between(C, Y, B)
prove dist(M, X) = dist(M, Y)
