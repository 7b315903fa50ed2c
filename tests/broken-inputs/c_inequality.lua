if a != b then run() end
