title "The Gergonne point"
caption "The lines from the vertices to the points where the incircle touches are concurrent."
triangle A, B, C
k = incircle(A, B, C)
D = intersect(k, line(B, C))
E = intersect(k, line(C, A))
F = intersect(k, line(A, B))
prove concurrent(line(A, D), line(B, E), line(C, F))
