//! `lr1 generate --check`, which keeps a checked-in module up to date.

use lr1_tests::Folder;

use crate::lr1;

const WRITE: [&str; 4] = ["generate", "g.lr", "-o", "src/parser.rs"];
const CHECK: [&str; 5] = ["generate", "g.lr", "-o", "src/parser.rs", "--check"];

fn grammar() -> Folder {
    Folder::with(&[("g.lr", "%include \"tokens.lr\";\npub S { A+ }\n"), ("tokens.lr", "%token A = \"a\";\n")])
}

#[test]
fn check_fails_until_the_module_is_written_and_writes_nothing() {
    let folder = grammar();
    lr1(&folder, &CHECK, "").exits(1).says("src/parser.rs is missing").says("`lr1 generate g.lr -o src/parser.rs`");
    assert!(!folder.path().join("src").exists());

    lr1(&folder, &WRITE, "").exits(0);
    let output = lr1(&folder, &CHECK, "").exits(0);
    assert_eq!(output.stdout + &output.stderr, "");

    let module = folder.read("src/parser.rs");
    folder.edit("tokens.lr", "\"a\"", "\"b\"");
    lr1(&folder, &CHECK, "").exits(1).says("src/parser.rs is out of date").says("`lr1 generate g.lr -o src/parser.rs`");
    assert_eq!(folder.read("src/parser.rs"), module);
}

#[test]
fn check_takes_a_checkout_with_crlf_line_ends() {
    let folder = grammar();
    lr1(&folder, &WRITE, "").exits(0);
    for file in ["src/parser.rs", "g.lr", "tokens.lr"] {
        folder.edit(file, "\n", "\r\n");
    }
    lr1(&folder, &CHECK, "").exits(0);
    assert!(folder.read("src/parser.rs").contains("\r\n"));
    folder.write("src/parser.rs", b"\xff");
    lr1(&folder, &CHECK, "").exits(1).says("is out of date");
}

#[test]
fn check_repeats_the_options_in_its_advice() {
    let call =
        ["generate", "g.lr", "--check", "--method", "lalr", "--start", "S", "--max-states", "99", "-o", "a b.rs"];
    let name = if cfg!(windows) { "\"a b.rs\"" } else { "'a b.rs'" };
    let advice = format!("`lr1 generate g.lr -o {name} --method lalr --start S --max-states 99`");
    lr1(&grammar(), &call, "").exits(1).says(&advice);
}

#[test]
fn check_needs_an_output_and_a_correct_grammar() {
    let folder = grammar();
    lr1(&folder, &["generate", "g.lr", "--check"], "").exits(2).says("--output");
    folder.edit("g.lr", "A+", "B");
    lr1(&folder, &CHECK, "").exits(1).says("`B` is neither a rule nor a token");
}
