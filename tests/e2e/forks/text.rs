//! Forks with the generated lexer.

use std::collections::HashSet;

use lr1_rt::{ErrorKind, Span, Status};

use super::arrows;

lr1_tests::parser!(ambiguous = "ambiguous");
lr1_tests::parser!(guards = "fork_guards");

#[test]
fn the_input_decides_and_spans_are_right() {
    let parse = |text| arrows::parse_program(text).unwrap();
    assert_eq!(parse("(a, [b]);"), "(a [b]);");
    assert_eq!(parse("(a, [b]) => a;"), "fn($a@1..2 $[$b@5..6]){a};");
    assert_eq!(parse("(a = (b = 1)) => (c = (d) => 2);"), "fn($a@1..2?(set(b, 1))){(set(c, fn($d@23..24){2}))};");
    assert_eq!(arrows::prefix_assign("(a, b) c").unwrap(), ("(a b)".to_owned(), 6));
}

#[test]
fn the_greater_preference_wins() {
    assert_eq!(arrows::parse_program("x; t * p; a * b * c;").unwrap(), "x; pointer p to t at 3..9; a*b*c;");
}

#[test]
fn only_the_actions_of_the_winner_run() {
    assert_eq!(arrows::parse_program("(this, a);").unwrap(), "(this a);");
    let error = arrows::parse_program("(a, this) => a;").unwrap_err();
    assert_eq!((error.user().unwrap().as_str(), error.span()), ("no parameter", Span::new(4, 8)));
    assert_eq!(arrows::parse_program("(a, b = 300) => a;").unwrap_err().span(), Span::new(8, 11));
}

#[test]
fn a_token_is_read_as_any_stack_can_take_it() {
    assert_eq!(arrows::parse_program("(a, /b/, c /d/ e)\n(f) => g").unwrap(), "(a /b/ c/d/e); fn($f@19..20){g};");
    let error = arrows::parse_program("(a)\n=> b").unwrap_err();
    assert_eq!(error.span(), Span::new(4, 6));
}

#[test]
fn an_error_expects_what_any_stack_does_and_names_its_opener() {
    let error = arrows::parse_program("x; (a, [b]  1").unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), [r#""*""#, r#""=""#, r#"",""#, r#"")""#, r#""/""#]);
    assert_eq!(error.opener(), Some(Span::new(3, 4)));
    assert_eq!(arrows::parse_program("(a, [b, [c]").unwrap_err().opener(), Some(Span::new(4, 5)));
    assert_eq!(arrows::parse_program("(a, [1, b").unwrap_err().opener(), Some(Span::new(4, 5)));
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn repair_follows_every_stack() {
    let recover = |text| {
        let recovered = arrows::recover_program(text);
        let repairs = recovered.errors.iter().map(|error| error.repair.as_ref().unwrap().to_string());
        (repairs.collect::<Vec<_>>().join(", "), recovered.value.unwrap())
    };
    assert_eq!(recover("(a, b => c; d;"), ("inserted `)`".to_owned(), "fn($a@1..2 $b@4..5){c}; d;".to_owned()));
    assert_eq!(recover("(a b) * 2; d;"), ("inserted `,`".to_owned(), "(a b)*2; d;".to_owned()));
    let unclosed = "(a, [".repeat(300);
    assert!(arrows::recover_program(&unclosed).value.is_some());
}

#[test]
fn a_push_parser_runs_the_actions_once_the_fork_is_decided() {
    let (mut parser, log) = (ambiguous::SumsParser::new(), &mut Vec::new());
    parser.feed("a + b ", log).unwrap();
    assert_eq!(parser.status(), Status::Unfinished);
    parser.feed("; c + d + e ", log).unwrap();
    assert_eq!(log.join(""), "ab+");
    assert_eq!(parser.finish(log).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    parser.feed("f + g; ", log).unwrap();
    assert_eq!((parser.finish(log), log.join("")), (Ok(()), "ab+fg+".to_owned()));
}

#[test]
fn a_tie_is_an_error_with_its_span_and_its_alternatives() {
    let log = &mut Vec::new();
    let error = ambiguous::parse_sums("a;  b + c + d + e; f;", log).unwrap_err();
    assert_eq!((error.kind(), error.span(), log.join("")), (ErrorKind::Ambiguous, Span::new(4, 17), "a".to_owned()));
    assert_eq!(error.alternatives(), Some([r#"Sum → Sum "+" Sum"#; 2]));
    assert_eq!((error.found(), error.expected().count()), (None, 0));
    assert_eq!(ambiguous::tree_sums("a;  b + c + d + e; f;").errors(), [error]);

    let error = ambiguous::parse_sums("b+c+d + e; e; +", log).unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.alternatives()),
        (ErrorKind::UnexpectedToken, Span::new(14, 15), None)
    );
}

#[test]
fn the_limits_are_errors() {
    let log = &mut Vec::new();
    let error = ambiguous::parse_sums(&"a + ".repeat(100_000), log).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooManyForks);
    assert!(error.span().start < 200 && error.to_string().contains("more than 20000"), "{error}");
    let nested =
        |depth| ambiguous::parse_nested(&format!("{}1{}>", "(".repeat(depth), ")".repeat(depth)), &mut Vec::new());
    assert_eq!((nested(298), nested(299).unwrap_err().kind()), (Ok(()), ErrorKind::TooDeep));
}

#[test]
fn deeply_nested_choices_need_no_deep_thread_stack() {
    let text = format!("{}1{} => 2;", "(a = ".repeat(20_000), ")".repeat(20_000));
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let count = move || {
        let tree = arrows::tree_program(&text);
        let count = |kind| tree.root().descendants().filter(|node| node.kind() == kind).count();
        (tree.errors().len(), count(arrows::SyntaxKind::Pattern), count(arrows::SyntaxKind::Expr))
    };
    assert_eq!(thread.spawn(count).unwrap().join().unwrap(), (0, 1, 20_001));
}

#[test]
fn a_guard_sees_the_actions_up_to_the_fork() {
    let parse = |text| guards::parse_file(text, &mut HashSet::new()).unwrap();
    assert_eq!(parse("type t: t; a: .; a; b: = b; b: = a;"), "typed label type place place");
    let recovered = guards::recover_file("a .; a; b: = ;", &mut HashSet::new());
    assert_eq!((recovered.value.unwrap().as_str(), recovered.errors.len()), ("label type place", 2));
}
