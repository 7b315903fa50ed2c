//! The minimal automaton as cells and columns. The format is described beside its reader, in lr1-rt.

use std::collections::HashMap;

use lr1_rt::internals::{ByteSet, Exit, LexTable, Run};

use super::alphabet::Alphabet;
use super::dfa::{DEAD, Dfa, StateId};
use super::outcomes::{NO_MATCH, Outcomes};
use crate::base::collections::{Id, IdVec};
use crate::compile::cells::CellBuf;

/// With more starts than this, none gets a cell for each first byte.
const MAX_DIRECT_STARTS: usize = 16;
/// A back-up shorter than this is never worth remembering.
const MIN_FAR: u32 = 16;

/// The parts of a [`LexTable`] that come from the automaton.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) start_states: CellBuf,
    pub(super) firsts: CellBuf,
    pub(super) columns: CellBuf,
    pub(super) rows: CellBuf,
    pub(super) decodes: bool,
    pub(super) wide_starts: CellBuf,
    pub(super) wide_columns: CellBuf,
    pub(super) runs: Vec<Run>,
    pub(super) first_plain: u32,
    pub(super) has_blanks: bool,
    pub(super) far: Option<u32>,
}

impl Layout {
    pub(super) fn new(dfa: &Dfa<u32>, alphabet: &Alphabet, outcomes: &Outcomes<'_>) -> Self {
        let steps = Steps::new(dfa, alphabet);
        let count = outcomes.count();
        let (blank, decode, first_state) = (2 * count, 2 * count + 1, 2 * count + 2);

        let loops = steps.best_loops();
        let has_row = |state: StateId| dfa.row(state).iter().any(|&next| next != DEAD) || dfa.starts.contains(&state);
        let mut order: Vec<_> = loops.iter().map(|&(state, _)| state).collect();
        order.extend(dfa.matches.ids().filter(|&state| has_row(state) && loops.iter().all(|run| run.0 != state)));

        // Column 0 leads nowhere, and so is also that of the bytes which no pattern has.
        let mut distinct: Vec<Vec<u32>> = Vec::new();
        let mut known = HashMap::new();
        let mut column = |targets: Vec<u32>| {
            *known.entry(targets).or_insert_with_key(|targets| {
                distinct.push(targets.clone());
                distinct.len() as u32 - 1
            })
        };
        column(vec![DEAD.0; order.len()]);
        let targets = |class: usize| {
            order.iter().map(|&state| dfa.next[state.index() * dfa.classes + class].0).collect::<Vec<_>>()
        };
        let high: Vec<_> =
            order.iter().map(|&state| steps.after_byte(state, 0x80).map_or(u32::MAX, |next| next.0)).collect();
        let decodes = high.contains(&u32::MAX);
        let is_needed = |class: usize| decodes || !steps.wide.contains(&class);
        let of_class: Vec<_> =
            (0..dfa.classes).map(|class| if is_needed(class) { column(targets(class)) } else { 0 }).collect();
        let high = column(high);
        let mut columns: Vec<_> = steps.classes.iter().map(|&class| of_class[class]).collect();
        columns.resize(256, high);
        let wide = alphabet.intervals.iter().filter(|&&(start, _)| decodes && start >= 0x80);
        let mut wide: Vec<_> = wide.map(|&(start, class)| (start, of_class[class])).collect();
        wide.dedup_by_key(|(_, column)| *column);
        let (wide_starts, wide_columns): (Vec<_>, Vec<_>) = wide.into_iter().unzip();

        let row_cell = |index: usize| first_state + (index * distinct.len()) as u32;
        let mut cells = dfa.matches.clone();
        for (index, &state) in order.iter().enumerate() {
            cells[state] = row_cell(index);
        }
        let mut rows = Vec::with_capacity(order.len() * distinct.len());
        for (index, &state) in order.iter().enumerate() {
            for targets in &distinct {
                rows.push(match targets[index] {
                    u32::MAX => decode,
                    0 => count + dfa.matches[state],
                    next => cells[StateId(next)],
                });
            }
        }

        let mut firsts = Vec::new();
        if dfa.starts.len() <= MAX_DIRECT_STARTS {
            for &start in &dfa.starts {
                let row = &rows[(cells[start] - first_state) as usize..];
                for byte in 0..=0xff {
                    let is_blank = steps.is_blank(start, byte, outcomes);
                    firsts.push(if is_blank { blank } else { row[columns[usize::from(byte)] as usize] });
                }
            }
        }

        let runs = loops.iter().map(|(state, ranges)| {
            let row = &rows[(cells[*state] - first_state) as usize..];
            let leaving = (0..=0xff).filter(|byte| !ranges.iter().any(|(first, last)| first <= byte && byte <= last));
            let leaving = leaving.map(|byte| (byte, row[columns[usize::from(byte)] as usize])).collect::<Vec<_>>();
            let exit = match dfa.matches[*state] {
                NO_MATCH => {
                    leaving.iter().find(|way| way.1 < count).map_or(Exit::Unknown, |way| Exit::Closes(way.0, way.1))
                }
                outcome if leaving.iter().all(|way| way.1 == count + outcome) => Exit::Ends(outcome),
                outcome => Exit::MayEnd(outcome),
            };
            Run { state: cells[*state], bytes: ByteSet::new(ranges), exit }
        });
        Self {
            start_states: CellBuf::new(&dfa.starts.iter().map(|&start| cells[start]).collect::<Vec<_>>()),
            firsts: CellBuf::new(&firsts),
            columns: CellBuf::new(&columns),
            rows: CellBuf::padded(&rows),
            decodes,
            wide_starts: CellBuf::new(&wide_starts),
            wide_columns: CellBuf::new(&wide_columns),
            runs: runs.collect::<Vec<_>>(),
            first_plain: row_cell(loops.len()),
            has_blanks: firsts.contains(&blank),
            far: can_overshoot(dfa).then(|| steps.depths.iter().fold(MIN_FAR, |far, &depth| far.max(depth))),
        }
    }
}

