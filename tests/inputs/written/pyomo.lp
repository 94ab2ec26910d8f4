\* Source Pyomo model name=unknown *\

max 
o:
+5 ONE_VAR_CONSTANT
+3 x
+2 y
-1 z
+ [
-2 x ^ 2
+2 x * y
-2 y ^ 2
] / 2

s.t.

r_l_a_:
+1 x
+1 y
>= 1

r_u_a_:
+1 x
+1 y
<= 4

c_e_b_:
+1 x
-1 z
= 2

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= x <= 3
   0 <= y <= +inf
   -inf <= z <= +inf
end
