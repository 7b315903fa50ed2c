//! The command `import`, and the notations that it reads.

mod grmtools;
mod lalrpop;
mod lalrpop_errors;
mod random;
mod real_crates;
mod yacc;

use lr1_tests::Folder;

/// Makes a package whose build script gives the folder `grammars` to LALRPOP, which cargo has to fetch.
fn package_with_lalrpop(name: &str) -> Folder {
    let build = r#"fn main() { lalrpop::Configuration::new().process_dir("grammars").unwrap(); }"#;
    let folder = Folder::package(name, &[("build.rs", build)]);
    let manifest = folder.read("Cargo.toml");
    let generator = manifest.lines().find(|line| line.starts_with("lr1-build")).unwrap();
    let manifest = manifest
        .replace(generator, r#"lalrpop = { version = "0.23", default-features = false, features = ["lexer"] }"#);
    folder.write("Cargo.toml", manifest + r#"lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }"#);
    folder
}
