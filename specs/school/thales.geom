title "The angle in a semicircle"
caption "A diameter is seen at a right angle from every other point of the circle."
point A, B, C
O = midpoint(A, B)
k = circle(O, A)
on(C, k)
prove angle(A, C, B) = 90°
