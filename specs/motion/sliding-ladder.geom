title "A sliding ladder"
caption "Its midpoint keeps the same distance from the corner."
param u = 3 in [0.5, 4.5]
O = (0, 0)
A = (u, 0)
point B
B.x = 0 and B.y > 0
dist(A, B) = 5
M = midpoint(A, B)
draw segment(O, A), segment(O, B)
prove dist(O, M) = 5/2
animate u from 3 to 4.5 frames 90
