//! What is refused, and where the message points.

use super::*;

/// The one problem: its message, and the text that it points at.
fn problem(lines: &str) -> (String, String) {
    let (_, problems) = spec(lines).try_build(Limits { max_lexer_states: 2000, ..Limits::default() });
    let [problem] = &problems[..] else { panic!("{lines}: {problems:?}") };
    let at = problem.labels[0].at;
    let line = lines.lines().nth(at.file.0 as usize).unwrap();
    (problem.message.clone(), line.split_whitespace().nth(1).unwrap()[1..][at.range()].into())
}

#[test]
fn each_mistake_is_named_at_its_place() {
    for (lines, message, place) in [
        ("F /[0-9]+.[0-9]+ \n B /0b[01]+", "F and B both match `0b0`", "0b[01]+"),
        ("A /\\s \n skip /\\s+", "A and a `%skip` both match \" \"", "\\s+"),
        ("A /a*", "matches the empty text", "a*"),
        ("A /[ab] \n B 'a \n C 'b", "A can never match", "[ab]"),
        ("A /a[^\\s\\S]", "A can never match", "a[^\\s\\S]"),
        ("A /é[z-a]", "invalid character class range", "z-a"),
        ("{D} /[0-9] \n A /{D}{D}\\p{Nope}", "Unicode property not found", "\\p{Nope}"),
        ("{D} /x( \n A /{D} \n B /{D}y", "unclosed group", "("),
        ("A /a{NOPE}", "no fragment `NOPE`", "{NOPE}"),
        ("{D} /d \n A /[{D}_]", "cannot stand inside", "{D}"),
        ("{X} /a{Y} \n {Y} /b{X} \n A /{X}", "`X` contains itself", "{X}"),
        ("A /a^", "only at the start", "^"),
        ("A /\\ba", "a word boundary", "\\b"),
        ("A /a.*?b", "a lazy repetition", "*?"),
        ("A /(?<=b)a", "look-behind", "(?<="),
        ("A /a{1000}{1000}", "too large", "a{1000}{1000}"),
        ("X /x+ \n A /(a|b)*a(a|b){30}", "limit of 2000 states", "(a|b)*a(a|b){30}"),
        ("A /x(a?){9000}", "limit of 2000 states", "x(a?){9000}"),
    ] {
        let found = problem(lines);
        assert!(found.0.contains(message) && found.1 == place, "{lines}: {found:?}");
    }
}

#[test]
fn ranks_in_a_circle_are_refused() {
    let (_, problems) = spec("A /a \n B /b \n C /c \n rank A B C \n rank C A").try_build(Limits::default());
    assert_eq!(problems[0].message, "`%rank` puts C both above and below A");
}

#[test]
fn fragments_that_double_stop_early() {
    let lines: String = (1..60).map(|n| format!("{{F{n}}} /{{F{0}}}{{F{0}}}\n", n - 1)).collect();
    assert_eq!(problem(&format!("{{F0}} /a\n{lines}A /{{F59}}")).0, "this regex is too long");
}

#[test]
fn some_overlaps_need_no_rank() {
    assert_eq!(spec("A /[ax] \n B /[bx] \n X 'x").lex("axb"), "A:a X:x B:b");
    assert_eq!(spec("A 'a \n skip /-+ \n skip /[-+]").lex("-+a"), "A:a");
    assert_eq!(spec("A /a+ \n B /[ab]+ in:Other").lex("aa"), "A:aa");
    assert_eq!(spec("A ~if \n B 'if").lex("ifIf"), "B:if A:If");
}
