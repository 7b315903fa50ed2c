//! The parts of the syntax tree that later stages need just as they were written, such as the user's Rust.

use crate::base::diagnostics::Location;

/// A value and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Located<T> {
    pub(crate) value: T,
    pub(crate) at: Location,
}

/// A name, without any `r#`.
pub(crate) type Name = Located<String>;

/// The user's Rust, exactly as written, comments included.
pub(crate) type Code = Located<String>;

/// `%param name: Type;` or `%param<'a, T: Bound> name: Type where T: Other;`
#[derive(Clone, Debug)]
pub(crate) struct Param {
    /// The place of the word `%param`.
    pub(crate) at: Location,
    /// `%param<T>;` has none, and only makes the parser generic.
    pub(crate) value: Option<ParamValue>,
    /// Each generic parameter with its bounds, such as `T: Bound`.
    pub(crate) generics: Vec<Code>,
    /// Each predicate of the `where` clause.
    pub(crate) predicates: Vec<Code>,
}

impl Param {
    /// Lists the generic parameters, the predicates and the type.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = &Code> {
        self.generics.iter().chain(&self.predicates).chain(self.value.iter().map(|value| &value.ty))
    }
}

/// The `name: Type` of a `%param`.
#[derive(Clone, Debug)]
pub(crate) struct ParamValue {
    pub(crate) name: Code,
    pub(crate) ty: Code,
}

/// An attribute that sets the level of lints, such as `#[allow(unused_variables)]`.
#[derive(Clone, Debug)]
pub(crate) struct Lint {
    pub(crate) level: &'static str,
    /// What stands between the parentheses.
    pub(crate) names: String,
}

/// The pattern of a token, a `%skip` or a `%fragment`.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) text: String,
    /// A raw string is a regex, a plain string a literal.
    pub(crate) is_regex: bool,
    /// Whether the string has the suffix `i`, as in `"select"i`.
    pub(crate) ignore_case: bool,
    /// The location leaves out the quotes, so an offset in a regex can be added to its start.
    pub(crate) at: Location,
}

/// How a terminal or a precedence level is referred to: by its name, or by the text of its literal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spelling {
    Name(String),
    Literal(String),
}

pub(crate) type TerminalRef = Located<Spelling>;

/// `if condition`, after the pattern of a token or a `%skip`.
#[derive(Clone, Debug)]
pub(crate) struct Guard {
    /// The Rust pattern that the matched text is bound to.
    pub(crate) binding: Option<Code>,
    pub(crate) condition: Code,
}

/// `%finish path` or `%finish? path(arguments)`: a function of the match and the rest of the input, which says how many more
/// bytes belong to the token.
#[derive(Clone, Debug)]
pub(crate) struct Finisher {
    pub(crate) path: Code,
    /// What the function takes after the two texts.
    pub(crate) arguments: Vec<Code>,
    pub(crate) may_decline: bool,
}
