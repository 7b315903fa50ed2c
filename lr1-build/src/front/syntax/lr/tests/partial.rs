//! A grammar with mistakes gives its errors, and a tree of everything else.

use std::fs;
use std::path::Path;

use super::rule_names;
use crate::base::diagnostics::{Location, Problems, Sources};
use crate::front::files::Memory;
use crate::front::syntax::ast::File;
use crate::front::syntax::read;
use crate::pipeline::with_large_stack;

/// Reads the first of `files` from memory, and gives its tree and its errors. Checks that all locations can be shown.
fn read_all(files: &[(&str, &str)]) -> (File, Vec<String>) {
    let mut memory = Memory::default();
    for (path, text) in files {
        memory.insert(Path::new(path), (*text).to_owned());
    }
    let (mut sources, mut problems) = (Sources::default(), Problems::default());
    let parsed = read(&memory, Path::new(files[0].0), files[0].0, &Default::default(), &mut sources, &mut problems);
    assert_eq!(parsed.has_errors, problems.has_errors());
    let text_at = |at: Location| &sources[at.file].text[at.range()];
    for label in problems.iter().flat_map(|problem| &problem.labels) {
        text_at(label.at);
    }
    for rule in &parsed.tree.rules {
        assert_eq!(text_at(rule.name.at).trim_start_matches("r#"), rule.name.value);
        rule.walk(&mut |symbol| assert!(!text_at(symbol.at).is_empty()));
    }
    (parsed.tree, problems.iter().map(|problem| problem.message.clone()).collect())
}

#[test]
fn the_items_around_each_kind_of_mistake_are_in_the_tree() {
    for (mistake, error, is_kept) in [
        ("Bad {\n    A,", "this `{` is never closed", true),
        ("Bad { A // é", "this `{` is never closed", true),
        ("Bad {\n    A => { f(1,\n}", "unexpected `}`", true),
        ("Bad { (A B }", "unexpected `}`", true),
        ("Bad { A ] }", "unexpected `]`", true),
        ("Bad { A } }", "unexpected `}`", true),
        ("Bad { \"é }", "this string is never closed", true),
        ("%skip r#\"a;", "this string is never closed", false),
        ("Bad { A } /* é", "this comment is never closed", true),
        ("Bad { \"\\d\" }", "unknown escape in a string", true),
        ("Bad { “a” }", "a curly quote cannot start a string", true),
        ("Bad { A | B }", "expected a symbol, `=>` or `,`, found `|`", true),
        ("Bad", "expected `{`, found `/// docs`", false),
        ("%tokn A", "unknown directive `%tokn`", false),
        ("%include \"missing.lr\";", "cannot read `missing.lr`", false),
        ("%include \"g.lr\";", "`g.lr` includes itself", false),
        (&format!("Bad {{ {}A{} }}", "(".repeat(300), ")".repeat(300)), "this nests too deeply", false),
    ] {
        let text = format!(
            "%token A;\nBefore {{ A }}\n{mistake}\n/// docs\npub After -> u8 {{\n    \"ü\" => 1,\n}}\n\
             %mode M {{\n    %token B = \"b\";\n}}\n%inline\nLast<T> {{ T }}\n"
        );
        let (tree, errors) = with_large_stack(|| read_all(&[("g.lr", &text)])).unwrap();

        assert!(errors.len() == 1 && errors[0].starts_with(error), "{mistake}: {errors:?}");
        let expected: &[&str] =
            if is_kept { &["Before", "Bad", "After", "Last"] } else { &["Before", "After", "Last"] };
        assert_eq!(rule_names(&tree), expected, "{mistake}");
        let [.., after, last] = &tree.rules[..] else { unreachable!() };
        assert!(
            after.is_pub && after.docs == [" docs"] && after.alternatives.len() == 1 && last.is_inline,
            "{mistake}"
        );
        assert_eq!((tree.tokens.len(), tree.modes.len()), (2, 1), "{mistake}");
    }
}

