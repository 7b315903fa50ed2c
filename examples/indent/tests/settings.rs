use example_indent::{LexError, flatten, parse};
use lr1_rt::ErrorKind;

#[test]
fn sections_nest_by_indentation() {
    let expected = "server.name = \"example\"\nserver.ports[0] = 80\nserver.ports[1] = 443\n\
                    server.limits.connections = 512\nretries = 3\n";
    assert_eq!(flatten(&parse(include_str!("../sample.txt")).unwrap()), expected);
}

#[test]
fn only_the_indentation_of_lines_with_tokens_counts() {
    let plain = parse("a:\n b:\n  c = 1\n d = 2\n").unwrap();
    for input in [
        "a:\n b:\n  c = 1\n d = 2",
        "a:\r\n\tb:\r\n\t\tc = 1\r\n\r\n\td = 2\r\n",
        "\n  # first\na: # second\n\n    b:\n# third\n     c = 1\n         \n    d = 2\n  ",
    ] {
        assert_eq!(parse(input).unwrap(), plain, "{input:?}");
    }
    assert_eq!(parse("").unwrap(), []);
}

#[test]
fn the_lexer_s_errors_keep_their_places() {
    for (input, fault, span) in [
        ("a:\n    b = 1\n  c = 2", LexError::Misaligned, 13..15),
        ("a:\n\tb = 1\n c = 2", LexError::Misaligned, 10..11),
        ("a = 99999999999999999999", LexError::NumberTooLarge, 4..24),
        ("a = ?", LexError::NoToken, 4..5),
    ] {
        let error = parse(input).unwrap_err();
        assert_eq!((error.user(), error.span().range()), (Some(&fault), span), "{input:?}");
    }
}

#[test]
fn syntax_errors_speak_of_lines() {
    for (input, message) in [
        ("a:\nb = 1", "expected an indented line, found a name"),
        ("a = 1\n  b = 2", "expected a name or end of input, found an indented line"),
        ("a = 1 2", "expected the end of the line, found a number"),
        ("a = [1\n", "unclosed \"[\": expected \"]\" or \",\", found end of input"),
    ] {
        assert_eq!(parse(input).unwrap_err().message().to_string(), message);
    }
}

#[test]
fn nesting_has_a_limit() {
    assert_eq!(parse(&format!("a = {}", "[".repeat(100_000))).unwrap_err().kind(), ErrorKind::TooDeep);
}
