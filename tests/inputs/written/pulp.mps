*SENSE:Maximize
NAME          own
ROWS
 N  OBJ
 L  _C1
 E  _C2
COLUMNS
    x         _C1        1.000000000000e+00
    x         _C2        1.000000000000e+00
    x         OBJ        3.000000000000e+00
    y         _C1        1.000000000000e+00
    y         OBJ        2.000000000000e+00
    z         _C2       -1.000000000000e+00
    z         OBJ       -1.000000000000e+00
RHS
    RHS       _C1        4.000000000000e+00
    RHS       _C2        2.000000000000e+00
BOUNDS
 UP BND       x          3.000000000000e+00
 FR BND       z       
ENDATA
