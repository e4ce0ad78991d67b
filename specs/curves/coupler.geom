title "A coupler curve"
caption "The crank $AP$ drives a four-bar linkage. The point $T$, fixed to the bar $PQ$, traces a sextic."
A = (0, 0)
B = (4, 0)
point P, Q
dist(A, P) = 1.5
dist(P, Q) = 4
dist(B, Q) = 3
near P (0.6, 1.4)
near Q (4, 3)
T = rotate(midpoint(P, Q), P, 90deg)
draw triangle(P, Q, T) filled
L = locus(T, P)
animate P along circle(A, 1.5)
