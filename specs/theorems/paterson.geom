title "Similar isosceles triangles on the sides"
caption "The lines from each apex to the opposite vertex of $ABC$ are concurrent."
triangle A, B, C
point A1, B1, C1
dist(A1, B) = dist(A1, C) and opposite_sides(A, A1, line(B, C))
dist(B1, C) = dist(B1, A) and opposite_sides(B, B1, line(C, A))
dist(C1, A) = dist(C1, B) and opposite_sides(C, C1, line(A, B))
angle(A1, B, C) = angle(B1, C, A)
angle(A1, B, C) = angle(C1, A, B)
prove concurrent(line(A, A1), line(B, B1), line(C, C1))
