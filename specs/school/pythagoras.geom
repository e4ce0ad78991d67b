title "The theorem of Pythagoras"
caption "The square on the hypotenuse is as large as the other two together."
triangle A, B, C
angle(A, C, B) = 90°
point D, E, F, G, H, K
square(A, B, D, E) and opposite_sides(C, D, line(A, B))
square(B, C, F, G) and opposite_sides(A, F, line(B, C))
square(C, A, H, K) and opposite_sides(B, H, line(C, A))
shade triangle(A, B, C)
prove dist(A, B)^2 = dist(B, C)^2 + dist(C, A)^2
