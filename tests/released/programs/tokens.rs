use lr1_rt::{BoxError, ErrorKind, IntoToken, Span, Status};

include!("facts.rs");

#[test]
fn it_reads_tokens() {
    assert_eq!(parser::parse_total("1(2(3))".chars()).unwrap(), 17);
    let expected = vec!["DIGIT", "\"(\"", "\")\""];
    assert_eq!(
        facts(&parser::parse_total("(1".chars()).unwrap_err()),
        (ErrorKind::UnexpectedEnd, 2..2, Some("$"), expected)
    );
    assert_eq!(failure(parser::parse_total("1?".chars())), (ErrorKind::InvalidToken, 1..2));
}

#[test]
fn a_lexer_may_yield_each_form_of_item() {
    fn wrong_at(item: impl IntoToken<char, BoxError>) -> (ErrorKind, core::ops::Range<usize>) {
        failure(parser::parse_total([item]))
    }
    fn ok<T>(item: T) -> Result<T, core::fmt::Error> {
        Ok(item)
    }
    assert_eq!(
        [wrong_at(')'), wrong_at(&')'), wrong_at(ok(')'))],
        [0..1, 0..1, 0..1].map(|span| (ErrorKind::UnexpectedToken, span))
    );
    for found in [
        wrong_at((')', 4..6)),
        wrong_at((')', Span::new(4, 6))),
        wrong_at((4, ')', 6)),
        wrong_at(ok((')', 4..6))),
        wrong_at(ok((')', Span::new(4, 6)))),
        wrong_at(ok((4, ')', 6))),
        wrong_at((ok(')'), 4..6)),
        wrong_at((Some(')'), 4..6)),
    ] {
        assert_eq!(found, (ErrorKind::UnexpectedToken, 4..6));
    }
    assert_eq!(wrong_at((None::<char>, 4..6)), (ErrorKind::InvalidToken, 4..6));
    assert_eq!(wrong_at((Err::<char, _>("bad"), 4..6)), (ErrorKind::User, 4..6));
    assert_eq!(failure(parser::parse_total([Ok(('1', 4..6)), Err("bad")])), (ErrorKind::User, 6..6));
}

#[test]
fn it_takes_a_token_at_a_time() {
    let mut total = parser::TotalParser::new();
    let statuses = ['1', '(', '2', ')'].map(|token| {
        total.feed(token).unwrap();
        total.status()
    });
    assert_eq!(statuses, [Status::Complete, Status::Unfinished, Status::Unfinished, Status::Complete]);
    assert_eq!(total.expected().collect::<Vec<_>>(), ["DIGIT", "\"(\"", "$"]);
    assert_eq!(total.finish().unwrap(), 5);
}
