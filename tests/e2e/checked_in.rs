//! Modules that `lr1 generate` wrote, among the tools of the workspace that checks them in.

use lr1_tests::{Folder, Output, has_program, root};

use crate::lr1;

const GRAMMAR: &str = r#"use std::fmt::{Write,   Debug as _};
%include "more.lr";
%recover; %tree; %push_parser;

pub Sum -> u32 {
    l:Number   "+"   r:Number => {   let mut text=String::new();
                write!(text,"{l}").unwrap();
  l+r+line!() }
}
"#;
const MORE: &str = "%token NUM = r\"[0-9]+\";\n\nNumber -> u32 { n:NUM =>? n.parse() }\n";
const MAIN: &str = r#"mod parser;
mod included {
    include!("parser.rs");
}

fn main() {
    println!("{} {}", parser::parse_sum("10+20").unwrap(), included::parse_sum("1+2").unwrap());
}
"#;

/// A workspace whose member `app` has the module `src/parser.rs`.
fn workspace(name: &str) -> Folder {
    let runtime = root().join("lr1-rt");
    let manifest =
        format!("[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\nlr1-rt = {{ path = {runtime:?} }}\n");
    let folder = Folder::with(&[
        ("Cargo.toml", "[workspace]\nresolver = \"3\"\nmembers = [\"app\"]\n[profile.dev]\ndebug = false\n"),
        ("app/Cargo.toml", &manifest),
        ("app/grammar.lr", GRAMMAR),
        ("app/more.lr", MORE),
        ("app/src/main.rs", MAIN),
    ]);
    generate(&folder);
    folder
}

fn generate(folder: &Folder) {
    lr1(folder, &["generate", "app/grammar.lr", "-o", "app/src/parser.rs"], "").exits(0);
}

#[test]
fn rustfmt_leaves_a_module_alone() {
    if !has_program("rustfmt") {
        return;
    }
    let folder = workspace("formatted");
    let module = folder.read("app/src/parser.rs");
    for settings in ["", "hard_tabs = true\nmax_width = 60\n"] {
        folder.write("rustfmt.toml", settings);
        for text in [module.replace('\n', "\r\n"), module.clone()] {
            folder.write("app/src/parser.rs", &text);
            assert_eq!(folder.cargo(&["fmt"]).exits(0).stderr, "");
            assert!(folder.read("app/src/parser.rs") == text, "rustfmt changed the module under {settings:?}");
        }
    }
    assert!(folder.read("app/src/main.rs").contains('\t'));
    assert_eq!(folder.cargo(&["run"]).exits(0).stdout.split(' ').next(), Some("38"));
}

#[test]
fn check_points_at_the_grammar_from_any_folder_and_with_any_line_ends() {
    let folder = workspace("misspelled");
    folder.edit("app/grammar.lr", "l+r+", "l+rr+");
    folder.edit("app/more.lr", "n.parse", "n.prase");
    generate(&folder);
    let module = folder.read("app/src/parser.rs");
    for text in [format!("\u{feff}{}", module.replace('\n', "\r\n")), module] {
        folder.write("app/src/parser.rs", text);
        for (place, file) in [("app", None), ("app/src", Some("../grammar.lr")), ("", Some("app/grammar.lr"))] {
            let mut command = folder.command(env!("CARGO_BIN_EXE_lr1-under-test"));
            command.current_dir(folder.path().join(place)).args(["check", "--cargo"]).args(file);
            let output = Output::of(&mut command, b"").exits(1).says("grammar.lr:8:5").says("more.lr:3:29");
            assert!(!output.stderr.contains("parser.rs"), "{}", output.stderr);
        }
    }
}
