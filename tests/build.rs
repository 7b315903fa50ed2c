//! Compiles each grammar `NAME` in `grammars` and `released`, which a test then takes with `parser!("NAME")`.

fn main() {
    for folder in ["grammars", "released"] {
        println!("cargo:rerun-if-changed={folder}");
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|extension| ["lr", "y", "bnf"].iter().any(|known| extension == *known)) {
                let output = path.with_extension("rs");
                lr1_build::Config::new().output(output.file_name().unwrap()).compile(&path).unwrap();
            }
        }
    }
}
