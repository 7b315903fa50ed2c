//! Names the five ways to construct the parser's states.

/// How the parser's states are constructed. Each accepts more grammars than the one before, but
/// `Minimal` and `Canonical` accept the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// LR(0): reduces without looking ahead.
    Lr0,
    /// SLR(1): reduces on the FOLLOW set of the left side.
    Slr,
    /// LALR(1), as Yacc: states with the same items are merged.
    Lalr,
    /// Behaves exactly as `Canonical`, at about the size of `Lalr`.
    #[default]
    Minimal,
    /// Canonical LR(1): no states are merged.
    Canonical,
}

impl Method {
    pub(crate) const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Minimal, Self::Canonical];

    /// Gives the name that `%method` and `--method` take.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Minimal => "minimal",
            Self::Canonical => "canonical",
        }
    }
}
