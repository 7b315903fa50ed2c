//! The constructors of the lexer's tables.

use super::cells;
use crate::tables::{self, ByteSet, Cells, Exit, Keywords, Run};

const NO_CELLS: Cells<'static> = cells(1, &[]);

/// The lexer's automaton.
pub struct LexTable(pub(crate) tables::LexTable<'static>);

impl LexTable {
    /// An automaton over bytes, with one start, one mode and none of the parts below.
    pub const fn new(
        terminals: u32,
        outcomes: u32,
        start_states: Cells<'static>,
        columns: Cells<'static>,
        rows: Cells<'static>,
    ) -> Self {
        Self(tables::LexTable {
            utf8: false,
            terminals,
            first_special: outcomes,
            outcomes,
            specials: NO_CELLS,
            modes: 1,
            has_finishers: false,
            has_contextual: false,
            starts: NO_CELLS,
            start_states,
            firsts: NO_CELLS,
            columns,
            rows,
            decodes: false,
            wide_starts: NO_CELLS,
            wide_columns: NO_CELLS,
            runs: &[],
            first_plain: 2 * outcomes + 2,
            has_blanks: false,
            far: None,
            keywords: None,
        })
    }

    /// For text that is known to be UTF-8.
    pub const fn with_utf8(mut self) -> Self {
        self.0.utf8 = true;
        self
    }

    /// For patterns that tell characters beyond ASCII apart.
    pub const fn with_wide_ranges(mut self, starts: Cells<'static>, columns: Cells<'static>) -> Self {
        (self.0.decodes, self.0.wide_starts, self.0.wide_columns) = (true, starts, columns);
        self
    }

    /// For several modes or entry points.
    pub const fn with_starts(mut self, modes: u32, starts: Cells<'static>) -> Self {
        (self.0.modes, self.0.starts) = (modes, starts);
        self
    }

    /// For outcomes that change the mode, have a `%finish` function or are contextual.
    pub const fn with_special_outcomes(mut self, first: u32, specials: Cells<'static>) -> Self {
        (self.0.first_special, self.0.specials) = (first, specials);
        self
    }

    /// For special outcomes of which some have a `%finish` function.
    pub const fn with_finishers(mut self) -> Self {
        self.0.has_finishers = true;
        self
    }

    /// For special outcomes of which some are contextual.
    pub const fn with_contextual(mut self) -> Self {
        self.0.has_contextual = true;
        self
    }

    /// Adds a cell for each first byte of a token.
    pub const fn with_first_bytes(mut self, firsts: Cells<'static>) -> Self {
        self.0.firsts = firsts;
        self
    }

    /// For first bytes of which some are white space.
    pub const fn with_blanks(mut self) -> Self {
        self.0.has_blanks = true;
        self
    }

    /// Adds the states whose loops are taken many bytes at a time.
    pub const fn with_runs(mut self, runs: &'static [Run], first_plain: u32) -> Self {
        (self.0.runs, self.0.first_plain) = (runs, first_plain);
        self
    }

    /// For scans that can read any distance past their match. They are remembered from `distance` on.
    pub const fn with_failed_scans(mut self, distance: u32) -> Self {
        self.0.far = Some(distance);
        self
    }

    /// Adds the keywords that a regex also matches.
    pub const fn with_keywords(mut self, keywords: KeywordTable) -> Self {
        self.0.keywords = Some(keywords.0);
        self
    }
}

/// What the texts that a lexer cannot finish would have become.
pub struct Completions(pub(crate) tables::Completions<'static>);

impl Completions {
    /// The length of the lexer's rows, and the completion of each row's state.
    pub const fn new(row_len: u32, of_row: Cells<'static>) -> Self {
        Self(tables::Completions { row_len, of_row })
    }
}

/// A state that loops on the bytes of these ranges, with no usual way out.
pub const fn run(state: u32, ranges: &[(u8, u8)]) -> Run {
    Run { state, bytes: ByteSet::new(ranges), exit: Exit::Unknown }
}

/// A [`run`] whose match ends with `outcome` before any other byte.
pub const fn run_that_ends(state: u32, ranges: &[(u8, u8)], outcome: u32) -> Run {
    Run { exit: Exit::Ends(outcome), ..run(state, ranges) }
}

/// A [`run`] whose match ends with `outcome` before most other bytes.
pub const fn run_that_may_end(state: u32, ranges: &[(u8, u8)], outcome: u32) -> Run {
    Run { exit: Exit::MayEnd(outcome), ..run(state, ranges) }
}

/// A [`run`] whose match ends with the byte `closer`, and with `outcome`.
pub const fn run_that_closes(state: u32, ranges: &[(u8, u8)], closer: u8, outcome: u32) -> Run {
    Run { exit: Exit::Closes(closer, outcome), ..run(state, ranges) }
}

/// A perfect hash of keywords.
pub struct KeywordTable(Keywords<'static>);

impl KeywordTable {
    /// Keywords of the regex with the outcome `host`. They lie in one bucket, hold for every start, and must have
    /// the case in which they are written.
    pub const fn new(host: u32, seed: u64, slot_bits: u32, keys: &'static [u8], outcomes: Cells<'static>) -> Self {
        let (ignore_case, bucket_bits, displacements) = (false, 0, NO_CELLS);
        Self(Keywords { host, ignore_case, seed, bucket_bits, slot_bits, displacements, keys, outcomes, active: &[] })
    }

    /// For keywords in several buckets.
    pub const fn with_buckets(mut self, bits: u32, displacements: Cells<'static>) -> Self {
        (self.0.bucket_bits, self.0.displacements) = (bits, displacements);
        self
    }

    /// For keywords that only some starts have.
    pub const fn with_active(mut self, active: &'static [u8]) -> Self {
        self.0.active = active;
        self
    }

    /// For keywords in any case.
    pub const fn with_any_case(mut self) -> Self {
        self.0.ignore_case = true;
        self
    }
}
