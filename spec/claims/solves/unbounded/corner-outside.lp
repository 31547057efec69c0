\ The corner of the bounds breaks a row, and the run from it closes the gap and then finds a ray.
Maximize
 x + y
Subject To
 x + 2 y >= 2
End
