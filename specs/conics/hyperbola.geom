title "A hyperbola and its asymptotes"
caption "The distances from $P$ to the foci differ by 6."
F_1 = (-5, 0)
F_2 = (5, 0)
h = hyperbola(F_1, F_2, 3)
point P
on(P, h) and P.x > 0 and P.y > 0
draw line((0, 0), (3, 4)), line((0, 0), (3, -4)) dashed thin
prove dist(P, F_1) - dist(P, F_2) = 6
