title "A triangle in a square"
square ABCD
point E inside ABCD
equilateral(A, B, E)
label ∠CED
prove EC = ED
