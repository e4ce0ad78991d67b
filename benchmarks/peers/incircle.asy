import geometry;
size(7cm);
point A = (0, 0), B = (5, 0), C = (1.2, 4);
point I = incenter(A, B, C);
draw(A--B--C--cycle);
draw(incircle(A, B, C), blue);
dot("$A$", A, SW); dot("$B$", B, SE); dot("$C$", C, N); dot("$I$", I, W);
