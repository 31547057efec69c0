\ The first row forces x = y = 0, and the second is a weaker bound than the one before it.
Maximize
 x + 2 y + z
Subject To
 x + y <= 0
 z <= 1
 z <= 2
End
