if mode = "fast" then run() end
