local function first(list)
  for _, item in ipairs(list) do
    if item then
      return item
  end
end

local function second()
  return 2
end
