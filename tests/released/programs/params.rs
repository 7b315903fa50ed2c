use lr1_rt::{EditKind, ErrorKind};

include!("edits.rs");
include!("facts.rs");
include!("shape.rs");

type Counter<'c> = &'c mut u32;

const NAMES: &[&str] = &["x"];
const FAIL: [fn(u8) -> u32; 1] = [u32::from];
const LOG: [&str; 6] = ["digit 1", "digit 2", "sum 2 4", "set x", "digit 4", "set other"];

fn double(digit: u8) -> u8 {
    2 * digit
}

fn parse(input: &str) -> Result<Vec<(Option<&'static str>, u8)>, lr1_rt::Error<u32>> {
    parser::parse_block(input, &mut Vec::new(), NAMES, String::new(), &mut 0, FAIL, &double)
}

#[test]
fn actions_see_the_parameters_and_run_in_order() {
    let (mut log, mut count) = (Vec::new(), 0);
    let value = parser::parse_block("x = +1(2); other = 4;", &mut log, NAMES, "set ".into(), &mut count, FAIL, &double);
    assert_eq!((value, count), (Ok(vec![(Some("x"), 6), (None, 8)]), 2));
    assert_eq!(log, LOG);
}

#[test]
fn the_error_type_may_be_a_type_parameter() {
    let error = parse("x = !3;").unwrap_err();
    assert_eq!((error.user(), error.span().range()), (Some(&6), 4..6));
}

#[test]
fn messages_use_the_grammars_words() {
    let message = |input| parse(input).unwrap_err().message().to_string();
    assert_eq!(message("a = 1; b = (2) c"), "a statement ends with `;`");
    assert_eq!(message("a = 1 )"), "a statement ends with `;`");
    assert_eq!(message("a = 2 = 3"), "one `=` is enough");
    assert!(message("1").contains("a variable of yours"));
    assert!(message("a = ;").contains("some value of yours"));
    let expected = vec!["DIGIT", "\"(\"", "\"!\"", "\"+\""];
    assert_eq!(facts(&parse("a = ;").unwrap_err()), (ErrorKind::UnexpectedToken, 4..5, Some("\";\""), expected));
}

#[test]
fn repair_runs_each_action_once_and_none_after_a_failure() {
    let mut log = Vec::new();
    let recovered = parser::recover_block("x +1(2); other = 4", &mut log, NAMES, "set ".into(), &mut 0, FAIL, &double);
    assert_eq!(
        edits(&recovered),
        [(EditKind::Insert, 1..1, Some("\"=\""), "="), (EditKind::Insert, 18..18, Some("\";\""), ";")]
    );
    assert_eq!(recovered.value, Some(vec![(Some("x"), 6), (None, 8)]));
    assert_eq!(log, LOG);

    log.clear();
    let recovered = parser::recover_block("x = !1; y = 2", &mut log, NAMES, String::new(), &mut 0, FAIL, &double);
    let errors: Vec<_> = recovered.errors.iter().map(|it| (it.error.kind(), it.repair.is_some())).collect();
    assert_eq!(errors, [(ErrorKind::User, false), (ErrorKind::UnexpectedEnd, true)]);
    assert_eq!((recovered.value, log), (None, vec!["digit 1".to_owned()]));
}

#[test]
fn a_push_parser_runs_actions_as_the_text_arrives() {
    let (mut log, mut count, mut more) = (Vec::new(), 0, 0);
    let mut block = parser::BlockParser::new();
    block.feed("x = +1(2); oth", &mut log, NAMES, "set ".into(), &mut count, FAIL, &double).unwrap();
    assert_eq!(log[..3], LOG[..3]);
    block.feed("er = 4;", &mut log, NAMES, "set ".into(), &mut more, FAIL, &double).unwrap();
    let value = block.finish(&mut log, NAMES, "set ".into(), &mut 0, FAIL, &double);
    assert_eq!(value, Ok(vec![(Some("x"), 6), (None, 8)]));
    assert_eq!(log, LOG);
}

#[test]
fn a_tree_takes_the_type_parameters_but_no_arguments() {
    let tree = parser::tree_block::<Vec<String>, u32, 1, fn(u8) -> u8>("x=1;");
    assert_eq!(shape(tree.root()), "Block(Statement(ID@0..1 Equal@1..2 Value(DIGIT@2..3) Semicolon@3..4))");
}
