//! Compiles seeded random grammars with actions, and compares every kind of parser with `lr1 parse`.

use std::fmt::Write;

use fastrand::Rng;
use lr1_tests::Folder;
use serde_json::{Value, json};

use crate::lr1;

const GRAMMARS: usize = 12;

/// A value is a right parse and a share of a count, and cannot be cloned.
const PROGRAM: &str = r##"
use std::rc::Rc;
pub struct Value(Vec<u32>, #[allow(dead_code)] Rc<()>);

pub fn join<const N: usize>(parts: [Value; N], production: u32, count: &Rc<()>, log: &mut Vec<u32>) -> Value {
    log.push(production);
    Value(parts.into_iter().flat_map(|part| part.0).chain([production]).collect(), count.clone())
}

fn show(result: Result<Value, lr1_rt::Error>) -> String {
    match result {
        Ok(value) => format!(r#"{{"accepted": true, "right_parse": {:?}}}"#, value.0),
        Err(error) if error.kind() == lr1_rt::ErrorKind::Ambiguous => r#"{"accepted": false, "ambiguous": true}"#.into(),
        Err(error) => format!(
            r#"{{"accepted": false, "token": {}, "expected": {:?}}}"#, error.span().start, Vec::from_iter(std::collections::BTreeSet::from_iter(error.expected()))
        ),
    }
}

macro_rules! run {
    ($grammar:ident) => {
        let (count, mut pushed) = (Rc::new(()), $grammar::SParser::new());
        for text in include_str!("../inputs.txt").lines() {
            let mut log = Vec::new();
            let whole = $grammar::parse_s(text, &count, &mut log);
            assert!(whole.as_ref().map_or(true, |value| value.0 == log), "{text}");
            let (is_sentence, whole) = (whole.is_ok(), show(whole));
            text.bytes().for_each(|byte| _ = pushed.feed([byte], &count, &mut log));
            assert_eq!(show(pushed.finish(&count, &mut log)), whole, "{text}");
            let (recovered, tree) = ($grammar::recover_s(text, &count, &mut log), $grammar::tree_s(text));
            assert_eq!((recovered.errors.is_empty(), tree.errors().len()), (is_sentence, recovered.errors.len()), "{text}");
            assert_eq!(String::from_iter(tree.root().leaves().map(|leaf| leaf.text(text))), text);
            assert!({ recovered }.value.filter(|_| is_sentence).is_none_or(|value| show(Ok(value)) == whole), "{text}");
            assert_eq!(Rc::strong_count(&count), 1, "{text}");
            println!("{whole}");
        }
    };
}
"##;

fn random_grammar(rng: &mut Rng) -> String {
    let mut text = "use crate::{Value, join}; %glr; %recover; %tree; %push_parser;\n\
                    %param count: &std::rc::Rc<()>; %param log: &mut Vec<u32>;\npub "
        .to_owned();
    let mut production = 0;
    for rule in ["S", "A", "B"] {
        write!(text, "{rule} -> Value {{").unwrap();
        for _ in 0..rng.usize(2..=3) {
            let (mut symbols, mut values) = (String::new(), String::new());
            for index in 0..[0, 1, 1, 2, 2, 3][rng.usize(..6)] {
                match ["S", "A", "B", "\"a\"", "\"b\"", "\"a\""][rng.usize(..6)] {
                    literal if literal.starts_with('"') => write!(symbols, "{literal} ").unwrap(),
                    rule => {
                        write!(symbols, "v{index}:{rule} ").unwrap();
                        write!(values, "v{index}, ").unwrap();
                    }
                }
            }
            production += 1;
            let symbols = if symbols.is_empty() { "%empty " } else { &symbols };
            write!(text, " {symbols}%prefer {} => join([{values}], {production}, count, log),", rng.i8(-1..=1))
                .unwrap();
        }
        text += " }\n";
    }
    text
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn generated_parsers_agree_with_the_command_and_drop_every_value() {
    let package = Folder::package("random_forks", &[("build.rs", "fn main() {}")]);
    let word = |number: u32| (0..number.ilog2()).map(move |bit| if number >> bit & 1 == 0 { 'a' } else { 'b' });
    let inputs: String = (1..64).flat_map(|number| word(number).chain(['\n'])).collect();
    package.write("inputs.txt", &inputs);
    let (mut rng, mut program, mut calls, mut wanted) =
        (Rng::with_seed(15), PROGRAM.to_owned(), String::new(), Vec::new());
    let mut count = 0;
    while count < GRAMMARS {
        package.write("g.lr", random_grammar(&mut rng));
        let generated = lr1(&package, &["generate", "g.lr", "-o", &format!("src/g{count}.rs")], "");
        if generated.code == Some(0) && !generated.stderr.contains("never") && !generated.stderr.contains("no conflict")
        {
            wanted.extend(
                lr1(&package, &["parse", "--lines", "--json", "g.lr"], &inputs).stdout.lines().map(str::to_owned),
            );
            writeln!(program, "mod g{count};").unwrap();
            writeln!(calls, "run!(g{count});").unwrap();
            count += 1;
        }
    }
    package.write("src/main.rs", format!("{program}fn main() {{\n{calls}}}"));
    let parse = |line: &str| serde_json::from_str::<Value>(line).unwrap();
    let wanted: Vec<_> = wanted.iter().map(|line| parse(line)).collect();
    let found = Vec::from_iter(package.cargo(&["run"]).exits(0).stdout.lines().map(parse));
    assert_eq!((found.len(), found.iter().zip(&wanted).find(|pair| pair.0 != pair.1)), (wanted.len(), None));
    for key in ["right_parse", "ambiguous", "token"] {
        let count = wanted.iter().filter(|outcome| outcome[key] != json!(null)).count();
        assert!(count > 10, "{key}: {count}");
    }
}
