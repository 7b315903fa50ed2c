//! Forks with the user's own lexer.

use std::rc::Rc;

use lr1_rt::ErrorKind;

lr1_tests::parser!("fork_tokens");

/// The count of the `Rc` tells how many are alive.
#[derive(Clone, Debug)]
pub struct Counted(char, #[expect(dead_code)] Rc<()>);

#[derive(Clone, Debug)]
pub enum Token {
    Word(Counted),
    Sign(char),
}

/// The `n`th character lies from `10 * n` to the location after it.
fn lex(text: &str, count: &Rc<()>) -> impl Iterator<Item = (u32, Token, u32)> {
    let token = |c: char| if c.is_alphabetic() { Token::Word(Counted(c, count.clone())) } else { Token::Sign(c) };
    text.chars().zip((10..).step_by(10)).map(move |(c, at)| (at, token(c), at + 1))
}

fn show(lines: &[(String, Vec<Counted>)]) -> Vec<String> {
    lines.iter().map(|(text, words)| format!("{text} {}", String::from_iter(words.iter().map(|word| word.0)))).collect()
}

#[test]
fn tokens_and_locations_wait_for_the_winner() {
    let count = Rc::new(());
    let lines = parser::parse_lines(lex("ab:;cde:=;", &count)).unwrap();
    assert_eq!(show(&lines), ["labels 10 10 31 ab", "places 50 91 cde"]);
    assert_eq!(Rc::strong_count(&count), 1 + 5);

    let mut pushed = parser::LinesParser::new();
    lex("ab:;cde:=;", &count).for_each(|token| pushed.feed(token).unwrap());
    assert_eq!(show(&pushed.finish().unwrap()), show(&lines));
}

#[test]
fn an_error_alternative_takes_over_from_a_fork() {
    let count = Rc::new(());
    let lines = parser::parse_lines(lex("ab::c;d:;", &count)).unwrap();
    assert_eq!(show(&lines), [r#"["\"=\"", "\";\""] "#, "labels 70 70 81 d"]);
    assert_eq!(Rc::strong_count(&count), 1 + 1);
}

#[test]
fn the_tokens_of_an_open_fork_are_dropped_with_the_parse() {
    let count = Rc::new(());
    let error = parser::parse_lines(lex("a:;bc:", &count)).unwrap_err();
    assert_eq!((error.error.kind(), error.location, Rc::strong_count(&count)), (ErrorKind::UnexpectedEnd, 61, 1));

    let mut pushed = parser::LinesParser::new();
    lex("abc", &count).for_each(|token| pushed.feed(token).unwrap());
    pushed.reset();
    assert_eq!(Rc::strong_count(&count), 1);
    lex("d:=;", &count).for_each(|token| pushed.feed(token).unwrap());
    assert_eq!(show(&pushed.finish().unwrap()), ["places 10 31 d"]);
}
