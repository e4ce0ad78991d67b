title "A line and a circle"
caption "$y = x + 1$ meets $x^2 + y^2 = 25$ in $(3, 4)$ and $(-4, -3)$."
O = (0, 0)
k = circle(O, 5)
l = line((0, 1), (1, 2))
P, Q = intersect(l, k)
P.x > Q.x
prove P.x = 3 and P.y = 4
