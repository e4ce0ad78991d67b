title "A regular hexagon"
caption "Its side is as long as the radius of its circle."
point A, B, C, D, E, F
regular(A, B, C, D, E, F)
O = circumcentre(A, B, C)
k = circle(O, A)
prove equilateral(O, A, B)
