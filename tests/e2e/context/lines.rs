//! `%line_end`, `%same_line` and `%heredoc`.

use lr1_rt::ErrorKind;

use super::{go, repairs, semicolons, shell};

lr1_tests::parser!(juxtaposed = "juxtaposed");

/// These are the cases of ECMAScript's section on automatic semicolon insertion.
#[test]
fn a_line_end_stands_in_only_where_the_next_token_does_not_fit() {
    for (text, meaning) in [
        ("{ a\nb } c", "{a; b;} c;"),
        ("return\na / b", "return; (a / b);"),
        ("return /* \n */ a", "return; a;"),
        ("return /* */ a", "return a;"),
        ("a\n++b", "a; (++b);"),
        ("a++\nb", "(a++); b;"),
        ("a\n(b)", "a(b);"),
        ("a\n/b/c", "((a / b) / c);"),
        ("return\n/b/", "return; /b/;"),
        ("a =>\nb", "(a => b);"),
    ] {
        for line_break in ["\n", "\r\n", "\r"] {
            assert_eq!(semicolons::parse_program(&text.replace('\n', line_break)).unwrap(), meaning, "{text}");
        }
    }
    assert_eq!(semicolons::parse_program("{ a b } c").unwrap_err().span().range(), 4..5);
    assert_eq!(
        semicolons::parse_program("(a\n++)").unwrap_err().message().to_string(),
        "a line break cannot stand before this"
    );
    assert_eq!(semicolons::parse_program("a\n=> b").unwrap_err().found(), Some("\"=>\""));
}

#[test]
fn where_same_line_bars_a_token_the_rule_before_it_ends() {
    assert_eq!(juxtaposed::parse_program("f(a) g\n(b) h (\nc)").unwrap(), "f<a> g b h<c>");
}

#[test]
fn a_line_end_follows_each_listed_token_that_is_last_on_its_line() {
    assert_eq!(go::parse_file("f(a,\nb,\n) // c\nd +\ne; return\ng").unwrap(), "f(a,b);d+e;return None;g");
    let error = go::parse_file("f(a\n)").unwrap_err();
    assert_eq!((error.found(), error.span().range()), (Some("\";\""), 3..3));
    assert!(error.message().to_string().ends_with("found the end of the line"), "{error}");
    let recovered = go::recover_file("f(a\ng(b)\nc");
    assert!(matches!(&repairs(&recovered)[..], [only] if only.ends_with("inserted `)`")), "{:?}", repairs(&recovered));
    assert_eq!(recovered.value.unwrap(), "f(a);g(b);c");
}

#[test]
fn the_bodies_of_here_documents_come_after_their_line() {
    let text = "cat <<A <<-B | \\\n wc\n\n  A\nA\nb\n\tB\nls\n";
    for line_break in ["\n", "\r\n", "\r"] {
        let bodies = ["\n  A\nA\n", "b\n\tB\n"].map(|body| body.replace('\n', line_break));
        let parsed = shell::parse_script(&text.replace('\n', line_break)).unwrap();
        assert_eq!(parsed, format!("cat <<A <<-B | wc{bodies:?};ls[];"));
    }
    for text in ["cat <<A\nb\n", "cat <<A\n", "cat <<A"] {
        let error = shell::parse_script(text).unwrap_err();
        assert_eq!(
            (error.kind(), &*error.message().to_string()),
            (ErrorKind::UnfinishedToken, "unclosed here-document")
        );
    }
}

#[test]
fn conditions_choose_among_the_matches() {
    let text = "#!sh\ntop:\na= b <i> <i c $d1\n";
    assert_eq!(shell::parse_script(text).unwrap(), "[];top:[];set a b tag<i> < i c d[1][];");
    for misplaced in ["\n#!sh\n", " top:\n", "top: \n"] {
        assert_eq!(shell::parse_script(misplaced).unwrap_err().kind(), ErrorKind::InvalidToken, "{misplaced}");
    }
}
