\* Problem: f *\

Maximize
 o: + 3 x + 2 y - z
\* constant term = 5 *\

Subject To
 a: + x + y - ~r_2 = 1
 b: + x - z = 2

Bounds
 0 <= ~r_2 <= 3
 0 <= x <= 3
 z free

End
