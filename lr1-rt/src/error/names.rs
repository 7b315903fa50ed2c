//! What errors call the terminals, and sets of them.

use crate::token::Terminal;

/// The words of a grammar's error messages.
#[derive(Debug, PartialEq, Eq)]
pub struct Names {
    /// Each terminal as in the grammar.
    pub terminals: &'static [&'static str],
    /// The terminal `error`, which no input holds.
    pub error: Option<Terminal>,
}

impl Names {
    pub(crate) fn name(&self, terminal: Terminal) -> &'static str {
        self.terminals[terminal.0 as usize]
    }

    /// The terminal in a sentence.
    pub(crate) fn phrase(&self, terminal: Terminal) -> &'static str {
        if terminal == Terminal::END { "end of input" } else { self.name(terminal) }
    }
}

/// The most terminals of a grammar without `alloc`: an error holds its set in place.
pub const MAX_TERMINALS_WITHOUT_ALLOC: usize = 256;

/// A set of terminals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TerminalSet {
    #[cfg(feature = "alloc")]
    bits: alloc::vec::Vec<u8>,
    #[cfg(not(feature = "alloc"))]
    bits: [u8; MAX_TERMINALS_WITHOUT_ALLOC / 8],
}

impl TerminalSet {
    /// The empty set, with room for `count` terminals.
    pub(crate) fn new(count: u32) -> Self {
        #[cfg(feature = "alloc")]
        return Self { bits: alloc::vec![0; count.div_ceil(8) as usize] };
        #[cfg(not(feature = "alloc"))]
        {
            debug_assert!(count as usize <= MAX_TERMINALS_WITHOUT_ALLOC);
            Self::default()
        }
    }

    pub(crate) fn insert(&mut self, terminal: Terminal) {
        self.bits[terminal.0 as usize / 8] |= 1 << (terminal.0 % 8);
    }

    pub(crate) fn contains(&self, terminal: Terminal) -> bool {
        self.bits.get(terminal.0 as usize / 8).is_some_and(|byte| byte >> (terminal.0 % 8) & 1 != 0)
    }

    /// The terminals in the grammar's order, and `$` last.
    pub fn iter(&self) -> impl Iterator<Item = Terminal> + Clone {
        (1..self.bits.len() as u32 * 8).chain([0]).map(Terminal).filter(|&terminal| self.contains(terminal))
    }
}
