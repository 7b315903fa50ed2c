repeat
  step()
