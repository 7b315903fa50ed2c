fn main() {
    for name in ["json", "tree", "expr", "repair", "no_patterns", "patterns"] {
        lr1_build::Config::new().output(format!("{name}.rs")).compile(format!("grammars/{name}.lr")).unwrap();
    }
}
