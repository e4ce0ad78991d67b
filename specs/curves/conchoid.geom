title "The conchoid of Nicomedes"
caption "$M$ runs along a line, and $T$ lies on $OM$ at a fixed distance from $M$, on either side."
O = (0, 0)
l = line((0, 1), (1, 1))
point M, T
on(M, l)
collinear(O, M, T)
dist(M, T) = 2
near M (1.5, 1)
near T (3, 2)
L = locus(T, M)
