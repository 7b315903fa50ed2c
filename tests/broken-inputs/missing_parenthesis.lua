print(string.format("%d", total)
print("done")
