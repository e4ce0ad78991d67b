title "The alternate segment theorem"
caption "The angle between a tangent and a chord equals the angle that the chord subtends on its other side."
triangle A, B, C
k = circle(A, B, C)
t = tangent_line(A, k)
point T
on(T, t) and opposite_sides(T, C, line(A, B))
prove angle(T, A, B) = angle(A, C, B)
