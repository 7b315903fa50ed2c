//! What a parser needs to try each action of a fork, and to choose between the parses that it finds.

use lr1_rt::internals as rt;

use super::Input;
use super::cells::CellBuf;
use super::pack::Packed;
use crate::base::collections::{BitSet, FastMap};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::table::{Action, Table};

const DEFAULT_MAX_STACKS: usize = 1_000;
/// The runtime takes less than 100 bytes for each.
const DEFAULT_MAX_FOREST: usize = 10_000_000;
/// An error shows this many characters of a production.
const LONGEST_TEXT: usize = 80;

/// An owned [`rt::Forks`].
pub(crate) struct Forks {
    starts: CellBuf,
    actions: CellBuf,
    preferences: CellBuf,
    follow_starts: CellBuf,
    follows: Vec<u8>,
    limits: [u32; 2],
    /// As [`rt::Vocabulary::productions`].
    pub(crate) productions: Vec<String>,
}

impl Forks {
    /// Gives `None` if the parser never forks.
    pub(super) fn new(input: Input<'_>, parser: &Packed) -> Option<Self> {
        let (grammar, settings) = (&input.expanded.grammar, &input.file.settings);
        let deciding = (!parser.forks.is_empty()).then(|| deciding_productions(grammar, input.table))?;
        let mut starts = vec![0];
        for fork in &parser.forks {
            starts.push(starts[starts.len() - 1] + fork.len() as u32);
        }
        let (mut follows, mut known) = (Vec::new(), FastMap::default());
        let follow_start = |&id: &ProductionId| {
            // An error finds its `%message` by the default reductions for `INVALID`, so those have to be made.
            let mut bits = vec![0u8; grammar.terminals.len().div_ceil(8)];
            for terminal in input.analysis.follow[grammar.productions[id].lhs].iter().chain([TerminalId::INVALID]) {
                bits[terminal.0 as usize / 8] |= 1 << (terminal.0 % 8);
            }
            *known.entry(bits).or_insert_with_key(|bits| {
                follows.extend_from_slice(bits);
                (follows.len() - bits.len()) as u32
            })
        };
        let follow_starts: Vec<_> = parser.reductions.iter().map(follow_start).collect();
        let preferences: Vec<_> =
            parser.reductions.iter().map(|&id| grammar.productions[id].preference as u32).collect();
        let text = |&id: &ProductionId| match grammar.productions[id].rhs[..] {
            [Symbol::Nonterminal(_)] if !deciding.contains(id) => String::new(),
            _ => shortened(grammar.production_text(id, None)),
        };
        let limits = [(&settings.max_stacks, DEFAULT_MAX_STACKS), (&settings.max_forest, DEFAULT_MAX_FOREST)];
        Some(Self {
            starts: CellBuf::new(&starts),
            actions: CellBuf::new(&parser.forks.concat()),
            preferences: CellBuf::new(&preferences),
            follow_starts: CellBuf::new(&follow_starts),
            follows,
            limits: limits.map(|(declared, default)| declared.as_ref().map_or(default, |limit| limit.value) as u32),
            productions: parser.reductions.iter().map(text).collect(),
        })
    }

    pub(crate) fn view(&self) -> rt::Forks<'_> {
        rt::Forks {
            starts: self.starts.view(),
            actions: self.actions.view(),
            preferences: self.preferences.view(),
            follow_starts: self.follow_starts.view(),
            follows: &self.follows,
            max_stacks: self.limits[0],
            max_forest: self.limits[1],
        }
    }
}

/// The productions that a fork reduces or that have a `%prefer`. The parser must not bypass them.
pub(super) fn deciding_productions(grammar: &Grammar, table: &Table) -> BitSet<ProductionId> {
    let mut deciding = BitSet::new(grammar.productions.len());
    if table.has_forks() {
        let forked = table.rows.iter().flat_map(|row| row.forks.iter().flat_map(|&terminal| row.actions(terminal)));
        let reduced = forked.filter_map(|action| if let Action::Reduce(id) = action { Some(id) } else { None });
        for id in reduced.chain(grammar.productions.ids().filter(|&id| grammar.productions[id].preference != 0)) {
            deciding.insert(id);
        }
    }
    deciding
}

fn shortened(text: String) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
