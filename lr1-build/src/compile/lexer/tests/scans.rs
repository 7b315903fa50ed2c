//! Tests of the tokens that inputs are cut into.

use super::*;
use crate::grammar::lexicon::LexemeId;

#[test]
fn backs_up_to_the_last_match() {
    assert_eq!(spec("X 'x \n Y 'y \n Z /xy+z").lex("xyyxyyz"), "X:x Y:y Y:y Z:xyyz");
}

#[test]
fn a_megabyte_backs_up_at_every_other_token() {
    let input = "xyy".repeat(350_000);
    assert_eq!(tokens(&spec("X 'x \n Y 'y \n Z /xy+z").build(), input.as_bytes(), 0, |_| true).len(), input.len());
}

/// Each of these inputs would take hours if lexing were quadratic.
#[test]
fn backing_up_stays_linear() {
    let comment = r"skip //\*([^*]|\*+[^*/])*\*+/";
    for (lines, unit, each) in [
        ("Y 'y \n Z /y+z".to_owned(), "y", 1),
        ("Y 'y \n Z /(yyy)+z".to_owned(), "y", 1),
        (format!("SLASH '/ \n STAR '* \n {comment}"), "/*?", 3),
    ] {
        let input = unit.repeat(200_000 / unit.len());
        assert_eq!(tokens(&spec(&lines).build(), input.as_bytes(), 0, |_| true).len(), input.len() / unit.len() * each);
    }
}

#[test]
fn a_huge_token_in_small_chunks_is_scanned_once() {
    let input = format!("<{};", "y".repeat(300_000));
    for lines in ["A /<y*;", "A '< finish"] {
        let found = tokens_in_chunks(&spec(lines).build(), input.as_bytes(), 0, (0..input.len()).step_by(5), |_| true);
        assert_eq!(found, [(Ok(Terminal(2)), Span::new(0, input.len()))]);
    }
}

