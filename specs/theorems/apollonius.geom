title "The problem of Apollonius"
caption "A circle $k$ that touches three given circles from outside."
k1 = circle((0, 0), 1)
point P, Q
P.y = 0
param r = 3/2
k2 = circle(P, 2)
k3 = circle(Q, r)
circle k
tangent_externally(k, k1)
tangent_externally(k, k2)
tangent_externally(k, k3)
label k
