title "An altitude outside its triangle"
caption "The area is still half the base times the height."
triangle A, B, C
obtuse(angle(A, B, C))
H = foot(C, line(A, B))
dist(A, B) = 7
dist(C, H) = 5
shade triangle(A, B, C)
