title "Two tangents from a point"
caption "They are equally long."
point O, P, A, B
k = circle(O, A)
on(B, k)
perpendicular(line(O, A), line(A, P))
perpendicular(line(O, B), line(B, P))
prove dist(P, A) = dist(P, B)
