local first = list[1)
