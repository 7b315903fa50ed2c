log("hello, name)
log("bye")
