//! Syntax errors of generated parsers, and inputs at the limits.

use lr1_rt::{Error, ErrorKind, LineColumn, Span};

lr1_tests::parser!("errors");

fn expected<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    let mut names: Vec<_> = result.unwrap_err().expected().map(|name| name.trim_matches('"')).collect();
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn the_expected_set_is_exact() {
    for text in ["x", "x )", "x #"] {
        assert_eq!(expected(parser::parse_s(text)), "! ;", "{text}");
    }
    assert_eq!(expected(parser::parse_s("( x ;")), "! )");
    assert_eq!(expected(parser::parse_s("x ; x")), "$");
    assert_eq!(expected(parser::parse_overwritten("< a a a b ]")), "> ?");
    assert_eq!(expected(parser::parse_overwritten("[ a b ? >")), "]");
    assert_eq!(expected(parser::parse_comparison("n == n + n == n")), "$ +");
}

#[test]
fn an_error_says_what_was_found_and_where() {
    let describe = |error: Error| (error.kind(), error.found(), error.span(), error.to_string());
    let error = |text| describe(parser::parse_nested(text).unwrap_err());
    let message = "expected a string or \"(\", found \")\" at offset 2".to_owned();
    assert_eq!(error("( )"), (ErrorKind::UnexpectedToken, Some("\")\""), Span::new(2, 3), message));
    let message = "unclosed \"(\": expected \")\", found end of input at offset 4".to_owned();
    assert_eq!(error("(\"\" "), (ErrorKind::UnexpectedEnd, Some("$"), Span::new(4, 4), message));
    assert!(matches!(error("(é)"), (ErrorKind::InvalidToken, None, Span { start: 1, end: 3 }, _)));
    assert!(matches!(error("(\"open"), (ErrorKind::UnfinishedToken, None, Span { start: 1, .. }, _)));
}

#[test]
fn an_error_outlives_its_input_and_crosses_threads() {
    let error: Box<dyn std::error::Error + Send + Sync> = parser::parse_s(&String::from("x x")).unwrap_err().into();
    assert!(error.to_string().contains("found \"x\""));
}

#[test]
fn the_caret_is_under_the_token() {
    let caret = |before: &str| {
        let text = format!("(\r\n{before}((\r\n");
        let rendered = Span::new(3 + before.len(), 5 + before.len()).render("m", "f", &text).to_string();
        rendered.lines().skip(1).map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(caret("\tab"), [" --> f:2:4", "  |", "2 |     ab((", "  |       ^^"]);
    assert_eq!(caret("日本😀")[3], "  |       ^^");
    assert_eq!(caret("e\u{301}é")[3], "  |   ^^");
    assert_eq!(caret("\x1b[0m")[2], "2 | \u{fffd}[0m((");
    let long = caret(&"a".repeat(100_000));
    assert!(long[2].len() < 80 && long[2].find('(') == long[3].find('^'), "{long:?}");
}

#[test]
fn any_offset_has_a_line_and_a_column() {
    let text = "a\r\né\rb\n";
    let places: Vec<_> = (0..10).map(|offset| LineColumn::of(text, offset).to_string()).collect();
    assert_eq!(places, ["1:1", "1:2", "1:2", "2:1", "2:2", "2:2", "3:1", "3:2", "4:1", "4:1"]);
    for (start, end) in (0..10).flat_map(|start| (0..10).map(move |end| (start, end))) {
        assert!(Span::new(start, end).render("m", "f", text).to_string().ends_with('^'));
    }
}

#[test]
fn depth_and_length_need_no_call_stack() {
    let nested = |depth: usize, inner: &str| "(".repeat(depth) + inner + &")".repeat(depth);
    let parse_all = move || {
        assert_eq!(parser::parse_nested(&nested(900_000, "\"\"")).unwrap(), 900_002);
        assert_eq!(parser::parse_nested(&format!("\"{}\"", "é".repeat(5_000_000))).unwrap(), 10_000_002);
        let error = parser::parse_nested(&nested(1_000_001, "")).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::TooDeep, 1_000_000));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(parse_all).unwrap().join().unwrap();
}
