title "Focus and directrix"
caption "Each point of a parabola is as far from the focus as from the directrix."
line d
point F, P
p = parabola(F, d)
on(P, p)
H = foot(P, d)
prove dist(P, F) = dist(P, H)
