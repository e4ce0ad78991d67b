title "Alternate angles"
caption "A line across two parallels makes equal angles with them."
point A, B, C, D
m = line(A, B)
n = parallel_line(C, m)
on(D, n) and not perpendicular(line(B, C), m)
opposite_sides(A, D, line(B, C))
label m
label n
prove angle(A, B, C) = angle(B, C, D)
