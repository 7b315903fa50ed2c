//! Writes a sentence as terminal names, or as text for the grammar's lexer.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::lines::Lines;
use crate::compile::lexer::LexerTables;
use crate::grammar::lexicon::{Lexeme, Lexicon, ModeChange, ModeId};
use crate::grammar::{Grammar, TerminalId};
use crate::run::{Event, Interpreter};

/// How often a sentence is spelled with random texts before the shortest ones are used.
const VARIED_ATTEMPTS: usize = 4;
/// A repetition in a regex is repeated at most this many times more than its minimum.
const MAX_EXTRA_REPEATS: u32 = 4;

/// Writes the terminals as `lr1 parse --tokens` reads them. A literal is written without its quotes, unless it could
/// then be misread, as one with a space in it could.
pub(super) fn names(grammar: &Grammar, terminals: &[TerminalId]) -> String {
    let is_clear = |text: &&str| {
        !text.is_empty()
            && !text.contains(|c: char| c.is_whitespace() || c.is_control() || c == '"')
            && grammar.terminals.iter().all(|other| other.name != *text)
    };
    let name = |&id: &TerminalId| {
        let terminal = &grammar.terminals[id];
        terminal
            .literal
            .as_deref()
            .filter(|_| terminal.name.starts_with('"'))
            .filter(is_clear)
            .unwrap_or(&terminal.name)
    };
    terminals.iter().map(name).collect::<Vec<_>>().join(" ")
}

/// Finds text that the grammar's own lexer splits into given terminals.
pub(super) struct Speller<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    lexer: &'a LexerTables,
    interpreter: Interpreter<'a>,
    /// Each lexeme with its regex, if it has one that stands alone, without fragments.
    lexemes: Vec<(&'a Lexeme, Option<Hir>)>,
    rng: Rng,
}

impl<'a> Speller<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        lexicon: &'a Lexicon,
        lexer: &'a LexerTables,
        interpreter: Interpreter<'a>,
        seed: u64,
    ) -> Self {
        let regex =
            |lexeme: &Lexeme| lexeme.pattern.is_regex.then(|| regex_syntax::parse(&lexeme.pattern.text).ok())?;
        let lexemes = lexicon.lexemes.iter().map(|lexeme| (lexeme, regex(lexeme))).collect();
        Self { grammar, lexicon, lexer, interpreter, lexemes, rng: Rng::with_seed(seed) }
    }

    /// Gives text that is lexed as `terminals`. Gives `None` if in every attempt the tokens run together or turn into
    /// others.
    pub(super) fn text(&mut self, terminals: &[TerminalId]) -> Option<Vec<u8>> {
        (0..=VARIED_ATTEMPTS).find_map(|attempt| {
            let text = self.spell(terminals, attempt < VARIED_ATTEMPTS)?;
            let run = self.interpreter.run(&text, false);
            let shifted =
                run.events.iter().filter_map(|event| if let Event::Shift(id, _) = event { Some(id) } else { None });
            (run.error.is_none() && shifted.eq(terminals)).then_some(text)
        })
    }

    fn spell(&mut self, terminals: &[TerminalId], is_varied: bool) -> Option<Vec<u8>> {
        const MAIN: ModeId = ModeId(0);
        let (mut lines, mut modes) = (Lines::new(self.grammar, self.lexicon.layout.as_ref()), Vec::new());
        let separator = self.lexer.separator().unwrap_or_default();
        let is_main_skip = |lexeme: &&Lexeme| lexeme.terminal.is_none() && lexeme.modes.contains(&MAIN);
        let main_skips: Vec<_> = self.lexicon.lexemes.iter().filter(is_main_skip).collect();
        let mut is_joined = true;
        for &terminal in terminals {
            if lines.write_layout(terminal) {
                continue;
            }
            let mode = modes.last().copied().unwrap_or(MAIN);
            let is_candidate =
                |(lexeme, _): &&(&Lexeme, _)| lexeme.terminal == Some(terminal) && lexeme.modes.contains(&mode);
            let (lexeme, regex) = self.rng.choice(self.lexemes.iter().filter(is_candidate).collect::<Vec<_>>())?;
            let mut text = Vec::new();
            match regex {
                Some(regex) if is_varied => write_match(regex, &mut self.rng, &mut text)?,
                _ if lexeme.pattern.is_regex => text.extend(self.lexer.example(terminal)?),
                _ => text.extend(lexeme.pattern.text.bytes()),
            }
            let pattern = if lexeme.pattern.is_regex { &*lexeme.pattern.text } else { "" };
            if pattern.starts_with('^') || lexeme.anchor.is_some() {
                lines.start_line();
            } else if !is_joined && main_skips.iter().any(|skip| skip.modes.contains(&mode)) {
                lines.separate(&separator);
            }
            lines.write(terminal, &text);
            if pattern.ends_with('$') && !pattern.ends_with(r"\$") {
                lines.start_line();
            }
            // What a look-ahead asks for may be the next token, or a space.
            is_joined = pattern.contains("(?=") && is_varied && self.rng.bool();
            match lexeme.mode_change {
                Some(ModeChange::Push(next)) => modes.push(next),
                Some(ModeChange::Pop) => _ = modes.pop(),
                Some(ModeChange::Switch(next)) => _ = (modes.pop(), modes.push(next)),
                None => {}
            }
        }
        Some(lines.text)
    }
}

/// Appends a random text that `regex` matches, in printable ASCII where it can be.
fn write_match(regex: &Hir, rng: &mut Rng, text: &mut Vec<u8>) -> Option<()> {
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.extend(&literal.0),
        HirKind::Class(class) => {
            let ranges: Vec<_> = match class {
                Class::Unicode(class) => class.iter().map(|range| range.start()..=range.end()).collect(),
                Class::Bytes(class) => class.iter().map(|range| range.start().into()..=range.end().into()).collect(),
            };
            let printable = ranges.iter().flat_map(|range| *range.start().max(&' ')..=*range.end().min(&'~'));
            let character = rng.choice(printable.collect::<Vec<_>>()).or(Some(*ranges.first()?.start()))?;
            text.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
        HirKind::Repetition(repetition) => {
            // Fewer repeats are likelier, so that repetitions within repetitions stay short.
            let extra = (0..MAX_EXTRA_REPEATS).take_while(|_| rng.bool()).count() as u32;
            for _ in 0..repetition.min.saturating_add(extra).min(repetition.max.unwrap_or(u32::MAX)) {
                write_match(&repetition.sub, rng, text)?;
            }
        }
        HirKind::Capture(capture) => write_match(&capture.sub, rng, text)?,
        HirKind::Concat(parts) => parts.iter().try_for_each(|part| write_match(part, rng, text))?,
        HirKind::Alternation(choices) => write_match(rng.choice(choices)?, rng, text)?,
    }
    Some(())
}
