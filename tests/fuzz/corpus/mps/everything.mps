* every section
NAME all
OBJSENSE
 MAX
OBJNAME gain
ROWS
 N spare
 N gain
 E a $ a comment
 L b
 G c
COLUMNS
 m 'MARKER' 'INTORG'
 x gain 1 a 2
 m 'MARKER' 'INTEND'
 y b 1.5D0 c -1
 z spare 1 c 1
RHS
 r a 1 gain 3
 b 1e30
RANGES
 s a -2 c 4
BOUNDS
 UP t x -1
 MI t y
 SC t z 5
 BV t x
 FR y
 FX u z 2
QSECTION gain
 x x -2
 x y 1
ENDATA
