title "The Euler line"
caption "The circumcentre, the centroid and the orthocentre are collinear."
triangle A, B, C
O = circumcentre(A, B, C)
G = centroid(A, B, C)
H = orthocentre(A, B, C)
k = circle(O, A)
prove collinear(O, G, H)
