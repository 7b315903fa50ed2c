//! The limits on the size of a grammar. They turn a runaway input into an error, before it exhausts time or memory.
//!
//! A limit on nesting is not here, but beside the recursion that it bounds.

use crate::base::cancellation::Cancellation;
use crate::base::diagnostics::{Location, Problem};

/// How large the automata may grow before construction stops with an error.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    /// Parser states: `Config::max_states`, `--max-states`.
    pub(crate) max_states: usize,
    /// Lexer states: `Config::max_lexer_states`, `--max-lexer-states`.
    pub(crate) max_lexer_states: usize,
    /// Each loop that counts against a limit or a step budget looks at this too.
    pub(crate) cancellation: Cancellation,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_states: 500_000, max_lexer_states: 50_000, cancellation: Cancellation::default() }
    }
}

/// A fixed limit on how many of something a grammar has. `docs/limits.md` lists them.
pub(crate) struct Limit {
    pub(crate) most: usize,
    /// The plural noun in "the grammar has more than 250 lexer modes".
    what: &'static str,
    help: &'static str,
}

const SPLIT: &str = "split it into several grammars";
const SIMPLER_PATTERN: &str = "match something simpler, and check the text in an action";
#[cfg(feature = "cli")]
const FEWER_CONDITIONS: &str = "test fewer parameters with `if`";

impl Limit {
    pub(crate) const FILES: Self = Self::new(1_000, "files", "join some of them");
    pub(crate) const BYTES: Self = Self::new(16 << 20, "bytes", SPLIT);
    /// This bounds memory, as a reader needs a few hundred bytes for each word.
    pub(crate) const WORDS: Self = Self::new(2_000_000, "words, signs and lines", SPLIT);
    pub(crate) const NAME_BYTES: Self = Self::new(1_000, "bytes in one name", "shorten it");
    pub(crate) const TERMINALS: Self = Self::new(100_000, "terminals", "match similar ones with one regex");
    pub(crate) const ENTRY_POINTS: Self = Self::new(5_000, "entry points", "take `pub` from some rules");
    pub(crate) const PARAMS: Self = Self::new(100, "`%param`s", "pass a struct that holds them");
    pub(crate) const ALTERNATIVE: Self =
        Self::new(100_000, "symbols in one alternative", "make a rule of a part of it");
    pub(crate) const PRODUCTIONS: Self =
        Self::new(200_000, "productions", "make plain rules of some `%inline` rules and groups, or split the grammar");
    /// This bounds memory, as each production has several sets with a bit for every terminal.
    pub(crate) const CELLS: Self = Self::new(1_000_000_000, "productions times terminals", SPLIT);
    pub(crate) const EXPANSION: Self = Self::new(
        5_000_000,
        "symbols and values once it is expanded",
        "make plain rules of some `%inline` rules and groups, and see that no rule's arguments keep growing",
    );
    pub(crate) const FIELDS: Self = Self::new(
        lr1_rt::internals::Field::COUNT,
        "different names of bindings in its typed tree",
        "give the bindings of different rules the same names",
    );
    pub(crate) const MODES: Self = Self::new(250, "lexer modes", "let a `%finish` function read some of the text");
    pub(crate) const RANKS: Self = Self::new(2_000, "tokens in `%rank` lines", "rank only the tokens that overlap");
    pub(crate) const REGEX_BYTES: Self =
        Self::new(2 << 20, "bytes of regexes, with their fragments written out", SIMPLER_PATTERN);
    pub(crate) const UNICODE_CLASSES: Self = Self::new(5_000, r"classes such as `\w` and `\p{…}`", SIMPLER_PATTERN);
    pub(crate) const CLASS_PIECES: Self =
        Self::new(2_000_000, "ranges in its classes, once they are split where they overlap", SIMPLER_PATTERN);
    #[cfg(feature = "cli")]
    pub(crate) const MACRO_COPIES: Self = Self::new(10_000, "copies of macros with conditions", FEWER_CONDITIONS);
    #[cfg(feature = "cli")]
    pub(crate) const COPIED_SYMBOLS: Self =
        Self::new(1_000_000, "symbols once its macros are copied", FEWER_CONDITIONS);

    const fn new(most: usize, what: &'static str, help: &'static str) -> Self {
        Self { most, what, help }
    }

    /// Fails if `count` is over the limit. `at` is the place in the grammar at which it was counted.
    pub(crate) fn check(&self, count: usize, at: Location) -> Result<(), Problem> {
        if count <= self.most {
            return Ok(());
        }
        let problem = Problem::error(format!("the grammar has more than {} {}", self.most, self.what));
        Err(problem.label(at, "the limit is passed here").help(self.help))
    }
}
