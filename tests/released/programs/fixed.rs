use lr1_rt::{ErrorKind, Status};

use super::HAS_ALLOC;

include!("facts.rs");

fn fed(text: &str) -> parser::SumParser {
    let mut sum = parser::SumParser::new();
    let _ = sum.feed(text);
    sum
}

fn prospect(sum: &mut parser::SumParser) -> (Status, Vec<&'static str>) {
    (sum.status(), sum.expected().collect())
}

#[test]
fn it_parses_with_modes_and_error_alternatives() {
    assert_eq!(parser::parse_sum("1 + (2 /* /* é */ */ + 3) <a long remark--> + [4 (]"), Ok(1006));
    assert_eq!(failure(parser::parse_sum("1 + 70000")), (ErrorKind::User, 4..9));
    let error = parser::parse_sum("(1 2").unwrap_err();
    assert_eq!(facts(&error), (ErrorKind::UnexpectedToken, 3..4, Some("NUM"), vec!["\"+\"", "\")\""]));
    assert!(error.render("sum.txt", "(1 2").to_string().contains("sum.txt:1:4"));
}

#[test]
fn the_stack_and_the_modes_hold_the_stated_depth() {
    assert_eq!(parser::parse_sum("((((((1))))))"), Ok(1));
    assert_eq!(failure(parser::parse_sum("(((((((((1)))))))))")), (ErrorKind::TooDeep, 8..9));
    assert_eq!(failure(parser::parse_sum(&"/*".repeat(10))).0, ErrorKind::TooDeep);
}

#[test]
fn a_push_parser_tells_its_status_and_keeps_its_error() {
    let mut sum = fed("(1");
    assert_eq!(prospect(&mut sum), (Status::Unfinished, vec!["\"+\"", "\")\""]));
    sum.feed("0 + 2)").unwrap();
    assert_eq!(prospect(&mut sum), (Status::Complete, vec!["\"+\"", "$"]));
    assert_eq!(sum.finish(), Ok(12));

    let error = sum.feed("1 2 ").unwrap_err().clone();
    assert_eq!(prospect(&mut sum), (Status::Wrong, vec!["\"+\"", "$"]));
    assert_eq!(sum.feed("+ 3"), Err(&error));
    assert_eq!(sum.finish(), Err(error));

    sum.feed("(7 +").unwrap();
    sum.reset();
    (0..100).for_each(|_| sum.feed("1 + ").unwrap());
    sum.feed("1").unwrap();
    assert_eq!(sum.finish(), Ok(101));
}

#[test]
fn a_push_parser_tells_its_status_at_the_most_symbols() {
    let starts = vec!["NUM", "\"(\"", "\"[\""];
    assert_eq!(prospect(&mut fed("((((((((")), (Status::Unfinished, starts.clone()));

    // More digits could follow, so the token that does not fit is still held back.
    let mut sum = fed("((((((((");
    sum.feed("1").unwrap();
    assert_eq!(sum.expected().collect::<Vec<_>>(), starts);
    assert_ne!(sum.status(), Status::Complete);
    assert_eq!(failure(sum.finish()), (ErrorKind::TooDeep, 8..9));

    assert_eq!(prospect(&mut fed("(((((((1) ")), (Status::Wrong, vec![]));
    let mut sum = fed("((((((((( 1");
    assert_eq!(prospect(&mut sum), (Status::Wrong, vec![]));
    assert_eq!(failure(sum.finish()), (ErrorKind::TooDeep, 8..9));

    // Asking changes nothing, even with the stack full.
    let mut sum = fed("((((((1");
    for _ in 0..6 {
        assert_eq!(prospect(&mut sum), (Status::Unfinished, vec!["\"+\"", "\")\""]));
        sum.feed(")").unwrap();
    }
    assert_eq!(prospect(&mut sum), (Status::Complete, vec!["\"+\"", "$"]));
    assert_eq!(sum.finish(), Ok(1));
}

#[test]
fn a_long_token_needs_an_allocator() {
    let result = fed(&"0".repeat(40)).finish().map_err(|error| error.kind());
    assert_eq!(result, if HAS_ALLOC { Ok(0) } else { Err(ErrorKind::TooLong) });
}

#[test]
fn the_default_error_type_is_there_with_or_without_an_allocator() {
    fn has_traits<T: core::fmt::Debug + core::fmt::Display + From<core::convert::Infallible> + Send + Sync>() {}
    has_traits::<lr1_rt::BoxError>();
}
