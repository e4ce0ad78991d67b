title "Steiner's deltoid"
caption "The Simson lines of the points of a triangle's circumcircle envelop a curve with three cusps."
A = (-1, 0)
B = (1, 0)
C = (0, 1)
draw triangle(A, B, C)
k = circle(A, B, C)
point D
on(D, k)
near D (-0.6, -0.8)
s = line(foot(D, line(A, B)), foot(D, line(B, C)))
E = envelope(s, D)
