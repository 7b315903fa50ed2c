//! What a grammar computes: its types, its actions, and the value of each production.

use std::ops::Range;

use super::lexicon::{FinisherId, GuardId};
use super::{EntryId, NonterminalId, ProductionId, TerminalId};
use crate::base::collections::{IdVec, id_type};
use crate::grammar::written::{Code, Finisher, Guard, Lint, Param};

id_type! {
    /// A Rust type. Types that are spelled alike have one id, and so one stack.
    TypeId
}
id_type! {
    /// A piece of the user's code, with the types that it is used at.
    ActionId
}

impl TypeId {
    pub(crate) const UNIT: Self = Self(0);
}

pub(crate) struct Semantics {
    pub(crate) uses: Vec<Code>,
    pub(crate) params: Vec<Param>,
    pub(crate) error_type: Option<Code>,
    /// The type of the locations that the user's lexer gives, unless they are `usize`s.
    pub(crate) location_type: Option<Code>,
    /// Whether `parse_name` fails with a `LocatedError`.
    pub(crate) has_located_errors: bool,
    pub(crate) input: Input,
    /// The first is `()`. A type's parts come before it.
    pub(crate) types: IdVec<TypeId, Type>,
    pub(crate) actions: IdVec<ActionId, Action>,
    pub(crate) finishers: IdVec<FinisherId, Hook<Finisher>>,
    pub(crate) guards: IdVec<GuardId, Hook<Guard>>,
    /// Whether an action names a `%param` that the lexer reads, and so may change the tokens after it.
    pub(crate) lexer_follows_actions: bool,
    pub(crate) terminals: IdVec<TerminalId, TokenValue>,
    /// `UNIT` also for a helper whose value nothing uses. An `S'` has the type of its `S`.
    pub(crate) nonterminals: IdVec<NonterminalId, TypeId>,
    pub(crate) productions: IdVec<ProductionId, Value>,
    pub(crate) entries: IdVec<EntryId, EntryPoint>,
}

impl Semantics {
    /// For each guard and `%finish` function that needs the `%param`s, the names of those that it reads.
    pub(crate) fn params_of_lexer(&self) -> impl Iterator<Item = &Vec<String>> {
        let patterns = if let Input::Tokens { patterns, .. } = &self.input { &patterns[..] } else { &[] };
        let hooks = self.guards.iter().map(|hook| &hook.params).chain(self.finishers.iter().map(|hook| &hook.params));
        hooks.chain(patterns.iter().map(|pattern| &pattern.params)).flatten()
    }

    pub(crate) fn lexer_reads_params(&self) -> bool {
        self.params_of_lexer().next().is_some()
    }
}

/// A piece of the user's code that the lexer runs.
pub(crate) struct Hook<T> {
    pub(crate) code: T,
    /// The names of the `%param`s that it reads. It is `None` if it needs none, nor their generic parameters.
    pub(crate) params: Option<Vec<String>>,
}

/// What the entry points take.
pub(crate) enum Input {
    Str,
    Bytes,
    /// No token has a pattern: an iterator of a generated enum.
    Terminals,
    /// An iterator of the user's tokens, told apart by Rust patterns, tried in this order.
    Tokens {
        ty: Code,
        patterns: Vec<TokenPattern>,
    },
}

/// The arm of a `match` that says which of the user's tokens are one terminal.
pub(crate) struct TokenPattern {
    pub(crate) terminal: TerminalId,
    pub(crate) pattern: Code,
    pub(crate) guard: Option<Code>,
    /// The names of the `%param`s that the guard reads, if it reads any.
    pub(crate) params: Option<Vec<String>>,
}

pub(crate) struct EntryPoint {
    /// The rule's name in snake case, unique among the entry points: `parse_` goes before it.
    pub(crate) name: String,
    pub(crate) docs: Vec<String>,
    /// Whether `%prefix` names it.
    pub(crate) has_prefix: bool,
}

#[derive(Debug)]
pub(crate) enum Type {
    /// `()` when empty.
    Tuple(Vec<TypeId>),
    /// A token's text: `&'input str`, or `&'input [u8]`.
    Text,
    /// `lr1_rt::Span`
    Span,
    /// `lr1_rt::Error<E>`, the value of the terminal `error`.
    SyntaxError,
    /// `lr1_rt::LocatedError<…>`, the value of `!`.
    LocatedError,
    /// The type of `@L` and `@R`.
    Location,
    Option(TypeId),
    Vec(TypeId),
    /// As the user wrote it. `arguments` gives the rule's parameters that the code mentions.
    Written {
        code: Code,
        arguments: Vec<(String, TypeId)>,
    },
}

/// What shifting a terminal leaves for the actions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TokenValue {
    /// Nothing: it has no value, or no production uses it. As a [`Value::Symbol`] it is `()`.
    None,
    Text,
    /// The result of an action, whose one binding (if any) is the text, or for [`Input::Tokens`]
    /// the terminal's pattern. That binding's type is not used.
    Converted(ActionId),
    SyntaxError,
}

/// An action, once for each instance of its rule.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    /// For an alternative with no action whose value's type is spelled unlike the rule's, this is
    /// the name of the one binding, both placed at the symbol, so that rustc compares the two.
    pub(crate) code: Code,
    pub(crate) is_fallible: bool,
    /// Rust patterns, in the order written.
    pub(crate) bindings: Vec<(Code, TypeId)>,
    /// The argument of each distinct `span!` in the code: empty, or a bound name.
    pub(crate) spans: Vec<String>,
    /// The rule's parameters, for code that names them as types.
    pub(crate) type_arguments: Vec<(String, TypeId)>,
    pub(crate) result: TypeId,
    pub(crate) lints: Vec<Lint>,
}

/// How a production's value comes from its right side. Parts are evaluated from left to right;
/// each symbol, or field of one, is used at most once.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// The value of the symbol at this position.
    Symbol(usize),
    /// A field of the tuple that is the value of the symbol at this position.
    Field {
        symbol: usize,
        field: usize,
    },
    /// The span of these positions. An empty range lies at the end of the token before it.
    Span(Range<usize>),
    /// An `@L` or `@R`.
    Location(Position),
    /// `()` when empty.
    Tuple(Vec<Value>),
    Some(Box<Value>),
    None,
    EmptyVec,
    /// A vector with one more item.
    Push {
        vec: Box<Value>,
        item: Box<Value>,
    },
    /// Runs an action. `arguments` has its bindings, then its spans; a failure is at `symbols`.
    Call {
        action: ActionId,
        arguments: Vec<Value>,
        symbols: Range<usize>,
    },
    /// `value`, between inlined actions whose own values nothing uses.
    Among {
        before: Vec<Value>,
        value: Box<Value>,
        after: Vec<Value>,
    },
}

/// A place in a production's right side.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Position {
    /// The start of the symbol at this index.
    Start(usize),
    /// The end of the symbol at this index.
    End(usize),
    /// The start of the gap that a term with no symbols lies in. It remains only in an empty production.
    GapStart,
    /// The end of that gap.
    GapEnd,
}