#[test]
fn says_why_nothing_matches() {
    let spec = spec(r#"S /"[^"\n]*""#);
    assert_eq!(spec.lex("é\"a\n\"b"), "NoMatch:é NoMatch:\"a NoMatch:\n Unfinished:\"b");
}

#[test]
fn contextual_tokens_give_way() {
    let spec = spec("GET 'get contextual \n ID /[a-z]+ \n GT '> \n SHR '>> contextual \n skip /\\s");
    assert_eq!(spec.lex("get >>"), "GET:get SHR:>>");
    assert_eq!(spec.lex_refusing("get >>", 0, &["GET", "SHR"]), "ID:get GT:> GT:>");
    assert_eq!(spec.lex_refusing("get >>", 0, &["GET", "ID", "SHR", "GT"]), "GET:get SHR:>>");
}

#[test]
fn a_token_takes_no_input_from_an_entry_that_cannot_reach_it() {
    let mut spec = spec("BOTH '); \n CLOSE ') \n SEMI '; ");
    let mut fewer = spec.lexicon.active.first().unwrap().clone();
    fewer.remove(TerminalId(2));
    spec.lexicon.active.push(fewer);
    assert_eq!(spec.lex_refusing(");", 0, &[]), "BOTH:);");
    assert_eq!(spec.lex_refusing(");", 1, &[]), "CLOSE:) SEMI:;");
}

#[test]
fn modes_nest() {
    let spec = spec(
        r#"Q '" push:Str
           ID /[a-z]
           END '} pop
           TEXT /[^"$]+ in:Str
           Q '" in:Str pop
           OPEN '${ in:Str push:main
           skip '/* in:main,Comment push:Comment
           skip '*/ in:Comment pop
           skip /(?s). in:Comment"#,
    );
    assert_eq!(spec.lex(r#""a${"b${c}"}""#), r#"Q:" TEXT:a OPEN:${ Q:" TEXT:b OPEN:${ ID:c END:} Q:" END:} Q:""#);
    assert_eq!(spec.lex("}a/* /* */ */b"), "END:} ID:a ID:b");
    let open = tokens(&spec.build(), b"a/* /* */", 0, |_| true);
    assert_eq!(open[1..], [(Err(LexError::Unfinished), Span::new(1, 3))]);
    assert_eq!(spec.lex("/*".repeat(MAX_MODES + 1)).split(' ').next(), Some("TooDeep:/*"));
}

#[test]
fn a_finisher_must_end_inside_the_input_and_between_characters() {
    let spec = spec("A /<[0-9]? finish \n B 'b");
    assert_eq!(spec.lex("<bb;b<2éb"), "A:<bb; B:b A:<2é B:b");
    for input in ["<bb", "<3b", "<1é"] {
        assert_eq!(spec.lex(input), format!("Unfinished:{input}"));
    }
}

#[test]
fn byte_input_matches_bytes() {
    let mut spec = spec("S /'[^']' \n HIGH /\\xFF+ \n WORD /(?u)\\p{Greek}+ \n E ~é");
    spec.lexicon.byte_input = true;
    assert_eq!(spec.lex(b"'\x80'\xff\xce\xb1\xce\xb2\xc3\x89"), "S:'\u{fffd}' HIGH:\u{fffd} WORD:αβ E:É");
}

#[test]
fn fragments_are_groups() {
    let spec = spec("{D} /[0-9]|_ \n {L} ~x. \n {N} /(?x){D}{2}#{none} \n A /{N}\\p{Lu}\\{D}[{x}]{L}+");
    assert_eq!(spec.lex("1_É{D}xX.x."), "A:1_É{D}xX.x.");
}

#[test]
fn a_fragment_takes_its_meaning_from_its_place() {
    let mut bytes = spec("{L} /\\p{L} \n {HIGH} /[\\x80-\\xff] \n A /(?u){L}+ \n B /-{HIGH}");
    bytes.lexicon.byte_input = true;
    assert_eq!(bytes.lex(b"\xc3\xa9a-\xff"), "A:éa B:-\u{fffd}");
    assert_eq!(spec("{D} /(?<d>[0-9](?P<e>_)?) \n A /{D}(?<d>-){D}").lex("1_-2"), "A:1_-2");

    let mut verbose = spec("{D} /[0-9] \n A /x");
    verbose.lexicon.lexemes[LexemeId(0)].pattern.text = "(?x) \\p {Greek} \\x # a letter\n {e9} \\pL {D}".to_owned();
    assert_eq!(verbose.lex("λéa1"), "A:λéa1");
}

#[test]
fn a_literal_ignores_case_alike_as_a_token_and_as_a_fragment() {
    for lines in ["A ~kissé \n B /.", "{K} ~kissé \n A /{K} \n B /."] {
        assert_eq!(spec(lines).lex("KiSsÉ"), "A:KiSsÉ");
        assert_eq!(spec(lines).lex("\u{212a}issé"), "B:\u{212a} B:i B:s B:s B:é");
    }
    assert_eq!(spec("A /(?i)kiss").lex("\u{212a}iss"), "A:\u{212a}iss");
}

#[test]
fn ranks_carry_over_and_beat_skips() {
    let spec = spec("A /a \n B /[ab] \n C /[abc] \n skip /[a-d] \n rank B C \n rank A B");
    assert_eq!(spec.lex("abcd"), "A:a B:b C:c");
}

#[test]
fn many_keywords_and_entries_beside_unicode_names_stay_small() {
    let mut rng = fastrand::Rng::with_seed(1);
    let word = |number| format!("{}_{number}", (0..rng.usize(2..12)).map(|_| rng.lowercase()).collect::<String>());
    let words: Vec<_> = (0..500).map(word).collect();
    let lines: String = words.iter().map(|word| format!("K{word} ~{word}\n")).collect();
    let mut spec = spec(&format!("{lines} ID /\\p{{XID_Start}}\\p{{XID_Continue}}* \n skip /\\s+"));
    let tables = spec.build();
    let (table, keywords) = (tables.view(), tables.view().keywords.unwrap());
    let arrays = [table.firsts, table.rows, table.wide_starts, table.wide_columns, keywords.outcomes];
    assert!(arrays.iter().map(|cells| cells.bytes.len()).sum::<usize>() + keywords.keys.len() < 32_000);
    let expected: Vec<_> = words.iter().map(|word| format!("K{word}:{} ID:{word}é", word.to_uppercase())).collect();
    let input: String = words.iter().map(|word| format!("{}\u{2003}{word}é ", word.to_uppercase())).collect();
    assert_eq!(spec.lex(input), expected.join(" "));

    for entry in 1..250 {
        let mut active = spec.lexicon.active.first().unwrap().clone();
        active.remove(TerminalId(2 + entry));
        spec.lexicon.active.push(active);
    }
    let [a, b] = [&words[7], &words[8]];
    assert_eq!(spec.lex_refusing(format!("{a} {b}"), 7, &[]), format!("ID:{a} K{b}:{b}"));
}

#[test]
fn examples_are_short_and_readable() {
    let tables = spec("ID /\\w+ \n A 'a \n B 'b \n C 'cc \n D 'dd \n S /'[^']+' \n skip /#.* \n skip /\\s").build();
    let example = |terminal| String::from_utf8(tables.example(TerminalId(terminal)).unwrap()).unwrap();
    assert_eq!([2, 3, 5, 7].map(example), ["c", "a", "cc", "'a'"]);
    assert_eq!(tables.separator().unwrap(), b" ");
    assert_eq!(spec("A 'a \n skip /#.*").build().separator(), None);
}
