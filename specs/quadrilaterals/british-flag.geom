title "The British flag theorem"
caption "For a point in a rectangle, $PA^2 + PC^2 = PB^2 + PD^2$."
point A, B, C, D, P
rectangle(A, B, C, D)
inside(P, polygon(A, B, C, D))
prove dist(P, A)^2 + dist(P, C)^2 = dist(P, B)^2 + dist(P, D)^2
