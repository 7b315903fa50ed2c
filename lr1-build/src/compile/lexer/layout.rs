//! Writes the minimal automaton as the runtime's cells and columns. `lr1-rt/src/tables/lexer.rs` documents the format.

use lr1_rt::internals::{ByteSet, Cells, Exit, LexTable, Run};

use super::alphabet::Alphabet;
use super::byte_view::{ByteView, Loop};
use super::dfa::{DEAD, Dfa, StateId};
use super::outcomes::{NO_MATCH, Outcomes};
use crate::base::collections::{Id, IdVec, ListInterner, Word};
use crate::compile::cells::CellBuf;

/// With more starts than this, the table of first bytes is left out, because it takes 256 cells for each start.
const MAX_DIRECT_STARTS: usize = 16;
/// A failed scan that read fewer bytes than this past its match is cheaper to repeat than to remember.
const MIN_FAR: u32 = 16;

/// The parts of the runtime's `LexTable` that come from the automaton.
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
    pub(super) blank_skips: Option<Vec<usize>>,
    pub(super) far: Option<u32>,
    /// The state of each row, and the length of a row.
    pub(super) row_states: Vec<StateId>,
    pub(super) row_len: u32,
}

impl Layout {
    pub(super) fn new(dfa: &Dfa<u32>, alphabet: &Alphabet, outcomes: &Outcomes<'_>) -> Self {
        let view = ByteView::new(dfa, alphabet);
        let loops = view.best_loops();
        let states = states_with_rows(dfa, &loops);
        let columns = Columns::new(&view, alphabet, &states);
        let rows = Rows::new(dfa, &states, &columns, Codes { outcomes: outcomes.count() });
        let blank = rows.codes.blank();

        let mut firsts = Vec::new();
        if dfa.starts.len() <= MAX_DIRECT_STARTS {
            for &start in &dfa.starts {
                let row = rows.row(start);
                for byte in 0..=0xff {
                    let is_blank = view.is_blank(start, byte, outcomes);
                    firsts.push(if is_blank { blank } else { row[columns.of_byte[usize::from(byte)] as usize] });
                }
            }
        }

        Self {
            start_states: CellBuf::new(&dfa.starts.iter().map(|&start| rows.code_of[start]).collect::<Vec<_>>()),
            firsts: CellBuf::new(&firsts),
            columns: CellBuf::new(&columns.of_byte),
            rows: CellBuf::padded(&rows.cells),
            decodes: columns.decodes,
            wide_starts: CellBuf::new(&columns.wide_starts),
            wide_columns: CellBuf::new(&columns.wide_columns),
            runs: loops.iter().map(|each| run(each, dfa.matches[each.state], &rows, &columns)).collect(),
            first_plain: rows.codes.state(loops.len() * columns.targets.len()),
            has_blanks: firsts.contains(&blank),
            blank_skips: view.blank_skips(outcomes),
            far: can_overshoot(dfa).then(|| view.max_depth().max(MIN_FAR)),
            row_len: columns.targets.len() as u32,
            row_states: states,
        }
    }

    /// The same automaton for a reader that takes one character at a time, and never backs up.
    pub(super) fn without_shortcuts(self) -> Self {
        Self { firsts: CellBuf::new(&[]), runs: Vec::new(), has_blanks: false, far: None, ..self }
    }

    /// The table of a lexer whose `outcomes` are all terminals, and that has one mode and no keywords.
    pub(super) fn view(&self, utf8: bool, outcomes: u32) -> LexTable<'_> {
        let none = Cells { width: 1, bytes: &[] };
        LexTable {
            utf8,
            terminals: outcomes,
            first_special: outcomes,
            outcomes,
            specials: none,
            modes: 1,
            has_finishers: false,
            has_contextual: false,
            starts: none,
            start_states: self.start_states.view(),
            firsts: self.firsts.view(),
            columns: self.columns.view(),
            rows: self.rows.view(),
            decodes: self.decodes,
            wide_starts: self.wide_starts.view(),
            wide_columns: self.wide_columns.view(),
            runs: &self.runs,
            first_plain: self.first_plain,
            has_blanks: self.has_blanks,
            far: self.far,
            keywords: None,
        }
    }
}

/// The states that need a row, in the order of their rows. The runtime wants those with runs first.
/// A state with no way on needs none, because a transition to it can end the match at once.
fn states_with_rows(dfa: &Dfa<u32>, loops: &[Loop]) -> Vec<StateId> {
    let needs_row = |state: StateId| dfa.row(state).iter().any(|&next| next != DEAD) || dfa.starts.contains(&state);
    let has_run = |state: StateId| loops.iter().any(|each| each.state == state);
    let others = dfa.matches.ids().filter(|&state| needs_row(state) && !has_run(state));
    loops.iter().map(|each| each.state).chain(others).collect()
}

/// The ranges into which the runtime divides the numbers in cells.
#[derive(Clone, Copy)]
struct Codes {
    /// The number of outcomes. A cell below it ends the match with the character that was just read.
    outcomes: u32,
}

impl Codes {
    fn ended_before(self, outcome: u32) -> u32 {
        self.outcomes + outcome
    }

    fn blank(self) -> u32 {
        2 * self.outcomes
    }

