title "The offset of a cusp"
caption "Unit circles centred on the curve $y^2 = x^3$ envelop a curve of degree 8."
c = curve(y^2 = x^3)
point P
on(P, c)
near P (1.5, 1.8)
k = circle(P, 1)
E = envelope(k, P)
