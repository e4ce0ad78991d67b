title "The pedal of an ellipse"
caption "The foot of the perpendicular from the centre to a tangent. The centre fits the equation, but is never reached."
O = (0, 0)
e = curve(36*x^2 + 100*y^2 = 225)
point P
on(P, e)
near P (2, 0.9)
t = tangent_line(P, e)
F = foot(O, t)
draw segment(O, F) dashed
L = locus(F, P)
label L