    fn decode(self) -> u32 {
        2 * self.outcomes + 1
    }

    /// The state whose row starts at `offset`.
    fn state(self, offset: usize) -> u32 {
        2 * self.outcomes + 2 + offset as u32
    }
}

/// Where a column leads from one state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    State(StateId),
    /// The byte starts a character that has to be decoded.
    Decode,
}

impl Word for Target {
    #[inline(always)]
    fn word(self) -> u64 {
        match self {
            Self::State(StateId(number)) => number as u64,
            Self::Decode => 1 << 32,
        }
    }
}

/// The distinct columns. Classes that lead to the same states everywhere share one.
struct Columns {
    /// For each column, its target from each state that has a row.
    targets: ListInterner<Target>,
    of_byte: Vec<u32>,
    decodes: bool,
    wide_starts: Vec<u32>,
    wide_columns: Vec<u32>,
}

impl Columns {
    fn new(view: &ByteView<'_>, alphabet: &Alphabet, states: &[StateId]) -> Self {
        let mut targets = ListInterner::new();
        let mut intern = |column: Vec<Target>| {
            let (number, _) = targets.intern(&column);
            number
        };
        // Column 0 leads nowhere, so it also serves the bytes that no pattern has.
        intern(vec![Target::State(DEAD); states.len()]);

        let beyond_ascii = |&state: &StateId| view.after_byte(state, 0x80).map_or(Target::Decode, Target::State);
        let beyond_ascii: Vec<_> = states.iter().map(beyond_ascii).collect();
        let decodes = beyond_ascii.contains(&Target::Decode);
        let dfa = view.dfa;
        let column = |class: usize| {
            states.iter().map(|&state| Target::State(dfa.next[state.index() * dfa.classes + class])).collect()
        };
        let is_needed = |class: usize| decodes || !view.wide_classes.contains(&class);
        let of_class: Vec<_> =
            (0..dfa.classes).map(|class| if is_needed(class) { intern(column(class)) } else { 0 }).collect();

        let mut of_byte: Vec<_> = view.byte_classes.iter().map(|&class| of_class[class]).collect();
        of_byte.resize(256, intern(beyond_ascii));
        let wide = alphabet.intervals.iter().filter(|interval| decodes && interval.start >= 0x80);
        let mut wide: Vec<_> = wide.map(|interval| (interval.start, of_class[interval.class])).collect();
        wide.dedup_by_key(|(_, column)| *column);
        let (wide_starts, wide_columns) = wide.into_iter().unzip();
        Self { targets, of_byte, decodes, wide_starts, wide_columns }
    }
}

struct Rows {
    codes: Codes,
    /// The cell of a transition into each state: its row, or its outcome if it has no row.
    code_of: IdVec<StateId, u32>,
    cells: Vec<u32>,
}

impl Rows {
    fn new(dfa: &Dfa<u32>, states: &[StateId], columns: &Columns, codes: Codes) -> Self {
        let width = columns.targets.len();
        let mut code_of = dfa.matches.clone();
        for (index, &state) in states.iter().enumerate() {
            code_of[state] = codes.state(index * width);
        }
        let columns: Vec<_> = (0..width).map(|number| columns.targets.get(number)).collect();
        let mut cells = Vec::with_capacity(states.len() * width);
        for (index, &state) in states.iter().enumerate() {
            let ended = codes.ended_before(dfa.matches[state]);
            for targets in &columns {
                cells.push(match targets[index] {
                    Target::Decode => codes.decode(),
                    Target::State(DEAD) => ended,
                    Target::State(next) => code_of[next],
                });
            }
        }
        Self { codes, code_of, cells }
    }

    /// The cells from the start of the row of `state`.
    fn row(&self, state: StateId) -> &[u32] {
        &self.cells[(self.code_of[state] - self.codes.state(0)) as usize..]
    }
}

/// The run for a loop whose state has `outcome`, with what is known of the bytes that leave the loop.
fn run(Loop { state, ranges }: &Loop, outcome: u32, rows: &Rows, columns: &Columns) -> Run {
    let row = rows.row(*state);
    let leaves = |byte: &u8| !ranges.iter().any(|(first, last)| first <= byte && byte <= last);
    let mut exits = (0..=0xff).filter(leaves).map(|byte| (byte, row[columns.of_byte[usize::from(byte)] as usize]));
    let exit = if outcome == NO_MATCH {
        let closing = exits.find(|&(_, cell)| cell < rows.codes.outcomes);
        closing.map_or(Exit::Unknown, |(byte, outcome)| Exit::Closes(byte, outcome))
    } else if exits.all(|(_, cell)| cell == rows.codes.ended_before(outcome)) {
        Exit::Ends(outcome)
    } else {
        Exit::MayEnd(outcome)
    };
    Run { state: rows.code_of[*state], bytes: ByteSet::new(ranges), exit }
}

/// Whether a scan can read any distance past a match and then fail, as an unclosed `/*` does where `/` is a token.
/// That is so if a state that matches leads to a cycle of states that do not.
fn can_overshoot(dfa: &Dfa<u32>) -> bool {
    let failing = |state| dfa.row(state).iter().filter(|&&next| next != DEAD && dfa.matches[next] == NO_MATCH);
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
