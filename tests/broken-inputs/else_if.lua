if a then
  one()
else if b then
  two()
end
