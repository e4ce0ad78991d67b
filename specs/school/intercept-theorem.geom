title "The intercept theorem"
caption "$DE$ is parallel to $BC$. Find $x$."
triangle A, B, C
point D, E
between(A, D, B) and between(A, E, C)
parallel(line(D, E), line(B, C))
dist(A, D) = 4
dist(D, B) = 2
dist(A, E) = 5
mark segment(E, C) "$x$"
