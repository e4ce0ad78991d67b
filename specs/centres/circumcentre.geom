title "The circumcentre"
caption "The perpendicular bisectors of the sides meet in the centre of the circumcircle."
triangle A, B, C
O = intersect(perpendicular_bisector(A, B), perpendicular_bisector(B, C))
k = circle(O, A)
prove on(O, perpendicular_bisector(C, A))
