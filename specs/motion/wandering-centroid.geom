title "A wandering centroid"
caption "As $C$ goes round its circle, the centroid goes round one that is a third as large."
A = (0, 0)
B = (6, 0)
k = circle((2, 4), 2)
point C
on(C, k)
G = centroid(A, B, C)
draw triangle(A, B, C)
draw dilate(k, midpoint(A, B), 1/3) dashed
animate C along k
