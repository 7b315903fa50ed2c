while count < 10
  count = count + 1
end
