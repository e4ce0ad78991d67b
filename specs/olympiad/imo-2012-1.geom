title "IMO 2012, problem 1"
caption "$M$ is the midpoint of $ST$."
triangle A, B, C
J = excentre(A, B, C)
M = foot(J, line(B, C))
K = foot(J, line(A, B))
L = foot(J, line(A, C))
ω = circle(J, M)
F = intersect(line(L, M), line(B, J))
G = intersect(line(K, M), line(C, J))
S = intersect(line(A, F), line(B, C))
T = intersect(line(A, G), line(B, C))
prove dist(S, M) = dist(M, T)
