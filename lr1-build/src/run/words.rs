//! An input that is written as terminal names.

use std::collections::HashMap;

use lr1_rt::Span;
use lr1_rt::internals as rt;

use crate::grammar::settings::Dialect;
use crate::grammar::{Grammar, TerminalId};

/// The terminals by their names, and the literals by their bare texts.
pub(super) struct Dictionary<'g> {
    by_word: HashMap<&'g [u8], TerminalId>,
    /// The most bytes of a terminal that may run on into the next, as in a textbook's `id+id`; or 0.
    longest_unspaced: usize,
}

impl<'g> Dictionary<'g> {
    pub(super) fn new(grammar: &'g Grammar, dialect: Dialect) -> Self {
        let terminals = || grammar.input_terminals().map(|id| (id, &grammar.terminals[id]));
        let literals = terminals().filter_map(|(id, terminal)| Some((terminal.literal.as_ref()?.as_bytes(), id)));
        let by_word: HashMap<_, _> =
            literals.chain(terminals().map(|(id, terminal)| (terminal.name.as_bytes(), id))).collect();
        let longest = by_word.keys().map(|word| word.len()).max().filter(|_| dialect == Dialect::Bnf);
        Self { by_word, longest_unspaced: longest.unwrap_or(0) }
    }

    pub(super) fn read<'a>(&'a self, input: &'a [u8]) -> Words<'a> {
        Words {
            input,
            offset: input.len() - input.strip_prefix("\u{feff}".as_bytes()).unwrap_or(input).len(),
            dictionary: self,
        }
    }
}

/// Terminal names between white space.
pub(super) struct Words<'a> {
    input: &'a [u8],
    offset: usize,
    dictionary: &'a Dictionary<'a>,
}

impl Words<'_> {
    pub(super) fn next_token(&mut self) -> rt::Token {
        let rest = self.input[self.offset..].trim_ascii_start();
        let start = self.input.len() - rest.len();
        let Dictionary { by_word, longest_unspaced } = self.dictionary;
        let unspaced =
            (1..=*longest_unspaced).rev().find_map(|len| rest.get(..len).filter(|start| by_word.contains_key(start)));
        let word = unspaced.or_else(|| rest.split(u8::is_ascii_whitespace).next()).unwrap_or(rest);
        // A literal that holds a space is written with its quotes.
        let quoted = || {
            let ends = rest.iter().enumerate().take(256).skip(1).filter(|(_, byte)| **byte == b'"');
            ends.map(|(end, _)| &rest[..=end]).find(|quoted| by_word.contains_key(quoted))
        };
        let word = if word.starts_with(b"\"") && !by_word.contains_key(word) { quoted().unwrap_or(word) } else { word };
        let terminal = match by_word.get(word) {
            _ if word.is_empty() => TerminalId::END,
            known => known.copied().unwrap_or(TerminalId::INVALID),
        };
        self.offset = start + word.len();
        rt::Token { terminal: rt::Terminal(terminal.0), span: Span::new(start, self.offset) }
    }
}
