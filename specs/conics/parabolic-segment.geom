title "A parabolic segment"
caption "The region between $y = x^2$ and $y = x + 2$."
p = curve(y = x^2)
l = line((0, 2), (1, 3))
A, B = intersect(p, l)
A.x < B.x
shade region(x^2 < y < x + 2)
