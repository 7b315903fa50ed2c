//! The limits that a user can adjust.

/// How large the automata may grow before construction stops with an error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// Parser states: `Config::max_states`, `--max-states`.
    pub(crate) max_states: usize,
    /// Lexer states: `Config::max_lexer_states`, `--max-lexer-states`.
    pub(crate) max_lexer_states: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_states: 500_000, max_lexer_states: 50_000 }
    }
}
