title "The angles of a triangle"
caption "The parallel through $C$ shows that $\alpha + \beta + \gamma = 180^\circ$."
triangle A, B, C
point D, E
parallel(line(D, E), line(A, B))
between(D, C, E)
opposite_sides(D, B, line(A, C))
mark angle(B, A, C), angle(D, C, A) "$\alpha$"
mark angle(C, B, A), angle(B, C, E) "$\beta$"
mark angle(A, C, B) "$\gamma$"
