//! What was written against a release still works: runs the programs in `tests/released`.

use std::fs;

use lr1_tests::{Folder, root};

/// Runs each program against the module that a release wrote, and against today's module of the same grammar.
macro_rules! programs {
    ($($program:ident: $module:literal,)*) => {$(
        // These files cannot be edited to suit a new lint.
        #[allow(warnings, clippy::all)]
        mod $program {
            /// Whether lr1-rt has its feature `alloc`.
            const HAS_ALLOC: bool = true;

            mod checked_in {
                mod parser {
                    include!(concat!("../released/", $module, ".rs"));
                }
                include!(concat!("../released/programs/", stringify!($program), ".rs"));
            }
            mod generated {
                lr1_tests::parser!($module);
                include!(concat!("../released/programs/", stringify!($program), ".rs"));
            }
        }
    )*};
}

programs! {
    borrowed: "format1_borrowed",
    bytes: "format1_bytes",
    fixed: "format1_fixed",
    lexer: "format1_lexer",
    long: "format1_long",
    owned: "format1_owned",
    params: "format1_params",
    resync: "format1_resync",
    rules: "format1_rules",
    runtime: "format1_bytes",
    sparse: "format1_sparse",
    terminals: "format1_terminals",
    text: "format1_text",
    textbook: "format1_textbook",
    tokens: "format1_tokens",
    wide: "format1_wide",
    yacc: "format1_yacc",
}

#[allow(warnings, clippy::all)]
mod command {
    use lr1_tests::{Folder, Output};

    fn grammars() -> Folder {
        super::with_grammars(Folder::with(&[]))
    }

    fn package(files: &[(&str, &str)]) -> Folder {
        Folder::package("released_check", files)
    }

    fn lr1(folder: &Folder, call: &str, input: &str) -> Output {
        crate::lr1(folder, &call.split(' ').collect::<Vec<_>>(), input)
    }

    include!("../released/programs/command.rs");
}

fn read(name: &str) -> String {
    fs::read_to_string(root().join("tests/released").join(name)).unwrap()
}

/// Adds the grammars that the command and the build script are tried on.
fn with_grammars(folder: Folder) -> Folder {
    for entry in root().join("tests/released/command").read_dir().unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    for name in ["format1_yacc.y", "format1_textbook.bnf"] {
        folder.write(name, read(name));
    }
    folder
}

#[test]
fn a_build_script_still_works() {
    let files = [("build.rs", &*read("programs/build_script.rs")), ("src/lib.rs", "")];
    with_grammars(Folder::package("released_build", &files)).cargo(&["check"]).exits(0);
}

/// The workspace turns `alloc` on, so this takes a package of its own.
#[test]
fn a_program_still_works_with_no_allocator() {
    let library = r#"#![cfg(test)]
    const HAS_ALLOC: bool = false;
    mod checked_in { mod parser { include!("checked_in.rs"); } include!("program.rs"); }
    mod generated { mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); } include!("program.rs"); }"#;
    let files = [
        ("grammar.lr", &*read("format1_fixed.lr")),
        ("src/checked_in.rs", &read("format1_fixed.rs")),
        ("src/program.rs", &read("programs/fixed.rs")),
        ("src/facts.rs", &read("programs/facts.rs")),
        ("src/lib.rs", library),
    ];
    let package = Folder::package("released_fixed", &files);
    package.edit("Cargo.toml", "lr1-rt = {", "lr1-rt = { default-features = false,");
    let output = package.cargo(&["test", "--lib"]).exits(0);
    assert!(["checked_in::", "generated::"].iter().all(|module| output.stdout.contains(module)), "{output:?}");
}
