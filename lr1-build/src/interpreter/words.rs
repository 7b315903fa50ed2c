//! An input that is written as terminal names.

use std::collections::HashMap;

use lr1_rt::Span;
use lr1_rt::format1 as rt;

use crate::grammar::{Grammar, TerminalId};

/// The terminals by their names, and the literals by their bare texts.
pub(super) struct Dictionary<'g>(HashMap<&'g [u8], TerminalId>);

impl<'g> Dictionary<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let terminals = || grammar.terminals.enumerate().skip(2).filter(|(id, _)| Some(*id) != grammar.error);
        let literals = terminals().filter_map(|(id, terminal)| Some((terminal.literal.as_ref()?.as_bytes(), id)));
        Self(literals.chain(terminals().map(|(id, terminal)| (terminal.name.as_bytes(), id))).collect())
    }

    pub(super) fn read<'a>(&'a self, input: &'a [u8]) -> Words<'a> {
        Words { input, offset: 0, by_word: &self.0 }
    }
}

/// Terminal names between white space.
#[derive(Clone)]
pub(super) struct Words<'a> {
    input: &'a [u8],
    offset: usize,
    by_word: &'a HashMap<&'a [u8], TerminalId>,
}

impl rt::Tokens<String> for Words<'_> {
    type Payload = ();

    fn next(&mut self, _: impl FnMut(rt::Terminal) -> bool) -> (rt::Token, ()) {
        let rest = self.input[self.offset..].trim_ascii_start();
        let start = self.input.len() - rest.len();
        let word = rest.split(u8::is_ascii_whitespace).next().unwrap_or(rest);
        // A literal that holds a space is written with its quotes.
        let quoted = || {
            let ends = rest.iter().enumerate().take(256).skip(1).filter(|(_, byte)| **byte == b'"');
            ends.map(|(end, _)| &rest[..=end]).find(|quoted| self.by_word.contains_key(quoted))
        };
        let word =
            if word.starts_with(b"\"") && !self.by_word.contains_key(word) { quoted().unwrap_or(word) } else { word };
        let terminal = match self.by_word.get(word) {
            _ if word.is_empty() => TerminalId::END,
            known => known.copied().unwrap_or(TerminalId::INVALID),
        };
        self.offset = start + word.len();
        (rt::Token { terminal: rt::Terminal(terminal.0), span: Span::new(start, self.offset) }, ())
    }

    fn fault(&mut self) -> rt::Fault<String> {
        rt::Fault::NoMatch
    }
}
