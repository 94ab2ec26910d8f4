Minimize
 2 x + 3 + [ 0.111111 x^2 + 0.666667 x*y + y^2 ]/2
Subject To
 -1 <= x - y[1] <= 2
 r: z >= 1
Bounds
 -inf <= x <= 4
Generals
 y
Binaries
 z
Semi-Continuous
 x
End
