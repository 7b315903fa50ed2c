local point = { x = 1 y = 2 }
