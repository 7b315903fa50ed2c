fn main() {
    lr1_build::compile("grammar.lr").unwrap();
}
