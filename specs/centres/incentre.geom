title "The incentre"
caption "The angle bisectors meet in a point that is equally far from all three sides."
triangle A, B, C
I = intersect(angle_bisector(B, A, C), angle_bisector(C, B, A))
D = foot(I, line(B, C))
E = foot(I, line(C, A))
F = foot(I, line(A, B))
k = circle(I, D)
prove angle(A, C, I) = angle(I, C, B)
