title "The incentre–excentre lemma"
caption "The midpoint of the arc $BC$ is equally far from $B$, $C$, $I$ and $J$."
triangle A, B, C
I = incentre(A, B, C)
J = excentre(A, B, C)
ω = circle(A, B, C)
M = intersect(line(A, I), ω)
prove dist(M, B) = dist(M, I) = dist(M, C) = dist(M, J)
