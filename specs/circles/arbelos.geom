title "The arbelos"
caption "The circle on $CD$ has the same area as the shape between the three semicircles."
A = (0, 0)
B = (10, 0)
C = (7, 0)
draw arc(A, (5, 5), B), arc(A, (3.5, 3.5), C), arc(C, (8.5, 1.5), B), segment(A, B)
D = intersect(perpendicular_line(C, line(A, B)), arc(A, (5, 5), B))
draw circle(midpoint(C, D), C) dashed
shade region(y > 0 and (x - 5)^2 + y^2 < 25 and (x - 3.5)^2 + y^2 > 3.5^2 and (x - 8.5)^2 + y^2 > 1.5^2)