#[test]
fn the_other_alternatives_of_a_broken_rule_are_kept() {
    let (tree, errors) = read_all(&[("g.lr", "S { A, B | C, D => , E }")]);
    assert_eq!((tree.rules[0].alternatives.len(), errors.len()), (2, 1));
}

#[test]
fn a_directive_that_is_half_typed_does_not_take_the_next_rule() {
    for directive in ["%token", "%token A =", "%error", "use a::"] {
        let (tree, _) = read_all(&[("g.lr", &format!("{directive}\nS -> u8 {{ A }}\nT {{ A }}"))]);
        assert_eq!(rule_names(&tree), ["S", "T"], "{directive}");
    }
}

#[test]
fn rules_that_are_commented_out_stay_out() {
    let (tree, _) = read_all(&[("g.lr", "S { A\nT { A }\n/*\nU { A } /* inner */\nV { A }\n*/\nW { A }")]);
    assert_eq!(rule_names(&tree), ["S", "T", "W"]);
}

#[test]
fn the_tree_goes_on_past_the_last_error_that_is_reported() {
    let (tree, errors) = read_all(&[("g.lr", &format!("{}S {{ A }}", "%tokn A;\n".repeat(50)))]);
    assert_eq!((rule_names(&tree), errors.len()), (vec!["S"], 20));
}

#[test]
fn a_broken_file_and_the_files_around_it_are_read() {
    let (tree, errors) = read_all(&[
        ("g.lr", "%include \"sub/a.lr\";\n%include \"b.lr\";\nS { A }"),
        ("sub/a.lr", "A { (\n%include \"../b.lr\";\nC { A }"),
        ("b.lr", "B { A }"),
    ]);
    assert_eq!(rule_names(&tree), ["A", "B", "C", "S"]);
    assert_eq!(errors, ["this `(` is never closed"]);
}

#[test]
fn unsaved_text_stands_in_for_the_disk_across_includes() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    fs::write(path("saved.lr"), "%include \"./edited.lr\"; Saved { A }").unwrap();
    fs::write(path("edited.lr"), "Old { A }").unwrap();
    let (tree, errors) =
        read_all(&[(&path("new.lr"), "%include \"saved.lr\"; New { A }"), (&path("edited.lr"), "Edited { A }")]);
    assert_eq!((rule_names(&tree), errors.len()), (vec!["Edited", "Saved", "New"], 0));
}

#[test]
fn a_file_that_is_all_mistakes_is_read_in_bounded_time() {
    for line in ["S { (\n", "S { /* \n", "(", "}"] {
        assert_eq!(with_large_stack(|| read_all(&[("g.lr", &line.repeat(4_000))])).unwrap().1.len(), 1);
    }
}

#[test]
fn damaged_examples_are_read_without_a_panic() {
    const INSERTIONS: [&str; 18] =
        ["", "{", "}", "(", ")", "[", "\"", "r#\"", "'", "/*", "*/", "///", "%", "\n", ";", "é", "\\", "=>"];
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let rng = &mut fastrand::Rng::with_seed(1);
    for (name, rounds) in [("calc", 150), ("json", 150), ("indent", 150), ("firmware", 100), ("lua", 30)] {
        let original = fs::read_to_string(examples.join(name).join("grammar.lr")).unwrap();
        for _ in 0..rounds {
            let mut text: Vec<char> = original.chars().collect();
            for _ in 0..rng.usize(1..=3) {
                let start = rng.usize(..=text.len());
                let end = if rng.u8(..5) == 0 { text.len() } else { (start + rng.usize(..4)).min(text.len()) };
                text.splice(start..end, INSERTIONS[rng.usize(..INSERTIONS.len())].chars());
            }
            let text = String::from_iter(text);
            let outcome = std::panic::catch_unwind(|| read_all(&[("g.lr", &text)]));
            assert!(outcome.is_ok(), "{text}");
        }
    }
}
