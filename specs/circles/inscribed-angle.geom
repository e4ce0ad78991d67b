title "The inscribed angle"
caption "The angle at the centre is twice the angle at the circumference."
point O, A, B, C
k = circle(O, A)
on(B, k) and on(C, k)
same_side(O, C, line(A, B))
mark angle(A, C, B) "$\theta$"
mark angle(A, O, B) "$2\theta$"
prove angle(A, O, B) = 2*angle(A, C, B)
