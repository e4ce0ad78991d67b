title "The ladder and the box"
caption "A ladder of length 4 leans on a wall and touches a unit box. How high does it reach?"
O = (0, 0)
K = (1, 1)
number h
T = (0, h)
point F
F.y = 0 and F.x < h
between(F, K, T)
dist(F, T) = 4
draw polygon(O, (1, 0), K, (0, 1)) filled
draw segment(O, F), segment(O, T)
