title "Morley's theorem"
caption "Neighbouring trisectors of a triangle's angles meet in an equilateral triangle."
triangle A, B, C
point D, E, F
inside(D, triangle(A, B, C))
inside(E, triangle(A, B, C))
inside(F, triangle(A, B, C))
angle(B, A, C) = 3*angle(B, A, F)
angle(B, A, C) = 3*angle(E, A, C)
angle(C, B, A) = 3*angle(C, B, D)
angle(C, B, A) = 3*angle(F, B, A)
angle(A, C, B) = 3*angle(A, C, E)
angle(A, C, B) = 3*angle(D, C, B)
prove dist(D, E) = dist(E, F) = dist(F, D)
