//! Every way to parse gives the same, on seeded random damage to correct texts.

use fastrand::Rng;
use lr1_rt::Status;
use lr1_tests::{Folder, root};

use super::{go, indented, semicolons, shell};
use crate::forks::arrows;
use crate::lr1;

pub const INDENTED: &str =
    "a = \"x\" # note\nif a + b:\n    if [c,\n  d]:\n\n        e = f + \\\n g\n  # low\n    else:\n        é\nh";
pub const SEMICOLONS: &str = "a\n++b\n{ return\nc / d /* x\n */ return /e/ }\nf => g\n(h)++; i";
pub const GO: &str = "f(a,\n  b, // note\n)\n{ return }\n{\n  c +\n d\n  return\n  e\n}";
pub const ARROWS: &str = "(a, [b, c = 1]) => (d = (e) => e, [f])\n{ t * p; (g / h, /i/) }\n([j]) * k";
pub const SHELL: &str = "#!sh\ncat <<A <<-B | \\\n wc\none\nA\ntwo\n  B\ntop:\nx= <b> < c $d1\n";

fn damaged(rng: &mut Rng, text: &str) -> String {
    let mut characters: Vec<_> = text.replace('\n', ["\n", "\n", "\r\n", "\r"][rng.usize(..4)]).chars().collect();
    for _ in 0..rng.usize(..4) {
        let (at, other) = (rng.usize(..characters.len()), characters[rng.usize(..characters.len())]);
        match rng.u8(..8) {
            0..3 => _ = characters.remove(at),
            3..6 => characters.insert(at, other),
            6 => characters.insert(at, ['\n', ' ', '\t', '@', '\u{feff}'][rng.usize(..5)]),
            _ => characters.truncate(at + 4),
        }
    }
    characters.into_iter().collect()
}

macro_rules! agree {
    ($test:ident, $grammar:literal, $text:expr, $module:ident::{$parse:ident, $recover:ident, $tree:ident, $push:ident}) => {
        #[test]
        fn $test() {
            let (mut rng, mut parser, mut accepted) = (Rng::with_seed(14), $module::$push::new(), 0);
            for case in 0..600 {
                let text = damaged(&mut rng, $text);
                let whole = $module::$parse(&text);
                accepted += usize::from(whole.is_ok());

                for chunk in text.as_bytes().chunks(rng.usize(1..6)) {
                    let is_fine = parser.feed(chunk).is_ok() && parser.status() != Status::Wrong;
                    assert!(is_fine || whole.is_err(), "{text:?} is refused at {chunk:?}");
                }
                assert_eq!(parser.status() == Status::Complete, whole.is_ok(), "{text:?}");
                assert_eq!(parser.finish(), whole, "{text:?}");

                let (recovered, tree) = ($module::$recover(&text), $module::$tree(&text));
                match &whole {
                    Ok(value) => assert_eq!((recovered.value.as_ref(), &recovered.errors[..]), (Some(value), &[][..])),
                    Err(error) => assert_eq!(recovered.errors[0].error.span().start, error.span().start, "{text:?}"),
                }
                assert!(recovered.value.is_some(), "{text:?}\n{:?}", recovered.errors);
                let edits = recovered.errors.iter().flat_map(|error| &error.repair).flat_map(|repair| repair.edits());
                assert!(edits.count() <= text.len(), "{text:?}\n{:?}", recovered.errors);
                assert!(recovered.errors.iter().all(|error| !error.render("f", &text).to_string().is_empty()));
                assert_eq!(tree.errors().len(), recovered.errors.len(), "{text:?}");
                let leaves = tree.root().descendants().filter(|node| node.is_leaf());
                let leaves: Vec<_> = leaves.map(|leaf| (leaf.kind(), leaf.text(&text))).collect();
                assert_eq!(leaves.iter().map(|leaf| leaf.1).collect::<String>(), text);
                assert!(whole.is_err() || leaves.iter().all(|leaf| leaf.0 != $module::SyntaxKind::Error), "{text:?}");

                let pieces: String = $module::tokens(&text).map(|(_, span)| &text[span.range()]).collect();
                assert_eq!(pieces, text);

                // The command cannot run the function that finds tags.
                if case < 25 && !text.contains(" <") {
                    let grammar = root().join("tests/grammars").join($grammar);
                    let output =
                        lr1(&Folder::with(&[]), &["parse", "--recover", "--json", grammar.to_str().unwrap()], &text);
                    assert_eq!(output.json()["errors"].as_array().unwrap().len(), recovered.errors.len(), "{text:?}");
                }
            }
            assert!((150..450).contains(&accepted), "{accepted}");
        }
    };
}

agree!(with_indentation, "indented.lr", INDENTED, indented::{parse_file, recover_file, tree_file, FileParser});
agree!(with_line_ends_before, "semicolons.lr", SEMICOLONS, semicolons::{parse_program, recover_program, tree_program, ProgramParser});
agree!(with_line_ends_after, "go_lines.lr", GO, go::{parse_file, recover_file, tree_file, FileParser});
agree!(with_forks, "arrows.lr", ARROWS, arrows::{parse_program, recover_program, tree_program, ProgramParser});
agree!(with_here_documents, "shell.lr", SHELL, shell::{parse_script, recover_script, tree_script, ScriptParser});

#[test]
fn samples_are_sentences() {
    let samples = |grammar: &str| {
        let grammar = root().join("tests/grammars").join(grammar);
        let output = lr1(&Folder::with(&[]), &["sample", "-z", "-n", "60", grammar.to_str().unwrap()], "").exits(0);
        output.stdout.split_terminator('\0').map(str::to_owned).collect::<Vec<_>>()
    };
    let all = samples("indented.lr");
    assert!(all.iter().all(|text| indented::parse_file(text).is_ok()) && all.concat().contains("\n        "));
    let all = samples("semicolons.lr");
    assert!(all.iter().all(|text| semicolons::parse_program(text).is_ok()) && all.concat().contains('\n'));
    assert!(samples("go_lines.lr").iter().all(|text| go::parse_file(text).is_ok()));
}

/// An edit has new layout tokens made, which must not pass for progress.
#[test]
fn repair_does_not_run_away() {
    let words = r#"%skip " "; %token N = r"[a-z]+";"#;
    let strings = r###"%token S = r#""[^"\n]*""#; %token L = r#""""([^"]|"[^"]|""[^"])*""""#;"###;
    for (rules, text) in [
        (r#"%line_end E before; pub F { (X E)* } X { N, "{" "}" }"#.to_owned(), "a\n}$}b"),
        (
            r#"%indent NL I D; %brackets "(" ")"; pub F { S* } S { N NL, "(" ")" NL, N ":" NL I S+ D }"#.to_owned(),
            "a:\n  b\n $$\nc\n",
        ),
        (
            format!(r#"{strings} %line_end NL after N S L; pub F {{ (Sep1<(N | S | L), ";"> NL)+ }}"#),
            "x\"=\"\"\"a\nb\"\"\"",
        ),
        (r#"%heredoc B after "<<A"; pub F { "<<A" "\n" B }"#.to_owned(), "<<A\nx\n"),
    ] {
        let folder = Folder::with(&[("g.lr", &format!("{words} {rules}"))]);
        let output = lr1(&folder, &["parse", "--recover", "--json", "g.lr"], text).json();
        assert!(
            output["repaired"].as_array().is_some_and(|tokens| tokens.len() <= 2 * text.len()),
            "{rules}\n{output}"
        );
    }
}
