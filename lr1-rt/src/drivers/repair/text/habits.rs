//! What is usual in one text, to choose between repairs that are otherwise as good.
//!
//! In `if type(x == "a" then`, the `)` fits after `x` and after `"a"`. But elsewhere in the file `type(` has one name and
//! then `)`. So the text's tokens are counted in a few contexts, which makes an interpolated n-gram model, and the repair
//! whose tokens are least surprising is taken.

use alloc::vec::Vec;

use super::super::interner::{Interner, Key};
use crate::base::{Terminal, Token};
use crate::errors::Opener;

/// The contexts of a token, from the widest to the narrowest.
const CONTEXTS: usize = 4;
/// A context counts for as much as all wider ones once it has been seen this often.
const SMOOTHING: u64 = 3;
/// Probabilities are fractions of this.
const CERTAIN: u64 = 1 << 32;
/// The probability of a terminal about which nothing is known.
const UNKNOWN: u64 = CERTAIN / 64;
/// Tokens further than this from their opener have the same context.
const FURTHEST: usize = 8;
const FEWEST_TOKENS: usize = 20;
/// So many of the innermost openers are remembered.
const OPENERS: usize = 32;

pub(super) type Contexts = [[usize; 2]; CONTEXTS];

/// What came before the next token.
#[derive(Clone, Copy, Default)]
pub(super) struct History {
    last: u32,
    /// A hash of the last token's text.
    last_text: u32,
    tokens: u16,
    /// For each depth of the stack, the two counts above as they were at the opener that lies there.
    at_opener: [(u32, u16); OPENERS],
}

impl History {
    /// Adds a token that has been shifted to `depth`.
    pub fn add(&mut self, token: Token, input: &[u8], depth: usize, is_opener: bool) {
        if is_opener {
            self.at_opener[depth % OPENERS] = (self.last_text, self.tokens);
        }
        let text = input.get(token.span.range()).unwrap_or_default().iter().take(16);
        self.last_text = text.fold(0, |hash: u32, &byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
        (self.last, self.tokens) = (token.terminal.0, self.tokens.wrapping_add(1));
    }

    /// The contexts of the next token: the innermost `opener`, then also the last terminal, then also the distance from the
    /// opener, then also the word before that.
    pub fn contexts(&self, opener: Option<Opener>) -> Contexts {
        let (word, tokens) = opener.map_or((0, 0), |opener| self.at_opener[opener.depth % OPENERS]);
        let distance = opener.map_or(0, |_| FURTHEST.min(self.tokens.wrapping_sub(tokens).into()));
        let pair = CONTEXTS * opener.map_or(0, |opener| opener.terminal.0 as usize);
        let place = (self.last as usize).wrapping_mul(FURTHEST + 1).wrapping_add(distance);
        [
            [pair, 0],
            [pair + 1, self.last as usize],
            [pair + 2, place],
            [pair + 3, place ^ word.rotate_left(12) as usize],
        ]
    }
}

/// How often each context has been seen, and each terminal in it.
#[derive(Default)]
pub(super) struct Habits {
    keys: Interner,
    counts: Vec<u32>,
    tokens: usize,
}

impl Habits {
    pub fn learn(&mut self, contexts: Contexts, terminal: Terminal) {
        self.tokens += 1;
        for key in contexts.into_iter().flat_map(|context| keys(context, terminal)) {
            let (number, _) = self.keys.intern(key);
            self.counts.resize(self.counts.len().max(number + 1), 0);
            self.counts[number] += 1;
        }
    }

    /// Whether enough has been seen to tell a habit from an accident.
    pub fn are_known(&self) -> bool {
        self.tokens >= FEWEST_TOKENS
    }

    /// How unlikely `terminal` is here: minus the logarithm of its probability, in 256ths of a bit.
    pub fn surprise(&self, contexts: Contexts, terminal: Terminal) -> u64 {
        let probability = contexts.into_iter().fold(UNKNOWN, |wider, context| {
            let count = |key| self.keys.find(key).map_or(0, |number| u64::from(self.counts[number]));
            let [all, own] = keys(context, terminal).map(count);
            ((own * CERTAIN + SMOOTHING * wider) / (all + SMOOTHING)).max(1)
        });
        // Between two powers of two, a straight line is near enough to the logarithm.
        let bits = probability.ilog2();
        256 * u64::from(CERTAIN.ilog2() + 1 - bits) - (probability << 8 >> bits)
    }
}

/// The keys for a context, and for a terminal in it. No token that is shifted is `INVALID`.
fn keys([first, second]: [usize; 2], terminal: Terminal) -> [Key; 2] {
    [Terminal::INVALID, terminal].map(|terminal| [first, second, terminal.0 as usize])
}
