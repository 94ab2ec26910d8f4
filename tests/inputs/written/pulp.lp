\* own *\
Maximize
OBJ: 3 x + 2 y - z
Subject To
_C1: x + y <= 4
_C2: x - z = 2
Bounds
 x <= 3
 z free
End
