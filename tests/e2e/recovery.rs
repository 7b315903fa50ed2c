//! Automatic repair, and `error` alternatives.

use std::rc::Rc;

use lr1_rt::{EditKind, ErrorKind, Recovered, Span, Status};
use lr1_tests::Folder;
use serde_json::json;

use crate::lr1;

lr1_tests::parser!(repair = "repair");
lr1_tests::parser!(own = "repair_tokens");
lr1_tests::parser!(resync = "resync");

fn texts(values: Vec<(String, Rc<()>)>) -> Vec<String> {
    values.into_iter().map(|value| value.0).collect()
}

/// Also asserts that no value outlives the parse.
fn recover(input: &str) -> Recovered<Vec<String>> {
    let owner = Rc::new(());
    let recovered = repair::recover_program(input, &owner).map(texts);
    assert_eq!(Rc::strong_count(&owner), 1, "{input}");
    recovered
}

fn repairs<T, E>(recovered: &Recovered<T, E>) -> String {
    let each = recovered.errors.iter().map(|it| it.repair.as_ref().map_or("none".to_owned(), ToString::to_string));
    each.collect::<Vec<_>>().join("; ")
}

fn soup(random: &mut fastrand::Rng, words: &[&'static str], most: usize) -> Vec<&'static str> {
    (0..random.usize(..=most)).map(|_| words[random.usize(..words.len())]).collect()
}

#[test]
fn repairs_are_what_a_programmer_meant() {
    for (input, expected, value) in [
        ("1 + 2;", "", "(1+2)"),
        ("(1 + 2;", "inserted `)`", "(1+2)"),
        ("1 + + 2;", "deleted `+`", "(1+2)"),
        ("[1 2];", "inserted `,`", "[2]"),
        ("(1];", "inserted `)`, deleted `]`", "1"),
        ("1 + ;", "inserted a number", "(1+0)"),
        ("get  ;", "inserted a name", "get a@3..3"),
        ("1 + @#é 2 $;", "deleted `@#é`; deleted `$`", "(1+2)"),
        ("'a{1 2}b';", "inserted `+`", "a(1+2)b"),
        ("'ab", "inserted `'` `;`", "ab"),
        ("let a<b c>> = 1 >> 2;", "inserted `<`", "(1>>2)"),
        ("let a<b<>> = 1;", "inserted a name", "1"),
        ("let a get> = 1;", "inserted `<`", "1"),
    ] {
        let recovered = recover(input);
        assert_eq!((&*repairs(&recovered), &*recovered.value.unwrap().concat()), (expected, value), "{input}");
    }
}

#[test]
fn an_error_shows_its_repair() {
    let input = "(1 + 2\n;";
    let errors = recover(input).into_result().unwrap_err();
    assert!(errors[0].to_string().ends_with("found \";\" at offset 7; inserted `)`"), "{}", errors[0]);
    assert!(errors[0].render("f", input).to_string().ends_with("- `)` seems to be missing here\n2 | ;\n  | ^"));
    let [edit] = errors[0].repair.as_ref().unwrap().edits() else { panic!() };
    let parts = (edit.kind(), edit.span(), edit.terminal(), edit.text());
    assert_eq!(parts, (EditKind::Insert, Span::new(6, 6), Some("\")\""), ")"));
}

#[test]
fn a_failed_action_costs_the_value_but_not_the_later_errors() {
    let recovered = recover("(1; 300; 400; 2 + 3");
    assert_eq!((&*repairs(&recovered), &recovered.value), ("inserted `)`; none; inserted `;`", &None));
    assert_eq!((recovered.errors[1].error.kind(), recovered.errors[1].error.span().range()), (ErrorKind::User, 4..7));
}

#[test]
fn every_repaired_input_parses_to_the_same_value_every_time() {
    let words = ["1", "2", "+", "^", "(", ")", "[", "]", ",", ";", "if", "then", "end", "let", "x", "=", "@"];
    let (mut random, mut fallbacks) = (fastrand::Rng::with_seed(6), 0);
    for _ in 0..100 {
        let mut input = soup(&mut random, &words, 8).join(" ");
        let recovered = recover(&input);
        assert_eq!(format!("{recovered:?}"), format!("{:?}", recover(&input)));
        let repairs = recovered.errors.iter().map(|it| it.repair.as_ref().unwrap());
        fallbacks += repairs.clone().filter(|repair| repair.is_fallback()).count();
        for edit in repairs.flat_map(|repair| repair.edits()).rev() {
            input.replace_range(edit.span().range(), &format!(" {} ", edit.text()));
        }
        let parsed = repair::parse_program(&input, &Rc::new(())).unwrap_or_else(|error| panic!("{input}: {error}"));
        assert_eq!(parsed.len(), recovered.value.unwrap().len(), "{input}");
    }
    assert!(fallbacks < 10, "{fallbacks}");
}

#[test]
fn any_text_has_a_value_with_modes_and_contextual_tokens() {
    let words = ["1 ", "'", "{", "}", ">>", ">", "<", "get ", "let ", "x ", "=", ";", "(", "@"];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..100 {
        let input = soup(&mut random, &words, 10).concat();
        let recovered = recover(&input);
        assert!(recovered.value.is_some(), "{input}");
        assert_eq!(recovered.errors.is_empty(), repair::parse_program(&input, &Rc::new(())).is_ok(), "{input}");
    }
}

#[test]
fn the_fall_back_moves_on_and_finishes_the_sentence() {
    let recovered = recover(&format!("{} if if if if if if if if if if if if if 1; 2; [(", "([".repeat(20)));
    assert!(recovered.errors[0].repair.as_ref().unwrap().is_fallback());
    assert_eq!(recovered.value.unwrap()[1..], ["1", "2", "[1]"]);

    let recovered = recover(&"(".repeat(50_000));
    assert_eq!(repairs(&recovered), "inserted a number and `)` `)` `)` `)` `)` `)` `)`, and 49994 more edits");
    assert_eq!(recovered.value.unwrap(), ["0"]);
}

#[test]
fn countless_repairs_of_equal_cost_give_one_the_same_every_run() {
    let atoms: String = (0..30).map(|number| format!("\"a{number}\", ")).collect();
    let grammar = format!("%recover; %skip \" \"; pub E {{ {atoms} \"(\" E E \")\" }}");
    let folder = Folder::with(&[("g.lr", &grammar)]);
    let run = || lr1(&folder, &["parse", "g.lr", "--recover"], &"(".repeat(40)).exits(1).says("and 73 more edits");
    let (first, second) = (run(), run());
    assert_eq!(first.stdout.matches("\")\"").count(), 40);
    assert_eq!((first.stdout, first.stderr), (second.stdout, second.stderr));
}

#[test]
fn errors_on_a_deep_stack_do_not_each_pay_for_it() {
    let recovered = recover(&format!("{}{}1{};", "(".repeat(100_000), "1 + + 1 + ".repeat(3000), ")".repeat(100_000)));
    assert_eq!((recovered.errors.len(), recovered.value.is_some()), (3000, true));
    // Every wrong token here reduces to the bottom of the stack.
    let recovered = recover(&format!("{}1 2 ^ 3;", "1 ^ ".repeat(20_000)));
    assert_eq!(repairs(&recovered), "inserted `;`");
}

#[test]
fn a_token_with_a_payload_is_never_made_up() {
    let recovered = own::recover_sum("(1+2".chars().map(Some));
    assert_eq!((&*repairs(&recovered), recovered.value), ("inserted `)`", Some(3)));
    let recovered = own::recover_sum([Ok(Some('1')), Err("bad".to_owned()), Ok(Some('+')), Ok(Some('2'))]);
    assert_eq!((recovered.errors[0].error.user().unwrap().as_str(), recovered.value), ("bad", Some(3)));
    let recovered = own::recover_sum("1+".chars().map(Some));
    assert_eq!((&*repairs(&recovered), recovered.value), ("none", None));
}

#[test]
fn error_alternatives_take_what_was_discarded_and_skipped() {
    let parse = |input| resync::parse_program(input, &Rc::new(())).map(texts);
    assert_eq!(parse("a = b c d; e = f;").unwrap(), ["6..7 in 0..9", "e=f"]);
    assert_eq!(parse("a = b + (c d @) + e; ;").unwrap(), ["a=b+?+e", "21..22 in 20..20"]);
    assert_eq!(parse("a = b; @ c = d; e = f;").unwrap(), ["a=b", "7..8 in 7..14", "e=f"]);
    assert_eq!(parse("a = b c d").unwrap_err().span().range(), 6..7);
    assert_eq!(resync::parse_pair("( ]", &Rc::new(())).unwrap_err().found(), Some("\"]\""));
    assert!(resync::parse_pair("( ] )", &Rc::new(())).is_ok());
}

#[test]
fn error_alternatives_agree_whole_pushed_and_as_a_tree() {
    let (mut random, owner) = (fastrand::Rng::with_seed(8), Rc::new(()));
    let mut parser = resync::ProgramParser::new();
    for _ in 0..2000 {
        let input = soup(&mut random, &["a = ", "b ", "c", "+", "(", ")", ";", ";", "@"], 12).concat();
        let whole = resync::parse_program(&input, &owner).map(texts).map_err(|error| error.to_string());
        for chunk in input.as_bytes().chunks(random.usize(1..5)) {
            let _ = parser.feed(chunk, &owner);
        }
        let status = parser.status();
        assert!(status == Status::Unfinished || (status == Status::Complete) == whole.is_ok(), "{input}");
        assert_eq!(parser.finish(&owner).map(texts).map_err(|error| error.to_string()), whole, "{input}");
        assert_eq!(Rc::strong_count(&owner), 1, "{input}");

        let tree = resync::tree_program(&input);
        let leaf = |event| if let lr1_rt::tree::Event::Leaf(_, span) = event { &input[Span::range(span)] } else { "" };
        assert_eq!(tree.root().events().map(leaf).collect::<String>(), input);
        let is_clean = whole.is_ok_and(|texts| !texts.concat().contains(['?', '.']));
        assert_eq!(tree.errors().is_empty(), is_clean, "{input}");
    }
}

#[test]
fn the_command_prints_each_repair() {
    let atoms: Vec<_> = (0..30).map(|index| format!("\"a{index}\"")).collect();
    let folder = Folder::with(&[
        ("atoms.lr", &format!("%skip r\"\\s+\";\npub E {{ \"(\" E \")\", \"[\" E \"]\", {} }}", atoms.join(", "))),
        ("error.lr", "%skip \" \";\npub S { \"(\" A \")\", \"[\" A \"]\" }\nA { \"x\", error => () }"),
    ]);
    let json = |grammar, input: &str| lr1(&folder, &["parse", grammar, "--recover", "--json"], input);
    let output = lr1(&folder, &["parse", "atoms.lr", "--recover"], "(a1").exits(1).says("^ inserted `)`");
    assert!(output.stdout.contains("\")\""), "{}", output.stdout);
    assert_eq!(json("atoms.lr", "a1").exits(0).json()["errors"], json!([]));

    let unclosed = json("atoms.lr", &"([".repeat(20)).exits(1).json();
    assert_eq!((unclosed["repaired"].as_array().unwrap().len(), &unclosed["accepted"]), (81, &json!(false)));
    assert_eq!(
        unclosed["errors"][0]["edits"][1],
        json!({"kind": "insert", "terminal": "\"]\"", "start": 40, "end": 40})
    );

    assert_eq!(json("error.lr", "( x x )\n").exits(1).json()["repaired"], json!(["\"(\"", "error", "\")\""]));
    assert_eq!(json("error.lr", "( ]").exits(1).json()["repaired"], json!(["\"(\"", "\"x\"", "\")\""]));
    assert!(lr1(&folder, &["parse", "error.lr"], "( x x )").exits(1).stdout.is_empty());
}
