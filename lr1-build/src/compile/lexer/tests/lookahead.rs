//! Look-ahead and anchors, beside a backtracking regex engine.

use fancy_regex::Regex;
use fastrand::Rng;

use super::*;

const ALPHABET: [&str; 5] = ["a", "b", "-", "\n", "é"];

fn random_body(rng: &mut Rng, depth: u32) -> String {
    let atoms = ["a", "b", "-", r"\n", "é", "[ab]", "[a-]", "[^a]", r"\w"];
    let mut part = || random_body(&mut rng.fork(), depth.saturating_sub(1));
    let (first, second) = if depth == 0 { Default::default() } else { (part(), part()) };
    match if depth == 0 { 0 } else { rng.u8(..6) } {
        0 | 1 => atoms[rng.usize(..atoms.len())].to_owned(),
        2 => format!("(?:{first}|{second})"),
        3 => format!("(?:{first})+"),
        4 => format!("{first}(?:{second}){}", ["?", "*", "{0,2}"][rng.usize(..3)]),
        _ => first + &second,
    }
}

fn random_ending(rng: &mut Rng, may_look_ahead: bool) -> String {
    match rng.u8(..if may_look_ahead { 12 } else { 7 }) {
        kind @ 0..7 => ["", "", "", "$", r"\b", r"\B", r"\z"][usize::from(kind)].to_owned(),
        7 => random_ending(rng, true) + &random_ending(rng, true),
        _ => {
            let choice = if rng.u8(..4) == 0 { "|$" } else { "" };
            format!("(?{}{}{}{choice})", ["=", "!"][rng.usize(..2)], random_body(rng, 2), random_ending(rng, false))
        }
    }
}

fn random_pattern(rng: &mut Rng) -> String {
    let branch = |rng: &mut Rng| {
        let start = ["", "", "", "", "^", r"\A"][rng.usize(..6)];
        format!("{start}{}{}", random_body(rng, 2), random_ending(rng, true))
    };
    match rng.u8(..5) {
        0 => format!("{}|{}", branch(rng), branch(rng)),
        1 => format!("{}(?:{}{})?", random_body(rng, 1), random_body(rng, 1), random_ending(rng, true)),
        _ => branch(rng),
    }
}

/// A backtracking engine finds the first match and not the longest. So there is a regex for each number of characters that a
/// match may leave.
struct Reference(Vec<Regex>);

const LONGEST_TEXT: usize = 6;

impl Reference {
    fn new(pattern: &str) -> Self {
        let leaving = |rest| Regex::new(&format!(r"\G(?m:{pattern})(?=(?s:.){{{rest}}}\z)")).unwrap();
        Self((0..LONGEST_TEXT).map(leaving).collect())
    }

    fn longest_match(&self, text: &str, from: usize) -> Option<usize> {
        self.0.iter().find_map(|regex| Some(regex.find_from_pos(text, from).unwrap()?.end()))
    }
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn the_longest_match_is_that_of_a_backtracking_engine() {
    let (mut rng, mut counts) = (Rng::with_seed(14), [0; 3]);
    for _ in 0..120 {
        let patterns = [random_pattern(&mut rng), random_pattern(&mut rng), r"(?s:.)".to_owned()];
        let spec = spec(&format!("A /{}\nB /{}\nC /{}\nrank A B C", patterns[0], patterns[1], patterns[2]));
        let (tables, problems) = spec.try_build(Limits::default());
        let tables = tables.unwrap_or_else(|| panic!("{patterns:?}: {problems:?}"));
        let references = [&patterns[0], &patterns[1]].map(|pattern| Reference::new(pattern));
        for _ in 0..30 {
            let text: String = (0..rng.usize(..=LONGEST_TEXT)).map(|_| ALPHABET[rng.usize(..ALPHABET.len())]).collect();
            let (mut expected, mut from) = (Vec::new(), 0);
            while let Some(next) = text[from..].chars().next() {
                let [a, b] = references.each_ref().map(|reference| reference.longest_match(&text, from));
                let ends = [a, b, Some(from + next.len_utf8())];
                let winner = (0..3).rev().max_by_key(|&index| ends[index]).unwrap();
                let end = ends[winner].unwrap();
                expected.push((Ok(Terminal(winner as u32 + 2)), Span::new(from, end)));
                (from, counts[winner]) = (end, counts[winner] + 1);
            }
            assert_eq!(tokens(&tables, text.as_bytes(), 0, |_| true), expected, "{patterns:?} on {text:?}");
            let cuts = text.char_indices().map(|(at, _)| at).chain([text.len()]);
            assert_eq!(
                tokens_in_chunks(&tables, text.as_bytes(), 0, cuts, |_| true),
                expected,
                "{patterns:?} on {text:?}"
            );
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

#[test]
fn a_look_ahead_is_no_part_of_its_token() {
    let numbers = spec("F /[0-9]+\\.([0-9]+|(?!\\.)) \n N /[0-9]+ \n D '..");
    assert_eq!(numbers.lex("1..2.5..3."), "N:1 D:.. F:2.5 D:.. F:3.");
    assert_eq!(spec("H /^# \n S '# \n skip /\\s").lex("# #\r\n#\r#"), "H:# S:# H:# H:#");
}

#[test]
fn a_lexer_of_bytes_has_word_boundaries_too() {
    let mut spec = spec("K /if\\b \n X /(?s:.)");
    spec.lexicon.byte_input = true;
    assert_eq!(spec.lex(b"if\xffifs if"), "K:if X:\u{fffd} X:i X:f X:s X:  K:if");
}
