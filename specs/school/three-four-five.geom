title "A triangle from its three sides"
caption "Sides of 3, 4 and 5 enclose a right angle."
triangle A, B, C
dist(A, B) = 4
dist(B, C) = 3
dist(C, A) = 5
prove perpendicular(line(A, B), line(B, C))
