title "The right strophoid"
caption "$M$ runs along the line through $O$ at right angles to $AO$, and $Q$ lies on $AM$ with $MQ = MO$."
O = (0, 0)
A = (-1, 0)
l = perpendicular_line(O, line(A, O))
point M, Q
on(M, l)
near M (0, 0.6)
near Q (0.5, 0.9)
collinear(A, M, Q)
dist(M, Q) = dist(M, O)
L = locus(Q, M)
