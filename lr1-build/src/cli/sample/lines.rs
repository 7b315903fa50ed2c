//! A text that is being written, with the line breaks and the indentation that layout tokens stand for.

use std::collections::VecDeque;

use crate::grammar::lexicon::Layout;
use crate::grammar::{Grammar, TerminalId};

pub(super) struct Lines<'a> {
    grammar: &'a Grammar,
    layout: Option<&'a Layout>,
    pub(super) text: Vec<u8>,
    open_blocks: usize,
    /// The words that end the here-documents whose bodies are still to come.
    heredocs: VecDeque<Vec<u8>>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(grammar: &'a Grammar, layout: Option<&'a Layout>) -> Self {
        Self { grammar, layout, text: Vec::new(), open_blocks: 0, heredocs: VecDeque::new() }
    }

    fn is_at_line_start(&self) -> bool {
        self.text.last().is_none_or(|&byte| byte == b'\n')
    }

    pub(super) fn start_line(&mut self) {
        self.text.extend((!self.is_at_line_start()).then_some(b'\n'));
    }

    /// Writes what stands between two tokens, unless that would indent a line.
    pub(super) fn separate(&mut self, separator: &[u8]) {
        if self.layout.is_none() || !self.is_at_line_start() {
            self.text.extend(separator);
        }
    }

    /// Writes a token that has a pattern.
    pub(super) fn write(&mut self, terminal: TerminalId, text: &[u8]) {
        if self.is_at_line_start() {
            self.text.extend(b"    ".repeat(self.open_blocks));
        }
        self.text.extend(text);
        if self.layout.and_then(|layout| layout.heredoc.as_ref()).is_some_and(|it| it.openers.contains(terminal)) {
            let word = text.iter().skip_while(|byte| b"<-~ \t".contains(byte));
            self.heredocs.push_back(word.filter(|byte| !b"\"'`\\".contains(byte)).copied().collect());
        }
    }

    /// Writes `terminal` if it is a token of the layout, and says whether it is.
    pub(super) fn write_layout(&mut self, terminal: TerminalId) -> bool {
        let Some(layout) = self.layout else { return false };
        match layout.indent {
            Some([_, indent, _]) if terminal == indent => self.open_blocks += 1,
            Some([.., dedent]) if terminal == dedent => self.open_blocks = self.open_blocks.saturating_sub(1),
            _ if layout.makes(self.grammar, terminal) => self.start_line(),
            _ if layout.heredoc.as_ref().is_some_and(|heredoc| heredoc.body == terminal) => {
                self.start_line();
                let word = self.heredocs.pop_front().unwrap_or_default();
                self.text.extend([&b"some text\n"[..], &word, b"\n"].concat());
            }
            _ => return false,
        }
        true
    }
}
