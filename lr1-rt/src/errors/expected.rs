//! Sets of terminals, and the expected ones by name.

use crate::base::Terminal;
use crate::tables::Names;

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
        self.bits.get_mut(terminal.0 as usize / 8).into_iter().for_each(|byte| *byte |= 1 << (terminal.0 % 8));
    }

    pub(crate) fn remove(&mut self, terminal: Terminal) {
        self.bits[terminal.0 as usize / 8] &= !(1 << (terminal.0 % 8));
    }

    pub(crate) fn contains(&self, terminal: Terminal) -> bool {
        self.bits.get(terminal.0 as usize / 8).is_some_and(|byte| byte >> (terminal.0 % 8) & 1 != 0)
    }

    pub(crate) fn into_names(self, names: &'static Names<'static>) -> Expected {
        Expected { set: self, names, passed: 0 }
    }

    /// The terminals in the grammar's order, and `$` last.
    pub fn iter(&self) -> impl Iterator<Item = Terminal> {
        let mut passed = 0;
        core::iter::from_fn(move || self.next_after(&mut passed))
    }

    /// Goes through the terminals from 1 up, and wraps round to 0, which is `$`.
    #[inline(never)]
    fn next_after(&self, passed: &mut u32) -> Option<Terminal> {
        let count = self.bits.len() as u32 * 8;
        while *passed < count {
            *passed += 1;
            let terminal = Terminal(*passed % count);
            if self.contains(terminal) {
                return Some(terminal);
            }
        }
        None
    }
}

/// The names of the terminals that may come next, in the grammar's order: `NUM`, `"+"` with its quotes,
/// and last `$` for the end of input.
///
#[doc = example!()]
/// let error = parser::parse_sum("1 2").unwrap_err();
/// assert_eq!(error.expected().collect::<Vec<_>>(), [r#""+""#, "$"]);
/// ```
#[derive(Clone)]
pub struct Expected {
    set: TerminalSet,
    names: &'static Names<'static>,
    passed: u32,
}

impl Iterator for Expected {
    type Item = &'static str;

    fn next(&mut self) -> Option<Self::Item> {
        self.set.next_after(&mut self.passed).map(|terminal| self.names.name(terminal))
    }
}

impl core::fmt::Debug for Expected {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
