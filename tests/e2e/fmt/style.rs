//! The style, as texts before and after.

use super::format_all;

#[track_caller]
fn assert_formats(cases: &[(&str, &str)]) {
    let texts: Vec<_> = cases.iter().map(|(before, _)| before.to_string()).collect();
    for (formatted, (_, after)) in format_all(&texts).iter().zip(cases) {
        assert_eq!(formatted, after);
    }
}

#[test]
fn tokens_are_spaced_alike() {
    assert_formats(&[
        ("", ""),
        (" \n\n", ""),
        (
            "% left\"+\"  A ;%rank A>B;%mode A,B{%skip\" \";};",
            "%left \"+\" A;\n%rank A > B;\n%mode A, B { %skip \" \"; }\n",
        ),
        ("%param < T:Copy > x : &T;", "%param<T:Copy> x: &T;\n"),
        ("%token A->u8=t : r\"a\"%pop=> ? f( t );", "%token A -> u8 = t:r\"a\" %pop =>? f( t );\n"),
        ("pub S < T >->u8{( a,b ) : P < T,( A|B ) * , > ? @ L};", "pub S<T> -> u8 { (a, b):P<T, (A | B)*>? @L }\n"),
        ("# [cfg( any(unix,feature=\"a\") )]\n\nS{\n}", "#[cfg(any(unix, feature = \"a\"))]\nS {}\n"),
    ]);
}

#[test]
fn only_a_short_rule_has_one_line() {
    assert_formats(&[
        ("S {\n  A,\n\n  B C,\n}", "S { A, B C }\n"),
        ("S { A, B, C, D, E }", "S { A, B, C, D, E }\n"),
        ("S {\n\nA, B,\n\n\nC, D E\n\n}", "S {\n    A,\n    B,\n\n    C,\n    D E,\n}\n"),
        ("S { #[cfg(false)] A }", "S {\n    #[cfg(false)]\n    A,\n}\n"),
        (
            "S { l:Sum \"+\" r:Term => l.wrapping_add(r), n:NUM => { n.len() + 1 } }",
            "S {\n    l:Sum \"+\" r:Term => l.wrapping_add(r),\n    n:NUM => { n.len() + 1 },\n}\n",
        ),
    ]);
}

#[test]
fn long_lines_are_wrapped() {
    let words = |word: &str, count| vec![word; count].join(" ");
    let (symbols, long) = (|count| words("Symbol", count), "x".repeat(105));
    assert_formats(&[
        (
            &format!("S {{ {} }}", words("\"word\",", 20)),
            &format!("S {{\n    {}\n    {}\n}}\n", words("\"word\",", 14), words("\"word\",", 6)),
        ),
        (&format!("%token {};", symbols(20)), &format!("%token {}\n    {};\n", symbols(16), symbols(4))),
        (&format!("%token NAME = r\"{long}\";"), &format!("%token NAME =\n    r\"{long}\";\n")),
        (&format!("S {{ A B C D E => {long} }}"), &format!("S {{\n    A B C D E =>\n        {long},\n}}\n")),
        (
            &format!("S {{ {} (A B C D E)? }}", symbols(16)),
            &format!("S {{\n    {}\n        (A B C D E)?,\n}}\n", symbols(16)),
        ),
        (
            &format!("S {{ A ({0} | {0}) }}", symbols(10)),
            &format!("S {{\n    A ({0}\n        | {0}),\n}}\n", symbols(10)),
        ),
    ]);
}

#[test]
fn rust_is_only_indented() {
    assert_formats(&[
        (
            "S { A => {\nlet x=f(  1,\n2);\n\nx\n\t.g()\n},\nB => b\n.c() }",
            "S {\n    A => {\n        let x=f(  1,\n            2);\n\n        x\n            .g()\n    }\n    B => b\n        .c(),\n}\n",
        ),
        ("  use a::{\n  b ,c,\n      };", "use a::{\n    b ,c,\n};\n"),
        (
            "S { A => f(\"a  \n  b\", r#\"\"\n\t}\"#, /* c\n d */ '\"') }",
            "S {\n    A => f(\"a  \n  b\", r#\"\"\n\t}\"#, /* c\n d */ '\"'),\n}\n",
        ),
        ("S { A => if a {\n}, else }", "S {\n    A => if a {\n    },\n    else,\n}\n"),
    ]);
}

#[test]
fn comments_stay_with_their_neighbours() {
    assert_formats(&[
        ("\n//! a  \n\n\n%glr;   // b  \n/* c */ S { A }\n\n// d", "//! a  \n\n%glr; // b\n/* c */ S { A }\n\n// d\n"),
        (
            "S { // a\nA // b\n, B /* c */, C // d\n// e\n}",
            "S { // a\n    A, // b\n    B /* c */,\n    C, // d\n    // e\n}\n",
        ),
        ("S // a\n{ A // b\nB }", "S // a\n{\n    A // b\n        B,\n}\n"),
        ("S { A /// a\n, B }", "S {\n    A /// a\n        ,\n    B,\n}\n"),
        ("S { A => {\n},\n/// b\nB }", "S {\n    A => {\n    },\n    /// b\n    B,\n}\n"),
    ]);
}

#[test]
fn line_endings_and_a_byte_order_mark_stay() {
    assert_formats(&[
        ("\u{feff}// a\r\nS{A=>{\r\nb\r\n}}", "\u{feff}// a\r\nS {\r\n    A => {\r\n        b\r\n    }\r\n}\r\n"),
        ("// a\rS{A}", "// a\rS { A }\r"),
        ("%glr;\r\n%name A \"a\nb\";\n", "%glr;\r\n%name A \"a\nb\";\r\n"),
    ]);
}

#[test]
fn only_the_syntax_must_be_right() {
    assert_formats(&[
        ("%include\"missing.lr\";S{Unknown,S S}", "%include \"missing.lr\";\nS { Unknown, S S }\n"),
        (
            "#[cfg(not(unix))]%error A;#[cfg(not(windows))]%error B;",
            "#[cfg(not(unix))]\n%error A;\n#[cfg(not(windows))]\n%error B;\n",
        ),
    ]);
}
