function greet(name)
  if name then
    print(name)
    end
  end
  print("done")
end
