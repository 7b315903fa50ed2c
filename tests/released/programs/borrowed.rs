use lr1_rt::{ErrorKind, Status};

include!("facts.rs");
include!("shape.rs");

#[derive(Clone)]
pub enum Token<'a> {
    Name(&'a str),
    Dot,
}

#[test]
fn values_borrow_from_what_the_tokens_borrow() {
    let text = String::from("ab.c");
    let tokens = vec![Token::Name(&text[..2]), Token::Dot, Token::Name(&text[3..])];
    let whole = parser::parse_path(&tokens).unwrap();

    let mut path = parser::PathParser::new();
    let statuses: Vec<_> = tokens
        .into_iter()
        .map(|token| {
            path.feed(token).unwrap();
            path.status()
        })
        .collect();
    assert_eq!(statuses, [Status::Complete, Status::Unfinished, Status::Complete]);
    let pushed = path.finish().unwrap();
    drop(path);
    assert_eq!([whole, pushed], [["ab", "c"]; 2]);
}

#[test]
fn a_tree_without_repair_holds_the_rest_as_errors() {
    let tree =
        parser::tree_path([(Token::Name("a"), 0..1), (Token::Dot, 2..3), (Token::Dot, 3..4), (Token::Name("b"), 4..5)]);
    assert_eq!(shape(tree.root()), "Path(NAME@0..1 Whitespace@1..2 Dot@2..3 Error@3..4 Error@4..5)");
    assert_eq!(
        tree.errors().iter().map(facts).collect::<Vec<_>>(),
        [(ErrorKind::UnexpectedToken, 3..4, Some("\".\""), vec!["NAME"])]
    );
}
