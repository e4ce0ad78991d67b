title "A slider and crank"
caption "As $P$ goes round, the rod $PQ$ drives $Q$ to and fro."
O = (0, 0)
k = circle(O, 1)
point P, Q
on(P, k)
Q.y = 0 and Q.x > P.x
dist(P, Q) = 3
draw segment(O, P) thick
draw segment(O, Q) dashed thin
animate P along k
