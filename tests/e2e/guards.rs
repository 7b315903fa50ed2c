//! Guards on the patterns of the user's own lexer.

use lr1_tests::Folder;

use crate::lr1;

lr1_tests::parser!("guards");

/// It is not `Clone`, so the parser can only borrow it or move it.
pub enum Token<'a> {
    Borrowed(&'a str),
    Owned(String),
    Pair(u8, u8),
}

fn owned(text: &str) -> Token<'static> {
    Token::Owned(text.to_owned())
}

#[test]
fn a_guard_means_the_same_in_every_kind_of_parser() {
    let tokens = || {
        let borrowed = ["or", "and"].map(Token::Borrowed);
        borrowed
            .into_iter()
            .chain(["and", "or", "", "long"].map(owned))
            .chain([Token::Pair(10, 11), Token::Pair(1, 12)])
    };
    let words = ["|", "and", "&", "or", "0", "long", "10", "12"];
    assert_eq!(parser::parse_words(tokens()).unwrap(), words);
    assert_eq!(parser::parse_words([owned("a"), owned("longer")]).unwrap_err().span().range(), 1..2);

    let mut pushed = parser::WordsParser::new();
    tokens().for_each(|token| pushed.feed(token).unwrap());
    assert_eq!(pushed.finish().unwrap(), words);

    let broken = || tokens().chain([Token::Pair(1, 2)]);
    let recovered = parser::recover_words(broken());
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (words.map(String::from).to_vec(), 1));
    assert_eq!([parser::tree_words(tokens()).errors().len(), parser::tree_words(broken()).errors().len()], [0, 1]);
}

#[test]
fn only_a_pattern_with_no_guard_covers_later_ones() {
    let grammar = r#"%lexer T; %param s: u8; %token A = T::Id(s) if s.s(); %token B = T::Id("or"); pub S { A B }"#;
    assert_eq!(lr1(&Folder::with(&[("g.lr", grammar)]), &["check", "g.lr"], "").exits(0).stderr, "");
}
