//! Bison's own GLR example, which Debian ships with it, as Bison runs it and as lr1 does.

use fastrand::Rng;
use lr1_tests::{Folder, Output, has_program, skipped};

use crate::lr1;

const EXAMPLE: &str = "/usr/share/doc/bison/examples/c/glr/c++-types.y";

/// Statements of the example's language, most of them valid. `T` is a type's name.
fn statements() -> Vec<String> {
    fn operand(rng: &mut Rng, depth: u8) -> String {
        match rng.u8(..if depth < 3 { 8 } else { 3 }) {
            0..3 => "x".to_owned(),
            3 => format!("( {} )", operand(rng, depth + 1)),
            4 => format!("{} {} {}", operand(rng, depth + 1), ["+", "="][rng.usize(..2)], operand(rng, depth + 1)),
            _ => format!("T ( {} )", operand(rng, depth + 1)),
        }
    }
    let rng = &mut Rng::with_seed(15);
    let statement = |_| match rng.u8(..3) {
        0 => format!("{} ;", operand(rng, 0)),
        1 => format!("T {} = {} ;", operand(rng, 1), operand(rng, 1)),
        _ => format!("T ( {} ) ;", operand(rng, 1)),
    };
    (0..400).map(statement).collect()
}

/// The tree that the example prints for a right parse of one statement, by the numbers of its productions.
fn tree(right_parse: &[serde_json::Value]) -> String {
    let mut trees = Vec::<String>::new();
    for production in right_parse {
        let (form, parts) = match production.as_u64().unwrap() {
            6 | 12 => ("x", 0),
            7 => ("<cast>(_, T)", 1),
            8 => ("+(_, _)", 2),
            9 => ("=(_, _)", 2),
            10 => ("<declare>(T, _)", 1),
            11 => ("<init-declare>(T, _, _)", 2),
            _ => continue,
        };
        let parts = trees.split_off(trees.len() - parts);
        trees.push(parts.iter().fold(form.to_owned(), |text, part| text.replacen('_', part, 1)));
    }
    trees.concat()
}

/// Compares the two on `grammar`, and on the `.lr` file that is imported from it. It gives Bison's results.
fn compare(grammar: &str) -> Vec<String> {
    let (folder, statements) = (Folder::with(&[("c++-types.y", grammar)]), statements());
    Output::of(folder.command("bison").args(["-o", "c++-types.c", "c++-types.y"]), b"").exits(0);
    Output::of(folder.command("gcc").args(["-o", "example", "c++-types.c"]), b"").exits(0);
    // The example prints each statement's place and tree, and `<OR>` where it has merged two.
    // A plain statement follows each, as Bison drops one of two parses if the very next token is wrong.
    let input = statements.join("\nx ;\n");
    let printed = Output::of(&mut folder.command(folder.path().join("example")), input.as_bytes()).stdout;
    let trees = printed.lines().step_by(2).map(|line| line.split_once(": ").unwrap().1);
    let wanted: Vec<_> = trees.map(|tree| if tree.starts_with("<OR>") { "<OR>" } else { tree }.to_owned()).collect();

    lr1(&folder, &["import", "c++-types.y", "-o", "imported.lr"], "").exits(0);
    let names = statements.join("\n").replace('T', "TYPENAME").replace('x', "ID");
    for file in ["c++-types.y", "imported.lr"] {
        let result = |line: &str| {
            let outcome: serde_json::Value = serde_json::from_str(line).unwrap();
            let failure = if outcome["ambiguous"] == true { "<OR>" } else { "<error>" };
            outcome["right_parse"].as_array().map_or(failure.to_owned(), |right_parse| tree(right_parse))
        };
        let output = lr1(&folder, &["parse", "--tokens", "--lines", "--json", file], &names);
        assert_eq!([output.stdout.lines().count(), wanted.len()], [statements.len(); 2]);
        for ((line, wanted), statement) in output.stdout.lines().zip(&wanted).zip(&statements) {
            assert_eq!(&result(line), wanted, "{file}: {statement}");
        }
    }
    wanted
}

#[test]
fn the_example_of_declarations_and_casts_gives_bisons_results() {
    if !has_program("bison") || !has_program("gcc") {
        return;
    }
    let Ok(example) = std::fs::read_to_string(EXAMPLE) else { return skipped("Bison's examples are not installed") };
    let count = |results: &[String], start: &str| results.iter().filter(|result| result.starts_with(start)).count();
    let merged = compare(&example);
    assert!(["<OR>", "<error>", "<cast>", "<init-declare>"].iter().all(|start| count(&merged, start) > 10));

    // Bison's manual has the same grammar with `%dprec`.
    let merge = "%merge <stmt_merge>";
    let chosen = compare(&example.replacen(merge, "%dprec 1", 1).replacen(merge, "%dprec 2", 1));
    assert!(count(&chosen, "<OR>") == 0 && count(&chosen, "<declare>") > count(&merged, "<declare>"));
}
