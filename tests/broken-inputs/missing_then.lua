if ready
  start()
end