/// The automaton as one that reads bytes.
struct Steps<'a> {
    dfa: &'a Dfa<u32>,
    /// The class of each byte that is a unit.
    classes: Vec<usize>,
    /// The classes of the characters that take several bytes.
    wide: std::ops::Range<usize>,
    /// The fewest steps from a start to each state.
    depths: IdVec<StateId, u32>,
}

impl<'a> Steps<'a> {
    fn new(dfa: &'a Dfa<u32>, alphabet: &Alphabet) -> Self {
        let classes =
            (0..if alphabet.bytes { 0x100 } else { 0x80 }).map(|byte| alphabet.class(byte)).collect::<Vec<_>>();
        let first_wide = if alphabet.bytes { alphabet.len } else { alphabet.class(0x80) };
        let mut depths: IdVec<StateId, u32> = vec![u32::MAX; dfa.matches.len()].into();
        for &start in dfa.starts.iter().chain([&DEAD]) {
            depths[start] = 0;
        }
        for state in dfa.matches.ids() {
            for &next in dfa.row(state) {
                if depths[next] == u32::MAX {
                    depths[next] = depths[state] + 1;
                }
            }
        }
        Self { dfa, classes, wide: first_wide..alphabet.len, depths }
    }

    /// `None` if the byte starts a character that must be decoded. That is needless where all such
    /// characters lead to one state, which loops on them and so on the bytes after the first.
    fn after_byte(&self, state: StateId, byte: u8) -> Option<StateId> {
        if let Some(&class) = self.classes.get(usize::from(byte)) {
            return Some(self.dfa.row(state)[class]);
        }
        let next = self.dfa.row(state)[self.wide.start];
        let all_lead_there = |from| self.dfa.row(from)[self.wide.clone()].iter().all(|&other| other == next);
        (all_lead_there(state) && all_lead_there(next)).then_some(next)
    }

    /// The states whose loops are most worth a run: near a start, and with many bytes.
    fn best_loops(&self) -> Vec<(StateId, Vec<(u8, u8)>)> {
        let mut loops = Vec::new();
        for state in self.dfa.matches.ids().filter(|&state| state != DEAD && self.dfa.row(state).contains(&state)) {
            let stays = |byte| self.after_byte(state, byte) == Some(state);
            let takes_high = (0x80..=0xff).all(stays);
            let ranges = ranges(|byte| if byte < 0x80 { stays(byte) } else { takes_high });
            let size: usize = ranges.iter().map(|&(first, last)| usize::from(last - first) + 1).sum();
            if (1..=ByteSet::MAX_RANGES).contains(&ranges.len()) {
                loops.push(((size < 8, self.depths[state], std::cmp::Reverse(size)), state, ranges));
            }
        }
        loops.sort_by_key(|&(merit, ..)| merit);
        loops.into_iter().take(LexTable::MAX_RUNS).map(|(_, state, ranges)| (state, ranges)).collect::<Vec<_>>()
    }

    /// Whether the byte can be skipped on its own: it is a `%skip`, and whatever would make that longer
    /// leads to the same state from the start.
    fn is_blank(&self, start: StateId, byte: u8, outcomes: &Outcomes<'_>) -> bool {
        byte < 0x80 && {
            let firsts = self.dfa.row(start);
            let state = firsts[self.classes[usize::from(byte)]];
            let starts_anew = |(&next, &first): (&StateId, &StateId)| next == DEAD || (next, first) == (state, state);
            outcomes.is_plain_skip(self.dfa.matches[state]) && self.dfa.row(state).iter().zip(firsts).all(starts_anew)
        }
    }
}

fn ranges(contains: impl Fn(u8) -> bool) -> Vec<(u8, u8)> {
    let bytes: Vec<u8> = (0..=0xff).filter(|&byte| contains(byte)).collect();
    bytes.chunk_by(|&a, &b| a + 1 == b).map(|range| (range[0], range[range.len() - 1])).collect::<Vec<_>>()
}

/// Whether a scan can go any distance past a match without another: whether a cycle of states
/// that match nothing can be reached from one that matches.
fn can_overshoot(dfa: &Dfa<u32>) -> bool {
    let failing = |state| dfa.row(state).iter().filter(|&&next| next.0 != DEAD.0 && dfa.matches[next] == NO_MATCH);
    let mut is_reached: IdVec<StateId, bool> = vec![false; dfa.matches.len()].into();
    let mut ways_in: IdVec<StateId, u32> = vec![0; dfa.matches.len()].into();
    let matching: Vec<_> = dfa.matches.ids().filter(|&state| dfa.matches[state] != NO_MATCH).collect();
    let mut pending = matching.clone();
    while let Some(state) = pending.pop() {
        for &next in failing(state) {
            ways_in[next] += 1;
            pending.extend((!std::mem::replace(&mut is_reached[next], true)).then_some(next));
        }
    }
    // Taking away the states with no way in leaves only cycles and what follows them.
    let mut pending = matching;
    while let Some(state) = pending.pop() {
        for &next in failing(state) {
            ways_in[next] -= 1;
            pending.extend((ways_in[next] == 0).then_some(next));
        }
    }
    ways_in.iter().any(|&count| count > 0)
}
