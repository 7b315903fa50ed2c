local width =
local height = 2
