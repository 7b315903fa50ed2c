use lr1_rt::{EditKind, ErrorKind, Status};

include!("edits.rs");
include!("facts.rs");
include!("shape.rs");

/// It is not `Clone`, so the parser has to move its values.
pub enum Token {
    Word(String),
    Number(u32),
    Open,
    Close,
    Semicolon,
    Newline,
    Other,
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    Lexer(char),
    TooLarge,
}

impl From<char> for Fault {
    fn from(wrong: char) -> Self {
        Self::Lexer(wrong)
    }
}

impl From<core::num::TryFromIntError> for Fault {
    fn from(_: core::num::TryFromIntError) -> Self {
        Self::TooLarge
    }
}

/// Each character but a space is a token, and a digit counts hundreds.
fn lex(input: &str) -> impl Iterator<Item = (Result<Token, char>, core::ops::Range<usize>)> {
    let token = |c: char| match c {
        'a'..='z' => Ok(Token::Word(c.into())),
        '0'..='9' => Ok(Token::Number(100 * c.to_digit(10).unwrap())),
        '(' => Ok(Token::Open),
        ')' => Ok(Token::Close),
        ';' => Ok(Token::Semicolon),
        '\n' => Ok(Token::Newline),
        '_' => Ok(Token::Other),
        _ => Err(c),
    };
    input.char_indices().filter(|&(_, c)| c != ' ').map(move |(at, c)| (token(c), at..at + 1))
}

#[test]
fn values_move_out_of_tokens() {
    assert_eq!(parser::parse_calls(lex("f(1); g((2))\n")).unwrap(), ["f 100 at 0", "g 200 at 6"]);
    assert_eq!(
        parser::parse_calls(lex("f(1); g(h); i(2);")).unwrap(),
        ["f 100 at 0", "UnexpectedToken at 6", "i 200 at 12"]
    );
}

#[test]
fn errors_of_the_lexer_and_of_actions_are_converted() {
    let user = |input| parser::parse_value(lex(input)).map_err(|error| (error.span().range(), error.into_user().ok()));
    assert_eq!(user("( ?"), Err((2..3, Some(Fault::Lexer('?')))));
    assert_eq!(user("(3)"), Err((1..2, Some(Fault::TooLarge))));
    assert_eq!(user("(_)"), Err((1..2, None)));
    assert_eq!(failure(parser::parse_calls(lex("f(3); g(1);"))), (ErrorKind::User, 2..3));
}

#[test]
fn repair_inserts_only_tokens_without_values() {
    let recovered = parser::recover_calls(lex("f(1; g(?2);"));
    assert_eq!(edits(&recovered), [(EditKind::Insert, 3..3, Some("\")\""), ""), (EditKind::Delete, 7..8, None, "")]);
    assert_eq!(recovered.errors[1].error.user(), Some(&Fault::Lexer('?')));
    assert_eq!(recovered.value.unwrap(), ["f 100 at 0", "g 200 at 5"]);

    let recovered = parser::recover_value(lex("("));
    assert_eq!((recovered.value, &recovered.errors[0].repair), (None, &None));
    let recovered = parser::recover_value(lex(&"(".repeat(40)));
    assert_eq!((recovered.value, recovered.errors[0].error.kind()), (None, ErrorKind::TooDeep));
}

#[test]
fn a_tree_has_white_space_between_tokens() {
    let tree = parser::tree_calls(lex("f  (3;"));
    assert_eq!(
        shape(tree.root()),
        "Calls(Call(WORD@0..1 Whitespace@1..3 OpenParen@3..4 Value(NUM@4..5) CloseParen@5..5 END@5..6))"
    );
    assert_eq!(
        tree.errors().iter().map(facts).collect::<Vec<_>>(),
        [(ErrorKind::UnexpectedToken, 5..6, Some("END"), vec!["\")\""])]
    );
    assert_eq!(shape(parser::tree_value(lex("1")).root()), "Value(NUM@0..1)");
}

#[test]
fn a_push_parser_goes_on_after_an_error() {
    let mut calls = parser::CallsParser::new();
    lex("f)(").for_each(|token| calls.feed(token).unwrap());
    assert_eq!(calls.status(), Status::Unfinished);
    lex("; g(2);").for_each(|token| calls.feed(token).unwrap());
    assert_eq!(calls.status(), Status::Complete);
    assert_eq!(calls.finish().unwrap(), ["UnexpectedToken at 0", "g 200 at 2"]);
}

#[test]
fn a_push_parser_stops_at_the_most_symbols() {
    let mut value = parser::ValueParser::new();
    (0..16).for_each(|_| value.feed(Token::Open).unwrap());
    assert_eq!((value.status(), value.expected().collect()), (Status::Unfinished, vec!["NUM", "\"(\""]));
    assert_eq!(facts(value.feed(Token::Open).unwrap_err()), (ErrorKind::TooDeep, 16..17, None, vec![]));
    assert_eq!((value.status(), value.expected().count()), (Status::Wrong, 0));

    value.reset();
    assert_eq!(value.feed(Token::Close).unwrap_err().span().range(), 0..1);
    assert_eq!(failure(value.finish()), (ErrorKind::UnexpectedToken, 0..1));
    value.feed(Token::Number(7)).unwrap();
    assert_eq!(value.finish(), Ok(7));
}
