title "The cissoid of Diocles"
caption "A line through $O$ meets the circle at $P$ and the opposite tangent at $T$. On it, $OQ = PT$."
O = (0, 0)
k = circle((1, 0), 1)
t = line((2, 0), (2, 1))
point P
on(P, k)
near P (1.2, 1)
T = intersect(line(O, P), t)
Q = translate(O, P, T)
L = locus(Q, P)
label L
