//! `@L`, `@R`, `!`, `%location` and `%keep_tokens`. Where LALRPOP has the same form, the values are LALRPOP's.

use lr1_rt::{ErrorKind, Span};

lr1_tests::parser!(text = "locations");
lr1_tests::parser!(own = "own_locations");
lr1_tests::parser!(missing_end = "missing_end");

/// It is not `Copy`, and has no order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    file: String,
    line: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Word(String),
    End,
}

fn place(line: usize) -> Place {
    Place { file: "main".to_owned(), line }
}

/// The `n`th token lies from line `10 * n` to the line after it.
fn lex(text: &str) -> impl Iterator<Item = (Place, Token, Place)> {
    let token = |word| if word == ";" { Token::End } else { Token::Word(String::from(word)) };
    text.split(' ').zip((10..).step_by(10)).map(move |(word, line)| (place(line), token(word), place(line + 1)))
}

#[test]
fn the_value_of_a_recovery_holds_the_tokens() {
    assert_eq!(text::parse_use("use ;").unwrap(), (4, vec![]));
    assert_eq!(text::parse_use("use  use n ;").unwrap(), (5, vec!["use", "n"]));
}

#[test]
fn a_recovery_is_tried_in_the_outer_states_too() {
    assert_eq!(["(n)", "(", "((n)"].map(|input| text::parse_nested(input).unwrap()), [0, 1, 1]);
    assert_eq!(text::tree_nested("((n)").errors().len(), 1);
    let mut parser = text::NestedParser::new();
    "((n)".bytes().for_each(|byte| parser.feed([byte]).unwrap());
    assert_eq!(parser.finish().unwrap(), 1);
}

#[test]
fn a_symbol_that_takes_no_input_lies_in_the_gap() {
    assert_eq!(text::parse_gap("a    b").unwrap(), 5);
    assert_eq!(text::parse_missing("a\n\n\na;").unwrap(), (1, 4));
    assert_eq!(missing_end::parse_statement("a   b;").unwrap(), Some(Span::new(1, 1)));
}

#[test]
fn an_error_holds_the_token_that_was_found() {
    let error = text::parse_gap("a a").unwrap_err();
    assert_eq!((error.kind(), error.found), (ErrorKind::UnexpectedToken, Some((2, ("\"a\"", "a"), 3))));
    let error = text::parse_gap("a  ").unwrap_err();
    assert_eq!((error.kind(), error.location, error.found), (ErrorKind::UnexpectedEnd, 1, None));

    let error = own::parse_lines(lex("a ; b c")).unwrap_err();
    assert_eq!((error.location, error.found), (place(40), Some((place(40), Token::Word("c".into()), place(41)))));
}

#[test]
fn actions_get_the_locations_that_the_lexer_gave() {
    let line = |start, text: &str, end| (place(start), text.to_owned(), place(end));
    let lines = [line(10, "a", 21), line(30, "2 dropped", 51)];
    assert_eq!(own::parse_lines(lex("a ; b c d ;")).unwrap(), lines);

    let mut parser = own::LinesParser::new();
    lex("a ; b c d ;").for_each(|token| parser.feed(token).unwrap());
    assert_eq!(parser.finish().unwrap(), lines);

    // The inserted `;` lies at the end of the word before it.
    assert_eq!(own::recover_lines(lex("a b ;")).value.unwrap(), [line(10, "a", 11), line(20, "b", 31)]);
    assert_eq!(own::tree_lines(lex("a b ;")).errors()[0].span(), Span::new(1, 2));
}
