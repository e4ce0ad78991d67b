title "The pedal of a pedal"
caption "The pedal of an ellipse has tangents like any curve, and so a pedal of its own, of degree 12."
O = (0, 0)
e = curve(36*x^2 + 100*y^2 = 225)
point P
on(P, e)
s = tangent_line(P, e)
F = foot(O, s)
L = locus(F, P)
point X
on(X, L)
near X (2, 1.2)
t = tangent_line(X, L)
G = foot(O, t)
K = locus(G, X)
hide P, s, F
draw L green
