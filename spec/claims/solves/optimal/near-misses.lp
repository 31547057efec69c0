\ The bounds nearly imply r1, and r2 nearly forces z to its bound. The optimum needs both as they are.
Maximize
 x + y + z
Subject To
 r1: x + y <= 1.999999999
 r2: z <= 0.000000001
Bounds
 0 <= x <= 1
 0 <= y <= 1
End
