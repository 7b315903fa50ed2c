//! Warns where the longest match splits a text as its author cannot have meant, and shows the look-ahead that cures it.

use std::cell::LazyCell;

use regex_syntax::escape;

use super::dfa::{DEAD, StateId};
use super::priority::Winners;
use super::texts::ShortestTexts;
use crate::base::diagnostics::{Problem, Problems};
use crate::grammar::analysis::Analysis;
use crate::grammar::lexicon::{Lexeme, LexemeId, Lexicon};
use crate::grammar::{Grammar, Symbol, TerminalId};

/// One cause often touches many literals, so only so many are shown.
const MOST_LABELS: usize = 5;

pub(super) struct Splits<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) lexicon: &'a Lexicon,
    pub(super) texts: &'a ShortestTexts<'a>,
    pub(super) winners: &'a Winners,
}

impl Splits<'_> {
    /// `starts` has the lexemes of each start of the automaton.
    pub(super) fn warn(&self, starts: &[Vec<LexemeId>], problems: &mut Problems) {
        let analysis = LazyCell::new(|| Analysis::new(self.grammar));
        let (mut is_seen, mut keywords) = (vec![false; self.lexicon.lexemes.len()], Vec::new());
        for (lexemes, &start) in starts.iter().zip(&self.texts.dfa.starts) {
            for &id in lexemes.iter().filter(|id| !std::mem::replace(&mut is_seen[id.0 as usize], true)) {
                let literal = &self.lexicon.lexemes[id];
                let (text, Some(terminal)) = (&literal.pattern.text, literal.terminal) else { continue };
                if literal.pattern.is_regex || literal.is_conditional() || !text.is_ascii() {
                    continue;
                } else if !text.ends_with(|c: char| c.is_ascii_alphabetic()) {
                    self.takes_start_of_sign(start, literal).into_iter().for_each(|problem| problems.push(problem));
                } else if self.ends_inside_word(start, text)
                    || self.has_only_contextual_rivals(start, text) && self.word_may_follow(terminal, &analysis)
                {
                    keywords.push(literal);
                }
            }
        }
        takes_start_of_word(&keywords).into_iter().for_each(|problem| problems.push(problem));
    }

    fn after(&self, state: StateId, text: &str) -> StateId {
        text.bytes().fold(state, |state, byte| self.texts.dfa.row(state)[self.texts.alphabet.class(byte.into())])
    }

    /// The tokens that match `text` and then one more letter like its last.
    fn with_another_letter(&self, start: StateId, text: &str) -> impl Iterator<Item = TerminalId> {
        let longer = self.after(self.after(start, text), &text[text.len() - 1..]);
        self.texts.dfa.matches[longer].iter().filter_map(|&id| self.lexicon.lexemes[id].terminal)
    }

    /// Whether `text` has several words, of which a name could go on with the last, as in `not in` and `not inner`.
    fn ends_inside_word(&self, start: StateId, text: &str) -> bool {
        text.rsplit_once(' ').is_some_and(|(_, last)| {
            self.with_another_letter(start, text).count() == 0 && self.with_another_letter(start, last).count() > 0
        })
    }

    /// Whether longer words are tokens only where the parser accepts them.
    fn has_only_contextual_rivals(&self, start: StateId, text: &str) -> bool {
        let mut longer = self.with_another_letter(start, text).peekable();
        longer.peek().is_some() && longer.all(|terminal| self.lexicon.contextual.contains(terminal))
    }

    fn word_may_follow(&self, terminal: TerminalId, analysis: &Analysis) -> bool {
        let mut next = self.grammar.terminal_set();
        for production in self.grammar.productions.iter() {
            for (index, _) in production.rhs.iter().enumerate().filter(|&(_, it)| *it == Symbol::Terminal(terminal)) {
                if analysis.add_first(&production.rhs[index + 1..], &mut next) {
                    next.union_with(&analysis.follow[production.lhs]);
                }
            }
        }
        let is_word = |literal: &String| literal.starts_with(char::is_alphabetic);
        next.iter()
            .any(|id| self.lexicon.contextual.contains(id) || self.grammar.terminals[id].literal.iter().any(is_word))
    }

    /// The warning for a number, then `sign`, where another regex takes the number with the start of the sign. So `1..2`
    /// starts with the float `1.`.
    fn takes_start_of_sign(&self, start: StateId, sign: &Lexeme) -> Option<Problem> {
        let (text, number) = (&sign.pattern.text, self.after(start, "1"));
        let regex_at =
            |state| self.winners[state].first().map(|&id| &self.lexicon.lexemes[id]).filter(|it| it.pattern.is_regex);
        let (whole, (first, rest)) =
            (regex_at(number)?, text.split_at_checked(1).filter(|(_, rest)| !rest.is_empty())?);
        let longer =
            regex_at(self.after(number, first)).filter(|it| it.terminal != whole.terminal && !it.is_conditional())?;
        let name = &self.grammar.terminals[longer.terminal?].name;
        (self.after(number, text) == DEAD).then(|| {
            Problem::warning(format!("in `1{text}`, {name} takes the first character of `{text}`"))
                .label(longer.pattern.at, format!("this matches `1{first}`"))
                .label(sign.pattern.at, "so this cannot follow a number directly")
                .help(format!(
                    r#"say what must not follow, as in `r"[0-9]+{}([0-9]+|(?!{}))"`"#,
                    escape(first),
                    escape(rest)
                ))
        })
    }
}

fn takes_start_of_word(keywords: &[&Lexeme]) -> Option<Problem> {
    let pattern = &keywords.first()?.pattern;
    let (text, case) = (&pattern.text, if pattern.ignore_case { "i" } else { "" });
    let labels: Vec<_> = keywords.iter().take(MOST_LABELS).map(|keyword| (keyword.pattern.at, "")).collect();
    let problem = Problem::warning(format!("the keyword `{text}` can take the start of a word")).labels(&labels);
    let problem = problem.note(format!("`{text}name` may be read as `{text}` and then `name`"));
    Some(problem.help(format!(r#"make it end where a word does: `%token {text:?} = r"{}\b"{case};`"#, escape(text))))
}
