//! Gives each input, whole and with seeded edits, to a crate's own parser and to the imported one.
//!
//! The inputs are in a folder for each parser. It prints how the inputs fared, as JSON, and fails if the two parsers differ on any.

use std::fs;
use std::panic::catch_unwind;

const EDITED_INPUTS: usize = 600;
/// These parsers have actions that can fail, and no `!`, so `import` warns that either error may come first.
const WARNED: [&str; 3] = ["candid", "candid-values", "wgsl"];

/// Describes what the imported parser, or else the original one, makes of a text.
type Parse = fn(text: &str, is_imported: bool) -> String;

fn main() {
    let parsers: [(&str, Parse); 7] = [
        ("candid", candid_parser::compared::program),
        ("candid-values", candid_parser::compared::values),
        ("glsl", glsl_lang::compared::parse),
        ("gluon", gluon_parser::compared::parse),
        ("python", rustpython_parser::compared::parse),
        ("solidity", solang_parser::compared::parse),
        ("wgsl", wgsl_parse::compared::parse),
    ];
    let mut differences = 0;
    let counts = parsers.map(|(name, parse)| {
        let mut paths: Vec<_> = fs::read_dir(name).unwrap().map(|file| file.unwrap().path()).collect();
        paths.sort();
        let whole: Vec<_> = paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
        // A long input is edited more often than a short one.
        let weighted: Vec<_> = whole.iter().flat_map(|text| std::iter::repeat_n(text, text.len())).collect();
        let rng = &mut fastrand::Rng::with_seed(1);
        let edited: Vec<_> = (0..EDITED_INPUTS).map(|_| edit(rng.choice(&weighted).unwrap(), rng)).collect();
        let (mut outcomes, mut warned) = (Vec::new(), 0);
        for text in whole.iter().chain(&edited) {
            let [original, imported] = [false, true]
                .map(|is_imported| catch_unwind(|| parse(text, is_imported)).unwrap_or_else(|_| "panic".to_owned()));
            if WARNED.contains(&name) && is_action_on_wrong_token(parse, text, &original, &imported) {
                warned += 1;
            } else if original != imported {
                differences += 1;
                report(name, text, &original, &imported);
            }
            outcomes.push(original);
        }
        let sample = paths.iter().position(|path| path.ends_with("sample")).unwrap();
        assert!(outcomes[sample].starts_with("accepted"), "{name}: {}", outcomes[sample]);
        let count = |start: &str| outcomes.iter().filter(|outcome| outcome.starts_with(start)).count();
        let [accepted, recovered, refused] = ["accepted", "recovered", "refused"].map(count);
        format!(
            r#""{name}": {{ "accepted": {accepted}, "recovered": {recovered}, "refused": {refused}, "warned": {warned} }}"#
        )
    });
    println!("{{\n{}\n}}", counts.join(",\n"));
    assert_eq!(differences, 0, "the parsers differ");
}

/// Whether this is the difference that `import` warns of: both parsers stop at the same wrong token, but LALRPOP first
/// reduces on it, and reports that the action has failed.
fn is_action_on_wrong_token(parse: Parse, text: &str, original: &str, imported: &str) -> bool {
    let token = imported.strip_prefix("refused UnexpectedToken at ").and_then(|span| span.split_once(".."));
    let Some((start, end)) = token.filter(|_| original.starts_with("refused User")) else { return false };
    let [before, through] = [start, end].map(|offset| &text[..offset.parse().unwrap()]);
    // A backtick is a lexical error, on which LALRPOP reduces nothing.
    parse(through, false) == original && parse(&format!("{before} `"), false) != original
}

/// Deletes, inserts, replaces or swaps up to three tokens, or cuts the text off.
fn edit(text: &str, rng: &mut fastrand::Rng) -> String {
    let mut pieces = pieces(text);
    let tokens: Vec<_> = (0..pieces.len()).filter(|&index| !pieces[index].trim().is_empty()).collect();
    for _ in 0..[1, 1, 2, 3][rng.usize(..4)] {
        let [one, other] = [(); 2].map(|()| *rng.choice(&tokens).unwrap());
        match rng.u8(..10) {
            0..3 => pieces[one].clear(),
            3..6 => pieces[one] = format!("{} {}", pieces[other], pieces[one]),
            6..8 => pieces[one] = pieces[other].clone(),
            8 => pieces.swap(one, other),
            _ => pieces[one..].fill(String::new()),
        }
    }
    pieces.concat()
}

/// Splits a text into words, runs of an operator's signs, and single other characters. That is near enough to the tokens
/// of all these languages, and where it is not, the edits bring about the lexers' errors.
fn pieces(text: &str) -> Vec<String> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_operator = |c: char| "+-*/<=>!&|".contains(c);
    let characters = Vec::from_iter(text.chars());
    let runs = characters.chunk_by(|&a, &b| is_word(a) && is_word(b) || is_operator(a) && is_operator(b));
    runs.map(String::from_iter).collect()
}

/// Prints the input, and both outcomes around the place where they first differ.
fn report(name: &str, text: &str, original: &str, imported: &str) {
    let same = original.chars().zip(imported.chars()).take_while(|(a, b)| a == b).count();
    let [original, imported] =
        [original, imported].map(|outcome| String::from_iter(outcome.chars().skip(same.saturating_sub(200)).take(400)));
    eprintln!("--- {name}\n{text}\noriginal: {original}\nimported: {imported}");
}
