title "The longer side and the larger angle"
caption "A triangle with a side of 5 or 6 and a perimeter of 18. The larger angle lies opposite the longer side."
triangle A, B, C
dist(B, C) = 5 or dist(B, C) = 6
perimeter(triangle(A, B, C)) = 18
dist(A, B) != dist(A, C)
mark angle(A, B, C) "$\beta$"
mark angle(A, C, B) "$\gamma$"
prove dist(A, B) > dist(A, C) implies angle(A, C, B) > angle(A, B, C)
