//! What errors say in a grammar that has no words of its own.

use lr1_rt::{Error, ErrorKind, Span};

lr1_tests::parser!(script = "script");
lr1_tests::parser!(json = "json");
lr1_tests::parser!(bytes = "byte_words");
lr1_tests::parser!(token_messages = "token_messages");
lr1_tests::parser!(line_breaks = "line_breaks");
lr1_tests::parser!(own_pairs = "own_pairs");

/// The first error, which every kind of parser must word alike.
fn error(input: &str) -> Error {
    let names = &mut Vec::new();
    let error = script::parse_file(input, names).unwrap_err();
    let mut parser = script::FileParser::new();
    input.bytes().for_each(|byte| _ = parser.feed([byte], names));
    let pushed = parser.finish(names).unwrap_err();
    assert_eq!(pushed.render("in", input).to_string(), error.render("in", input).to_string());
    // Repair may find a truer opener.
    let shown = |error: &Error| (error.to_string(), error.opener().is_some());
    assert_eq!(shown(&script::recover_file(input, names).errors[0].error), shown(&error));
    assert_eq!(shown(&script::tree_file(input).errors()[0]), shown(&error));
    error
}

fn message(input: &str) -> String {
    error(input).message().to_string()
}

#[test]
fn the_text_that_was_found_is_shown_and_cut() {
    assert_eq!(message("let 12"), r#"expected a name, found number "12""#);
    assert_eq!(message(r#"let "a b""#), r#"expected a name, found string "a b""#);
    assert_eq!(message("fn f abcdefghijklmnopqrstuvwxyz"), r#"expected "(", found name "abcdefghijklmnopqrst...""#);
    assert_eq!(message("let \"\x1b[2J\u{202e}\""), r#"expected a name, found string "\x1B[2J\u202E""#);
}

#[test]
fn the_list_is_short_and_starts_with_the_likeliest() {
    assert_eq!(message("let x = 1 let"), r#"expected ";" or an operator, found "let""#);
    assert_eq!(error("let x = 1 let").expected().count(), 25);
    assert_eq!(message("let x = ;"), r#"expected an expression, found ";""#);
    assert_eq!(message("f(1 2"), r#"expected ")", "," or an operator, found number "2""#);
    assert_eq!(message("fn f() { )"), r#"expected a statement or "}", found ")""#);
}

#[test]
fn a_character_is_named_by_its_code() {
    assert_eq!(message("x + @"), r#"unexpected character "@"; expected an expression"#);
    assert_eq!(message("x\u{a0}"), "unexpected character U+00A0 (no-break space, which looks like a space)");
    assert_eq!(message("f(“"), r#"unexpected character "“" (U+201C, which looks like '"')"#);
    assert_eq!(message("\u{200b}"), "unexpected character U+200B (invisible)");
    assert!(error("\u{2630}").render("in", "\u{2630}").to_string().ends_with("| ^^"));
}

#[test]
fn what_is_unclosed_is_called_so() {
    for input in ["log(\"hello, z);", "log(\"hello, z);\nf();"] {
        assert_eq!((message(input).as_str(), error(input).span().start), ("unclosed string", 4));
    }
    for input in ["log('hello, z);\nf();", "log(`hello, z);\nf();"] {
        assert_eq!((message(input).as_str(), error(input).opener()), ("unclosed string", Some(Span::new(4, 5))));
    }
    for input in ["f(); /* g();", "x /* g();"] {
        assert_eq!((message(input).as_str(), error(input).kind()), ("unclosed comment", ErrorKind::UnexpectedToken));
    }
}

#[test]
fn a_token_that_goes_wrong_in_its_middle_shows_where() {
    let error = json::parse_value("[\"a\tb\"]").unwrap_err();
    assert_eq!(error.message().to_string(), "U+0009 (tab) cannot stand here in a string");
    assert_eq!((error.span().start, error.labels().next().unwrap().span()), (1, Span::new(3, 4)));
}

#[test]
fn the_opener_is_the_innermost_whose_closer_is_expected() {
    let opener = |input| error(input).opener().map(|span| span.start);
    assert_eq!(opener("fn f() { if x { g((1), 2"), Some(17));
    assert_eq!(opener("fn f() { if x { g(); }"), Some(7));
    assert_eq!(opener("fn f() { g(1 +"), None);
    assert_eq!(opener("let x = 1"), None);
    assert_eq!(opener("`a ${ x ;"), Some(3));
    let input = "fn f() {\n    g();\n    h();\n";
    let shown = "error: unclosed \"{\": expected \"}\" or a statement, found end of input
 --> in:4:1
  |
1 | fn f() {
  |        - \"}\" would close this
...
4 | \n  | ^";
    assert_eq!(error(input).render("in", input).to_string(), shown);
}

#[test]
fn keywords_pair_across_rules_and_with_a_lexer_of_your_own() {
    let terminal = |word: &str| own_pairs::Terminal::from_name(word).unwrap_or(own_pairs::Terminal::ID);
    let opener =
        |text: &str| own_pairs::parse_block(text.split(' ').map(terminal)).unwrap_err().opener().map(|span| span.start);
    assert_eq!(opener("begin begin x end"), Some(0));
    assert_eq!(opener("x if x then x else begin end"), Some(1));
    assert_eq!(opener("begin fn ( ) x"), Some(1));
    assert_eq!(opener("begin fn ( ) end )"), Some(0));
    assert_eq!(opener("repeat x x"), Some(0));
    assert_eq!(opener("begin repeat until x )"), Some(0));
}

#[test]
fn a_byte_order_mark_is_skipped_and_counted() {
    json::parse_value("\u{feff}[]").unwrap();
    assert_eq!(error("\u{feff}let 1").span(), Span::new(7, 8));
    assert_eq!(message("x;\u{feff}"), "unexpected character U+FEFF (byte-order mark)");
    assert_eq!(json::tree_value("\u{feff}1").root().leaves().next().unwrap().kind(), json::SyntaxKind::Whitespace);
    let mut parser = bytes::WordParser::new();
    "\u{feff}ab".bytes().for_each(|byte| parser.feed([byte]).unwrap());
    assert_eq!(parser.finish().unwrap(), Span::new(3, 5));
}

#[test]
fn utf16_is_one_error() {
    let units = || "[1, 2]".encode_utf16();
    for input in [units().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), units().flat_map(u16::to_be_bytes).collect()]
    {
        let errors = json::recover_value(str::from_utf8(&input).unwrap()).errors;
        assert_eq!(
            Vec::from_iter(errors.iter().map(|it| it.error.message().to_string())),
            ["the input is UTF-16; save it as UTF-8"]
        );
    }
    assert!(bytes::recover_word(b"\xff\xfea\0b\0").errors[0].to_string().contains("UTF-16"));
}

#[test]
fn a_message_can_be_tied_to_the_token() {
    let message = |input| token_messages::parse_file(input).unwrap_err().message().to_string();
    assert_eq!(["f(\"abc", "x = \"abc"].map(message), ["close the string"; 2]);
    assert_eq!(["goto", "x = goto"].map(message), ["there is no `goto`"; 2]);
    assert_eq!(message("f(;"), r#"expected a string, found ";""#);
}

#[test]
fn a_refused_contextual_token_is_not_what_was_found() {
    let errors = line_breaks::recover_program("a a,a\na;").errors;
    assert_eq!((errors[1].error.found(), errors[1].error.span()), (Some("\"a\""), Span::new(6, 7)));
}
