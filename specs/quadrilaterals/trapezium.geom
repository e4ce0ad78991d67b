title "An isosceles trapezium"
caption "Find its height."
point A, B, C, D
convex(A, B, C, D)
parallel(line(A, B), line(D, C))
dist(A, B) = 14
dist(C, D) = 8
dist(A, D) = 5
dist(B, C) = 5
H = foot(D, line(A, B))
mark segment(D, H) "$h$"
