title "The altitude on the hypotenuse"
caption "$h^2 = pq$."
triangle A, B, C
perpendicular(line(C, A), line(C, B))
D = foot(C, line(A, B))
mark segment(C, D) "$h$"
mark segment(A, D) "$p$"
mark segment(D, B) "$q$"
prove dist(C, D)^2 = dist(A, D) * dist(D, B)
