//! Compiles each `grammars/NAME.lr`, which a test then takes with `parser!("NAME")`.

fn main() {
    println!("cargo:rerun-if-changed=grammars");
    for entry in std::fs::read_dir("grammars").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "lr") {
            lr1_build::Config::new().output(path.with_extension("rs").file_name().unwrap()).compile(&path).unwrap();
        }
    }
}
