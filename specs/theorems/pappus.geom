title "Pappus's theorem"
caption "The cross joins of three points on each of two lines meet in three collinear points."
point A, B, C, D, E, F, P, Q, R
between(A, B, C)
between(D, E, F)
between(A, P, E) and between(B, P, D)
between(A, Q, F) and between(C, Q, D)
between(B, R, F) and between(C, R, E)
prove collinear(P, Q, R)
