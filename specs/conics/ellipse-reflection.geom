title "The reflection property of an ellipse"
caption "The normal at $P$ bisects the angle between the lines to the foci."
point F, G, P
e = ellipse(F, G, P)
t = tangent_line(P, e)
prove perpendicular(t, angle_bisector(F, P, G))
