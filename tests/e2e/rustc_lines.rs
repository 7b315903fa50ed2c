//! Mistakes and panics in the user's Rust are reported where they stand in the grammar.

use lr1_tests::Folder;

use crate::lr1;

const GRAMMAR: &str = r#"use std::fmt::Write;
%token NUM = r"[0-9]+";
%include "more.lr";

pub Sum -> u32 {
    first:Twice<Number> "+" second:Twice<Word> => {
        let mut text = String::new();
        write!(text, "{}", second[0]).unwrap();
        assert!(first[0] != 13, "unlucky");
        first[0] + first[1]
    }
}
Twice<T> -> [T; 2] {
    a:T "," b:T => {
        [a, b]
    }
}
Word -> String { "w" => "w".to_owned() }
"#;
const MORE: &str = "\n\nNumber -> u32 {\n\tn:NUM => n.parse().expect(\"too large\"),\n}\n";
const MAIN: &str = r#"mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
fn main() { println!("{}", parser::parse_sum(&std::env::args().nth(1).unwrap()).unwrap()); }
"#;

fn package(name: &str) -> Folder {
    Folder::package(name, &[("grammar.lr", GRAMMAR), ("more.lr", MORE), ("src/main.rs", MAIN)])
}

#[test]
fn a_panic_has_the_grammars_line_and_column() {
    let package = package("panics");
    assert_eq!(package.cargo(&["run", "1,2+w,w"]).exits(0).stdout, "3\n");
    package.cargo(&["run", "13,2+w,w"]).exits(101).says("parser.rs:9:9:\nunlucky");
    package.cargo(&["run", "99999999999,2+w,w"]).exits(101).says(".rs:4:21:\ntoo large");
}

#[test]
fn rustc_reports_the_grammars_line_and_column() {
    let package = package("mistakes");
    for (old, new, place) in [
        ("first[0] + first[1]", "first[0] + frist[1]", "10:20"),
        ("Word -> String", "Word -> Strung", "18:9"),
        ("\"w\".to_owned()", "5_u8", "18:"),
        ("std::fmt::Write;", "std::fmt::Write; use std::nothing;", "1:"),
    ] {
        package.write("grammar.lr", GRAMMAR.replace(old, new));
        let output = package.cargo(&["check"]).exits(101);
        let places: Vec<_> =
            output.stderr.lines().filter(|line| line.contains("--> ") && line.contains("parser.")).collect();
        assert!(
            !places.is_empty() && places.iter().all(|line| line.contains(&format!("parser.rs:{place}"))),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn check_finds_the_workspaces_grammars_and_shows_rustc_against_them() {
    let package = package("workspace");
    assert_eq!(lr1(&package, &["check", "--cargo"], "").exits(0).stdout.lines().count(), 1);
    package.edit("more.lr", "n.parse()", "n.prase()");
    lr1(&package, &["check"], "").exits(0);
    let output = lr1(&package, &["check", "--cargo"], "").exits(1).says("--> more.lr:4:13").says("n:NUM => n.prase()");
    assert!(!output.stderr.contains("parser.part"), "{}", output.stderr);
    let message = lr1(&package, &["check", "--cargo", "--message-format", "json"], "").exits(1).json();
    let span = &message["spans"][0];
    assert_eq!(
        (&span["file_name"], &span["line_start"], &span["column_start"]),
        (&"more.lr".into(), &4.into(), &13.into())
    );
}
