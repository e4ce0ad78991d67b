title "Adding points on an elliptic curve"
caption "The line $PQ$ meets $y^2 = x^3 - 2x + 2$ again in $R$, whose mirror image is $P + Q$."
c = curve(y^2 = x^3 - 2*x + 2)
point P, Q
on(P, c) and P.x = -3/2 and P.y < 0
on(Q, c) and Q.x = 1/2 and Q.y > 0
R = intersect(line(P, Q), c)
S = (R.x, -R.y)
draw segment(R, S) dotted
label S "$P + Q$" right
