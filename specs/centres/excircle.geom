title "An excircle"
caption "Its centre is on one internal and two external bisectors."
triangle A, B, C
I_a = excentre(A, B, C)
k = excircle(A, B, C)
D = foot(I_a, line(B, C))
E = foot(I_a, line(C, A))
F = foot(I_a, line(A, B))
prove on(I_a, external_bisector(A, B, C))
