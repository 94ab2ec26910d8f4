\ File written by HiGHS .lp file handler
max
 obj: +5 ONE_VAR_CONSTANT +3 x +2 y -1 z + [ -2 x * x +2 x * y -2 y * y  ]/2 
st
 r_l_a_: +1 x +1 y >= +1
 r_u_a_: +1 x +1 y <= +4
 c_e_b_: +1 x -1 z = +2
bounds
 ONE_VAR_CONSTANT = 1
 x <= 3
 z free
end
