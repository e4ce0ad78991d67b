title "Pascal's limaçon"
caption "A line through $O$ meets the circle again at $P$, and $Q$ lies on it at a fixed distance from $P$."
k = circle((0, 0), 2)
O = (0, 2)
point P, Q
on(P, k)
collinear(O, P, Q)
dist(P, Q) = 1
L = locus(Q, P)
