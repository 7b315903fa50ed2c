fn main() {
    for (name, grammar) in data::token_grammars().into_iter().flatten() {
        lr1_build::Config::new().output(format!("{name}.rs")).compile(grammar).unwrap();
    }
}
