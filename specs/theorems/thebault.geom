title "Thébault's theorem"
caption "The incentre is on the line through the centres of the two circles, wherever $D$ is on $BC$."
triangle A, B, C
point D
between(B, D, C)
o = circle(A, B, C)
I = incenter(A, B, C)
circle k1, k2
tangent(k1, line(A, D)) and tangent(k1, line(B, C)) and tangent_internally(k1, o)
tangent(k2, line(A, D)) and tangent(k2, line(B, C)) and tangent_internally(k2, o)
inside(k1.center, o) and same_side(k1.center, A, line(B, C)) and same_side(k1.center, B, line(A, D))
inside(k2.center, o) and same_side(k2.center, A, line(B, C)) and same_side(k2.center, C, line(A, D))
k1.radius < o.radius and k2.radius < o.radius
prove collinear(k1.center, I, k2.center)
