title "Van Aubel's theorem"
caption "The segments between the centres of opposite squares are equal and perpendicular."
point A, B, C, D
convex(A, B, C, D) and counterclockwise(A, B, C)
point E, F, G, H, I, J, K, L
square(B, A, E, F) and clockwise(A, B, F)
square(C, B, G, H) and clockwise(B, C, H)
square(D, C, I, J) and clockwise(C, D, J)
square(A, D, K, L) and clockwise(D, A, L)
P = centroid(B, A, E, F)
Q = centroid(C, B, G, H)
R = centroid(D, C, I, J)
S = centroid(A, D, K, L)
hide E, F, G, H, I, J, K, L
prove perpendicular(line(P, R), line(Q, S)) and dist(P, R) = dist(Q, S)
