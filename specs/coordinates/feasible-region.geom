title "A feasible region"
caption "The points that meet four linear inequalities."
O = (0, 0)
A = (4, 0)
B = (3, 2)
C = (0, 7/2)
draw line(A, B), line(B, C), ray(O, A), ray(O, C)
shade region(x >= 0 and y >= 0 and 2*x + y <= 8 and x + 2*y <= 7)
