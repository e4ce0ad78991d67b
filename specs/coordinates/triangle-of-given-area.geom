title "A triangle of given area"
caption "$C$ is on the line $y = 2x$, and $ABC$ has area 12."
A = (1, 0)
B = (7, 0)
point C
C.y = 2*C.x
area(triangle(A, B, C)) = 12
near C (2, 3)
l = line((0, 0), (1, 2))
shade triangle(A, B, C)
