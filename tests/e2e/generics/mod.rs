//! Generics and lifetimes work wherever Rust allows them, and so do names that some edition takes for keywords.

mod generated;
mod written;

use lr1_tests::{Folder, root};

use crate::lr1;

/// Makes a program that denies warnings. Each case is a grammar, and statements that see its module as `parser`.
/// The command generates the modules, so that cargo has only the runtime to build.
fn program(name: &str, cases: &[(String, String)]) -> Folder {
    let manifest = format!(
        "[package]\nname = {name:?}\nversion = \"0.1.0\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [profile.dev]\ndebug = false\n\n[dependencies]\nlr1-rt = {{ path = {:?} }}\n",
        root().join("lr1-rt")
    );
    let folder = Folder::with(&[("Cargo.toml", &manifest), ("src/support.rs", include_str!("support.rs"))]);
    let (mut items, mut calls) = (String::new(), String::new());
    for (index, (grammar, statements)) in cases.iter().enumerate() {
        let (source, module) = (format!("case{index}.lr"), format!("src/case{index}.rs"));
        folder.write(&source, grammar);
        let output = lr1(&folder, &["generate", &source, "-o", &module], "").exits(0);
        assert!(!output.stderr.contains("warning"), "{}", output.stderr);
        items += &format!("pub mod case{index};\nfn run{index}() {{ use case{index} as parser;\n{statements}\n}}\n");
        calls += &format!("run{index}(); ");
    }
    let main = format!("#![deny(warnings)]\npub mod support;\nuse support::*;\n{items}fn main() {{ {calls}}}\n");
    folder.write("src/main.rs", main);
    folder
}
