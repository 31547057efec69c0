\ The corner of the bounds breaks both rows, and one run closes the gap and ends at the optimum.
Minimize
 2 x + 3 y
Subject To
 x + 2 y >= 4
 3 x + y >= 6
End
