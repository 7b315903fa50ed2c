log("hello, "world")
