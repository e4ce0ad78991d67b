title "The cardioid"
caption "Reflect a point $A$ of a circle in the tangent at $P$. As $P$ goes round, the image traces a cardioid."
O = (0, 0)
A = (1, 0)
k = circle(O, A)
point P
on(P, k)
near P (0.2, 1)
t = tangent_line(P, k)
Q = reflect(A, t)
draw segment(A, Q) dashed
L = locus(Q, P)
