\ Presolve turns r2 into 0 = 1, and must keep both of its sides.
Minimize
 x
Subject To
 r1: x + y = 1
 r2: x + y = 2
Bounds
 x free
 y free
End
