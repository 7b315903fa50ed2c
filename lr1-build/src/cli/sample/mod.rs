//! `lr1 sample` makes random sentences that the parser accepts.
//!
//! Deriving from the grammar alone would not do. Precedence and resolved conflicts make a parser reject some sentences
//! of its grammar, such as `1 < 2 < 3` under `%nonassoc "<"`, and parse others differently. So each derivation follows
//! the parse table, and is the very parse that the parser would make.
//!
//! | module | job |
//! | --- | --- |
//! | [`transitions`] | lists, for a nonterminal in a state, the productions that the table allows there |
//! | [`paths`] | finds a path from the root of a tree down to a given production |
//! | [`mod@derive`] | derives a sentence around such a path |
//! | [`cover`] | repeats that until every production has been used |
//! | [`spell`] | turns the terminals into text |
//! | [`lines`] | writes the line breaks and the indentation that layout tokens stand for |

mod command;
mod cover;
mod derive;
mod lines;
mod paths;
mod spell;
mod transitions;

use fastrand::Rng;

pub(super) use self::command::Args;
use self::transitions::Transitions;

use self::paths::Paths;
use crate::base::collections::BitSet;
use crate::grammar::analysis::Analysis;
use crate::grammar::{EntryId, Grammar, ProductionId, TerminalId};
use crate::lr::table::Table;

/// How many derivations are tried for one sentence.
const MAX_ATTEMPTS: usize = 200;
/// How far the path to a random sentence's target production may stray from the shortest: see [`Paths::to`].
const TARGET_RANDOMNESS: usize = 4;

struct Sentence {
    terminals: Vec<TerminalId>,
    /// The parser's reductions, in order.
    right_parse: Vec<ProductionId>,
}

struct Sampler<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    entry: EntryId,
    transitions: Transitions<'a>,
    paths: Paths,
    rng: Rng,
    /// The productions that some sentence has used. The others are preferred.
    used: BitSet<ProductionId>,
}

impl<'a> Sampler<'a> {
    fn new(grammar: &'a Grammar, analysis: &'a Analysis, table: &'a Table, entry: EntryId, seed: u64) -> Self {
        let (transitions, used) = (Transitions::new(grammar, table, entry), BitSet::new(grammar.productions.len()));
        Self {
            grammar,
            analysis,
            entry,
            paths: Paths::new(grammar, &transitions),
            transitions,
            rng: Rng::with_seed(seed),
            used,
        }
    }

    /// Makes a sentence for which `is_acceptable` is true. It has at most `max_len` tokens, unless none so short is
    /// found.
    fn random(&mut self, max_len: usize, is_acceptable: &mut impl FnMut(&Sentence) -> bool) -> Option<Sentence> {
        let shortest = self.transitions.shortest()?;
        for attempt in 0..MAX_ATTEMPTS {
            // Steering towards a random production reaches the deep rules of a grammar, which chance alone seldom does.
            let target = ProductionId(self.rng.u32(..self.grammar.productions.len() as u32));
            let path = self.paths.to(target, TARGET_RANDOMNESS, &self.transitions, &mut self.rng).unwrap_or_default();
            let room = max_len.saturating_sub(shortest);
            let (path, room) = match room.checked_sub(paths::added_tokens(&path, &self.transitions)) {
                Some(rest) if attempt < MAX_ATTEMPTS / 4 => (path, rest),
                _ => (Vec::new(), room),
            };
            let extra_tokens = self.rng.usize(..=room);
            let may_be_long = attempt >= MAX_ATTEMPTS / 2 || shortest > max_len;
            if let Some(sentence) = self.derive(&path, extra_tokens)
                && (sentence.terminals.len() <= max_len || may_be_long)
                && is_acceptable(&sentence)
            {
                self.record(&sentence);
                return Some(sentence);
            }
        }
        None
    }

    fn record(&mut self, sentence: &Sentence) {
        for &production in &sentence.right_parse {
            self.used.insert(production);
        }
    }
}

#[cfg(test)]
mod tests;
