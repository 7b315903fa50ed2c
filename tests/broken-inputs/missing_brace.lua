local colours = {
  red = 1,
  green = 2,

function paint() end
