//! A grammar with most of LALRPOP's notation is imported, compiled and run.

use lr1_tests::{Folder, root};

use crate::lr1;

const MAIN: &str = r#"mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
fn main() {
    let mut log: Vec<i128> = Vec::new();
    for line in parser::parse_program(include_str!("input.txt"), 1, &mut log).unwrap() {
        println!("{line}");
    }
    println!("{log:?}");
    for expr in ["1 ^ 1 ^ 1", "9 - 3 - (2 + 1)", "1 < 2 < 3", "99999999999999999999", "goto"] {
        println!("{:?}", parser::parse_expr(expr, 2, &mut log).map_err(|error| error.into_user().ok()));
    }
}"#;

const INPUT: &str = "bEgIn pair a, 1; each b, 2; let c = 3; range 4..5; all d = 6, e = 7,; // none
words f 0x1f / g 1x2; at  h ; at ! i ? ?; spans j  kk; tokens (l) + + +; tokens (m) -; log 8 . n; extra;";

/// What LALRPOP's own parser gives.
const OUTPUT: &str = r#"("a", 1)
b is 2
c=4
4..5
[("d", 6), ("e", 7)]
["f", "0x1f"] ["g", "1x2"]
100 102 104 104 105 105
108 110 111 113 114 118
[(126, "j", 127), (129, "kk", 131)]
("(", "l", ")") Some("+") twice ()
("(", "m", ")") None - ()

on
[8]
Ok(16)
Ok(6)
Err(None)
Err(Some("too big"))
Err(None)
"#;

#[test]
fn the_imported_parser_computes_what_lalrpops_does() {
    let grammar = std::fs::read_to_string(root().join("lr1-build/src/cli/import/lalrpop/tour.lalrpop")).unwrap();
    let folder =
        Folder::package("tour", &[("tour.lalrpop", &grammar), ("src/main.rs", MAIN), ("src/input.txt", INPUT)]);
    lr1(&folder, &["import", "tour.lalrpop", "--features", "extra", "-o", "grammar.lr"], "").exits(0).says("#[cfg]");
    let run = folder.cargo(&["run"]).exits(0);
    assert_eq!(run.stdout, OUTPUT);
    assert!(!run.stderr.contains("(bin \"tour\") generated"), "{}", run.stderr);
}

#[test]
fn a_fault_is_reported_at_its_line_and_nothing_is_written() {
    let folder = Folder::with(&[("cut.lalrpop", "grammar;\npub S: u8 = {\n    \"a\" => f(1,\n")]);
    lr1(&folder, &["import", "cut.lalrpop", "-o", "cut.lr"], "").exits(1).says("cut.lalrpop:3:13");
    assert!(!folder.path().join("cut.lr").exists());
}
