* A machine is good or worn. Running a good one earns 10 and wears it with probability 0.3. A worn
* one earns 4, or is repaired for 5. The discount is 0.9, and a column is the value of a state.
NAME          REPAIR
ROWS
 N  VALUE
 G  RUNGOOD
 G  RUNWORN
 G  REPAIR
COLUMNS
    GOOD      VALUE     1            RUNGOOD   0.37
    GOOD      REPAIR    -0.9
    WORN      VALUE     1            RUNGOOD   -0.27
    WORN      RUNWORN   0.1          REPAIR    1
RHS
    RHS       RUNGOOD   10           RUNWORN   4
    RHS       REPAIR    -5
ENDATA
