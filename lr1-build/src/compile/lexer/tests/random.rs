//! Random lexicons and inputs, against the longest match by definition over regex-automata.

use fastrand::Rng;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind, nfa::thompson};

use super::*;

const CHARS: [&str; 10] = ["a", "b", "c", "A", "0", " ", "\n", "é", "語", "😀"];

fn regex(rng: &mut Rng, depth: u32) -> String {
    const ATOMS: [&str; 12] =
        ["a", "b", "c", "0", "é", r"\x20", "[ab]", "[^a]", ".", "[^0c]", "(?u:[aé-語])", "(?i:a)"];
    match if depth == 0 { 0 } else { rng.u32(0..8) } {
        0 | 1 => rng.choice(ATOMS).unwrap().into(),
        2..=4 => regex(rng, depth - 1) + &regex(rng, depth - 1),
        5 => format!("({}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        _ => format!("({}){}", regex(rng, depth - 1), rng.choice(["*", "+", "+", "?", "{2}", "{1,3}"]).unwrap()),
    }
}

/// Every regex token is ranked, in the order written.
fn random_spec(rng: &mut Rng) -> (String, Spec) {
    let mut patterns: Vec<_> = (0..rng.usize(1..4)).map(|_| format!("/{}", regex(rng, 3))).collect();
    patterns.extend(rng.choice([None, Some("/[abcA]+"), Some("/(?u)[a-cAé][a-cA0é]*")]).unwrap().map(String::from));
    let ranked: String = (0..patterns.len()).map(|number| format!(" T{number}")).collect();
    let kind = rng.choice(["'", "~"]).unwrap();
    for _ in 0..rng.usize(0..14) {
        let literal = format!("{kind}{}", (0..rng.usize(1..4)).map(|_| CHARS[rng.usize(0..3)]).collect::<String>());
        patterns.extend((!patterns.contains(&literal)).then_some(literal));
    }
    let mut lines = format!("rank{ranked}\n");
    for (number, pattern) in patterns.iter().enumerate() {
        let options = ["contextual", "in:main,M push:M", "in:main,M pop", "in:main,M"];
        lines += &format!("T{number} {pattern} {}\n", options.get(rng.usize(0..12)).unwrap_or(&""));
    }
    for skip in [r"[\x20\n]+", r"\n", r"(?u)[\x20語]+", r"\x20[^\n]*\n"].iter().filter(|_| rng.u32(0..3) == 0) {
        lines += &format!("skip /{skip}\n");
    }
    let mut spec = spec(&lines);
    spec.lexicon.byte_input = rng.u32(0..4) == 0;
    let mut fewer = spec.grammar.terminal_set();
    spec.grammar.terminals.ids().filter(|_| rng.u32(0..5) > 0).for_each(|id| _ = fewer.insert(id));
    spec.lexicon.active.push(fewer);
    (lines, spec)
}

struct Reference<'a> {
    lexicon: &'a Lexicon,
    /// The best first.
    patterns: Vec<(&'a Lexeme, DFA, Cache)>,
}

impl<'a> Reference<'a> {
    fn new(lexicon: &'a Lexicon) -> Self {
        let patterns = lexicon.lexemes.iter().map(|lexeme| {
            let text = !lexicon.byte_input;
            let dfa = DFA::builder()
                .configure(DFA::config().match_kind(MatchKind::All))
                .syntax(syntax::Config::new().unicode(text).utf8(text).case_insensitive(lexeme.pattern.ignore_case))
                .thompson(thompson::Config::new().utf8(false))
                .build(&lexeme.pattern.text)
                .unwrap();
            let cache = dfa.create_cache();
            (lexeme, dfa, cache)
        });
        let mut patterns: Vec<_> = patterns.collect();
        patterns.sort_by_key(|(lexeme, ..)| lexeme.pattern.is_regex);
        Self { lexicon, patterns }
    }

    /// Every match from `at`, the best first.
    fn matches(&mut self, input: &[u8], at: usize, entry: u32, mode: ModeId) -> Vec<(usize, &'a Lexeme)> {
        let active = self.lexicon.active.get(entry as usize).unwrap();
        let mut matches = Vec::new();
        for (lexeme, dfa, cache) in &mut self.patterns {
            if lexeme.modes.contains(&mode) && lexeme.terminal.is_none_or(|terminal| active.contains(terminal)) {
                let mut state = dfa.start_state_forward(cache, &Input::new("").anchored(Anchored::Yes)).unwrap();
                for (end, &byte) in (at + 1..).zip(&input[at..]) {
                    state = dfa.next_state(cache, state, byte).unwrap();
                    if state.is_dead() {
                        break;
                    } else if dfa.next_eoi_state(cache, state).unwrap().is_match() {
                        matches.push((end, *lexeme));
                    }
                }
            }
        }
        matches.sort_by_key(|&(end, _)| std::cmp::Reverse(end));
        matches
    }

    /// Checks `tokens`. It takes the end of an invalid one on trust, once it agrees that nothing matches.
    fn check(&mut self, input: &[u8], entry: u32, accepts: impl Fn(Terminal) -> bool, tokens: &[Found]) -> bool {
        let (mut at, mut modes, mut tokens) = (0, Vec::new(), tokens.iter());
        while at < input.len() {
            let matches = self.matches(input, at, entry, *modes.last().unwrap_or(&ModeId(0)));
            let is_accepted = |lexeme: &Lexeme| lexeme.terminal.is_none_or(|terminal| accepts(Terminal(terminal.0)));
            let is_contextual =
                |lexeme: &Lexeme| lexeme.terminal.is_some_and(|id| self.lexicon.contextual.contains(id));
            let first = matches.iter().find(|(_, lexeme)| is_accepted(lexeme) || !is_contextual(lexeme));
            let Some(&(end, lexeme)) = first.filter(|(_, lexeme)| is_accepted(lexeme)).or(matches.first()) else {
                let Some((Err(_), span)) = tokens.next() else { return false };
                let is_whole = self.lexicon.byte_input || std::str::from_utf8(&input[span.range()]).is_ok();
                if span.start != at || span.is_empty() || !is_whole {
                    return false;
                }
                at = span.end;
                continue;
            };
            let mut expected = lexeme.terminal.map(|terminal| Ok(Terminal(terminal.0)));
            match lexeme.mode_change {
                Some(ModeChange::Push(_)) if modes.len() == MAX_MODES => expected = Some(Err(LexError::TooDeep)),
                Some(ModeChange::Push(mode)) => modes.push(mode),
                Some(ModeChange::Pop) => _ = modes.pop(),
                Some(ModeChange::Switch(_)) => unreachable!("no random lexeme switches"),
                None => {}
            }
            if expected.is_some_and(|expected| tokens.next() != Some(&(expected, Span::new(at, end)))) {
                return false;
            }
            at = end;
        }
        tokens.next().is_none()
    }
}

fn random_input(rng: &mut Rng) -> String {
    let chars = &CHARS[..rng.usize(2..=CHARS.len())];
    let piece = |_| chars[rng.usize(..chars.len())].repeat(if rng.u32(0..12) == 0 { rng.usize(2..30) } else { 1 });
    (0..24).map(piece).collect()
}

#[test]
fn agrees_with_the_definition_whole_and_in_chunks() {
    let (mut built, mut hashed, mut far, mut decoding) = (0, 0, 0, 0);
    for seed in 0..700 {
        let mut rng = Rng::with_seed(seed);
        let (lines, spec) = random_spec(&mut rng);
        let (tables, problems) = spec.try_build(Limits::default());
        let Some(tables) = tables else {
            assert!(problems.iter().all(|problem| problem.message.contains("empty text")), "{lines}{problems:?}");
            continue;
        };
        let view = tables.view();
        built += 1;
        hashed += u32::from(view.keywords.is_some());
        far += u32::from(view.far.is_some());
        decoding += u32::from(view.decodes);

        let mut reference = Reference::new(&spec.lexicon);
        for _ in 0..6 {
            let (text, entry, accepted) = (random_input(&mut rng), rng.u32(0..2), rng.u64(..));
            let (input, accepts) = (text.as_bytes(), |terminal: Terminal| accepted >> terminal.0 & 1 != 0);
            let whole = tokens(&tables, input, entry, accepts);
            assert!(reference.check(input, entry, accepts, &whole), "seed {seed}\n{lines}{text:?}\n{whole:?}");
            let sparseness = rng.u32(1..30);
            let cuts = (0..=input.len()).filter(|&cut| text.is_char_boundary(cut) && rng.u32(..sparseness) == 0);
            assert_eq!(tokens_in_chunks(&tables, input, entry, cuts, accepts), whole, "seed {seed}\n{lines}{text:?}");
        }
        for terminal in spec.grammar.terminals.ids().filter(|_| spec.lexicon.modes.len() == 1) {
            let Some(text) = tables.example(terminal) else { continue };
            let wanted = Terminal(terminal.0);
            let lexes = |entry| {
                tokens(&tables, &text, entry, |terminal| terminal == wanted) == [(Ok(wanted), Span::new(0, text.len()))]
            };
            assert!(lexes(0) || lexes(1), "seed {seed}\n{lines}{terminal:?} {text:?}");
        }
    }
    assert!(built > 400 && hashed > 50 && far > 50 && decoding > 50, "{built} {hashed} {far} {decoding}");
}
