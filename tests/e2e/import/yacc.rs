//! Yacc files and textbook notation.

use std::path::Path;

use lr1_tests::{Folder, Output, corpus, has_program, root, skipped};
use serde_json::json;

use crate::lr1;

/// States, shift/reduce conflicts and reduce/reduce conflicts.
fn counts(folder: &Folder, file: &str, method: &str) -> [u64; 3] {
    let summary = lr1(folder, &["check", file, "--json", "--method", method], "").exits(0).json();
    ["states", "shift_reduce", "reduce_reduce"].map(|key| summary[key].as_u64().unwrap())
}

/// The same from Bison's report, without its state for shifting the end marker.
fn bison_counts(folder: &Folder, file: &str) -> [u64; 3] {
    let arguments = ["-Wnone", "-Flr.type=lalr", "--report=state", "--report-file=report", file];
    let run = |extra: &[&str]| Output::of(folder.command("bison").args(arguments).args(extra), b"");
    // Some files ask for a header's name without asking for a header, which Java and D cannot have.
    if run(&[]).code != Some(0) {
        run(&["--header"]).exits(0);
    }
    let report = folder.read("report");
    let states = report.lines().filter(|line| line.starts_with("State ") && !line.contains("conflicts"));
    let words: Vec<_> =
        report.lines().filter(|line| line.contains("conflicts:")).flat_map(|line| line.split([' ', ','])).collect();
    let conflicts =
        |kind| words.windows(2).filter(|pair| pair[1] == kind).map(|pair| pair[0].parse::<u64>().unwrap()).sum();
    [states.count() as u64 - 1, conflicts("shift/reduce"), conflicts("reduce/reduce")]
}

fn yacc_files(folder: &Path, found: &mut Vec<Vec<u8>>) {
    for path in folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()) {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("y" | "yy") => found.push(std::fs::read(path).unwrap()),
            _ => yacc_files(&path, found),
        }
    }
}

#[test]
fn files_in_the_wild_have_bisons_counts_and_import() {
    if !has_program("bison") {
        return;
    }
    let mut files = Vec::new();
    yacc_files(Path::new("/usr/share/doc/bison/examples"), &mut files);
    if files.is_empty() {
        skipped("Bison's examples are not installed");
    }
    files.push(std::fs::read(root().join("lr1-build/src/front/syntax/yacc/wild.y")).unwrap());
    files.push(
        b"/* caf\xe9 */\r\n%no-default-prec\r\n%left '+' '*'\r\n%%\r\ne: e '+' e | e '*' e %prec '*' | '\xe9';"
            .to_vec(),
    );
    files.push(b"%left '+'\n%%\ne: e '+' e %prec NONE | e '+' e 'x' e | 'n' | a {} 'y' | a 'y' {} {}; a: ;".to_vec());
    for text in files {
        let folder = Folder::with(&[]);
        folder.write("grammar.y", &text);
        let text = String::from_utf8_lossy(&text);
        assert_eq!(counts(&folder, "grammar.y", "lalr"), bison_counts(&folder, "grammar.y"), "{text}");
        let import = lr1(&folder, &["import", "grammar.y", "--method", "lalr", "-o", "grammar.lr"], "").exits(0);
        let imported = counts(&folder, "grammar.lr", "lalr");
        let mut expected = counts(&folder, "grammar.y", "lalr");
        if text.contains("%glr-parser") {
            expected[1..].fill(0);
        }
        assert!(imported == expected || import.stderr.contains("end of input"), "{text}");
    }
}

#[test]
fn corpus_grammars_keep_their_counts() {
    for (name, grammar) in corpus() {
        let folder = Folder::with(&[("grammar.y", &grammar)]);
        lr1(&folder, &["import", "grammar.y", "-o", "grammar.lr"], "").exits(0);
        let summary = |file| {
            let summary = lr1(&folder, &["check", file, "--json"], "").exits(0).json();
            ["productions", "states", "shift_reduce", "reduce_reduce"].map(|key| summary[key].clone())
        };
        assert_eq!(summary("grammar.lr"), summary("grammar.y"), "{name}");
    }
}

#[test]
fn postgres_goes_through_a_build_script() {
    let Some((_, grammar)) = corpus().into_iter().find(|(name, _)| name == "postgres") else {
        return skipped("postgres.y is not in LR1_CORPUS");
    };
    let main = r#"mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
        use parser::Terminal::*;
        fn main() {
            parser::parse_parse_toplevel([SELECT, IDENT, FROM, IDENT, WHERE, IDENT, IS, NULL_P]).unwrap();
            println!("{}", parser::parse_parse_toplevel([SELECT, FROM, WHERE]).unwrap_err().span());
        }"#;
    let folder = Folder::package("postgres", &[("postgres.y", &grammar), ("src/main.rs", main)]);
    lr1(&folder, &["import", "postgres.y", "-o", "grammar.lr"], "").exits(0);
    assert_eq!(folder.cargo(&["run"]).exits(0).stdout, "2..3\n");
}

#[test]
fn an_import_is_tidy() {
    let yacc = "%token NUM \"number\" END 0\n%left '+'\n%right NEG\n%%\n\
                unit: stmt-list END;\nstmt-list: | stmt-list {} e ';' | lost;\n\
                e: e '+' e | '-' e %prec NEG | e '!' | \"number\";\nlost: lost 'x';";
    let expected = r#"%token NUM "+" ";" "-" "!" "x";

%name NUM "number";

%left "+";
%right NEG;

%expect 2;

pub unit { stmt_list }

stmt_list {
    %empty,
    stmt_list midrule_1 e ";",
    // useless: lost,
}

midrule_1 { %empty }

e {
    e "+" e,
    "-" e %prec NEG,
    e "!",
    NUM,
}

// useless: lost { lost "x" }
"#;
    assert_eq!(lr1(&Folder::with(&[("grammar.y", yacc)]), &["import", "grammar.y"], "").exits(0).stdout, expected);
}

#[test]
fn the_same_production_wins_a_conflict_after_an_import() {
    let folder = Folder::with(&[("grammar.y", "%%\ns: a | b;\na: 'y';\nb: 'x';\na: 'x';")]);
    lr1(&folder, &["import", "grammar.y", "-o", "grammar.lr"], "").exits(0);
    let tree = |file| lr1(&folder, &["parse", file, "--tokens"], "x").exits(0).stdout;
    assert_eq!(tree("grammar.lr"), tree("grammar.y"));
}

#[test]
fn textbook_notation_gives_the_textbooks_table() {
    let folder = Folder::with(&[("expr.bnf", "E' -> E\nE -> E + T | T\nT -> T * F | F\nF -> (E) | id\n")]);
    let table = lr1(&folder, &["table", "expr.bnf", "--method", "slr", "--json"], "").exits(0).json();
    assert_eq!(table["action"][1], json!({"+": "s6", "$": "acc"}));
    lr1(&folder, &["import", "expr.bnf", "-o", "expr.lr"], "").exits(0);
    for file in ["expr.bnf", "expr.lr"] {
        let parse = lr1(&folder, &["parse", file, "--tokens", "--json"], "id + id * id").exits(0).json();
        assert_eq!(parse["right_parse"], json!([6, 4, 2, 6, 4, 6, 3, 1]));
    }
}
