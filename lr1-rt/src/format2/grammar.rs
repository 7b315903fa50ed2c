//! The traits that a module implements, and the engine's view of them.

use core::marker::PhantomData;

use super::{Completions, Conditions, Forks, Layout, LexTable, Names, Pairs, ParseTable, Phrases, Wording};
use crate::base::{Finish, Hook, Span, Token};
use crate::drivers::push::{Storable, TextTables};
use crate::engine::{self, ConstantTables, ForkRoom};
use crate::errors::{ActionError, Error, RawError};
use crate::lexer::{LayoutRoom, LexerDefinition, ParamHooks};
use crate::tables::{self, Cells, State, Vocabulary};
use crate::values::Text;

/// A grammar's tables.
pub trait Grammar: 'static {
    /// `Forking` if it has [`Self::FORKS`], and otherwise `NoForks`.
    type Forking: ForkRoom;

    /// The Action and Goto tables.
    const PARSER: &'static ParseTable;
    /// The start state of each entry point.
    const STARTS: &'static [u32];
    /// The names of the terminals.
    const NAMES: &'static Names;
    /// What `%name` and `%message` say.
    const WORDING: Option<&'static Wording> = None;
    /// The phrases in which errors say what was expected.
    const PHRASES: Option<&'static Phrases> = None;
    /// The pairs of tokens that open and close.
    const PAIRS: Option<&'static Pairs> = None;
    /// What `%recover` needs.
    #[cfg(feature = "alloc")]
    const REPAIRS: Option<&'static super::Repairs> = None;
    /// The cells that have several actions.
    const FORKS: &'static Forks = &Forks::NONE;
    /// Whether a parse goes on after an error, by the grammar's `error` alternatives.
    const RESYNCS: bool = false;
    /// Whether it then does so as LALRPOP does, and not as Yacc.
    const RESYNCS_AS_LALRPOP: bool = false;
    /// Whether the Action table has columns for terminals at the start of a line.
    const HAS_LINE_STARTS: bool = false;
    /// The states that reduce before the next token is read. It is there if the lexer reads what actions change.
    const EAGER_REDUCTIONS: Option<Cells<'static>> = None;
}

/// A grammar that has a generated lexer.
pub trait TextGrammar: Grammar {
    /// `str` or `[u8]`.
    type Text: Storable + ?Sized;
    /// `WithLayout` if it has a [`Self::LAYOUT`], and otherwise `WithoutLayout`.
    type Room: LayoutRoom;

    /// The lexer's automaton.
    const LEXER: &'static LexTable;
    /// What its unfinished texts would have become.
    const COMPLETIONS: &'static Completions;
    /// What its matches need besides their text.
    const CONDITIONS: Option<&'static Conditions> = None;
    /// The tokens that it makes from lines.
    const LAYOUT: Option<&'static Layout> = None;

    /// Runs a guard or a `%finish` function on the part `matched` of `text`, and on the text from `rest` on. It gives `None`
    /// for one that reads `%param`s: the entry functions take those as their `hooks`.
    #[inline(always)]
    fn run(_hook: Hook, _text: &Self::Text, _matched: Span, _rest: usize) -> Option<Finish> {
        None
    }
}

/// What a parse computes. `P` is the tokens' payload, and `E` the grammar's error type.
pub trait Actions<P, E> {
    /// Hears of the next token, before any reduction that it calls for.
    #[inline(always)]
    fn look_at(&mut self, _terminal: u32, _span: Span, _payload: &P) {}

    /// Hears that the parser has stopped at a token, or has found an error there.
    #[inline(always)]
    fn not_shifted(&mut self, _terminal: u32, _span: Span, _payload: &P) {}

    /// Takes a token that has been shifted.
    fn shift(&mut self, terminal: u32, span: Span, payload: P) -> Result<(), ActionError<E>>;

    /// Replaces the last `len` symbols as the reduction `id` says.
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), ActionError<E>>;

    /// Drops the last symbol, which led to the state with the given number, and gives its span.
    fn discard(&mut self, _state: usize) -> Span {
        Span::default()
    }

    /// Takes a token that is skipped on the way to an `error` alternative.
    fn skip(&mut self, _terminal: u32, _span: Span, _payload: P) {}

    /// Takes the token `error`, which spans what was discarded and skipped.
    fn shift_error(&mut self, _span: Span, _error: Error<E>) {}

    /// Keeps the payload of a token that the parser has taken while several stacks are alive.
    fn hold(&mut self, _payload: P) {}

    /// Gives back the first payload that it holds.
    fn release(&mut self) -> Option<P> {
        None
    }
}

/// A module's tables as the engine takes them.
///
/// A dev build does not inline the methods that give a table. After an edit of the grammar, rustc can then keep most of the
/// code that it has made for the engine.
pub(super) struct EngineTables<G>(PhantomData<fn() -> G>);

impl<G: Grammar> EngineTables<G> {
    pub const NEW: Self = Self(PhantomData);

    #[inline(always)]
    pub const fn start(entry: u32) -> State {
        State(G::STARTS[entry as usize])
    }
}

impl<G> Clone for EngineTables<G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for EngineTables<G> {}

impl<G: Grammar> engine::Tables for EngineTables<G> {
    type Forking = G::Forking;

    const RESYNCS: bool = G::RESYNCS;
    const EAGER_REDUCTIONS: Option<Cells<'static>> = G::EAGER_REDUCTIONS;

    #[inline(always)]
    fn resyncs_as_lalrpop(&self) -> bool {
        G::RESYNCS_AS_LALRPOP
    }

    #[inline(always)]
    fn has_line_starts(&self) -> bool {
        G::HAS_LINE_STARTS
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn parse_table(&self) -> &tables::ParseTable<'_> {
        &G::PARSER.0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn forks(&self) -> &tables::Forks<'_> {
        &G::FORKS.table
    }

    #[inline(always)]
    fn vocabulary(&self) -> Vocabulary<'_> {
        self.constant_vocabulary()
    }
}

impl<G: Grammar> ConstantTables for EngineTables<G> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn constant_vocabulary(&self) -> Vocabulary<'static> {
        Vocabulary {
            names: &G::NAMES.0,
            wording: G::WORDING.map(|wording| &wording.0),
            phrases: G::PHRASES.map(|phrases| &phrases.0),
            pairs: G::PAIRS.map(|pairs| &pairs.0),
            productions: G::FORKS.productions,
        }
    }
}

impl<G: TextGrammar> TextTables for EngineTables<G> {
    type Text = G::Text;
    type Room = G::Room;

    #[inline(always)]
    fn lexer_definition(text: &G::Text, hooks: impl ParamHooks) -> impl LexerDefinition<Room = G::Room> {
        EngineLexer::<G, _> { text, hooks }
    }
}

/// A module's lexer as the lexer's loop takes it, with the text that the user's code reads.
pub(super) struct EngineLexer<'i, G: TextGrammar, H> {
    pub text: &'i G::Text,
    pub hooks: H,
}

impl<G: TextGrammar, H: Copy> Clone for EngineLexer<'_, G, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: TextGrammar, H: Copy> Copy for EngineLexer<'_, G, H> {}

impl<G: TextGrammar, H: ParamHooks> LexerDefinition for EngineLexer<'_, G, H> {
    type Room = G::Room;

    const HAS_CONDITIONS: bool = G::CONDITIONS.is_some();
    const FOLLOWS_ACTIONS: bool = H::FOLLOW_ACTIONS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lex_table(&self) -> &tables::LexTable<'_> {
        &G::LEXER.0
    }

    #[inline(always)]
    fn finish(&self, number: u32, _: &[u8], span: Span) -> Option<usize> {
        self.run(Hook::Finisher(number), span, span.end)?.length()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn completions(&self) -> Option<&tables::Completions<'_>> {
        Some(&G::COMPLETIONS.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conditions(&self) -> Option<&tables::Conditions<'_>> {
        G::CONDITIONS.map(|conditions| &conditions.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn layout(&self) -> Option<&tables::Layout<'_>> {
        G::LAYOUT.map(|layout| &layout.0)
    }

    #[inline(always)]
    fn run(&self, hook: Hook, matched: Span, rest: usize) -> Option<Finish> {
        G::run(hook, self.text, matched, rest).or_else(|| self.hooks.run(hook, matched, rest))
    }

    fn up_to(&self, end: usize) -> Option<Self> {
        let text = self.text.part(0..end);
        (text.as_ref().len() == end).then_some(Self { text, ..*self })
    }
}

/// A module's actions as the engine takes them, with the tables that word their errors.
pub(super) struct EngineActions<A, G>(A, EngineTables<G>);

impl<A, G: Grammar> EngineActions<A, G> {
    #[inline(always)]
    pub fn new(actions: A) -> Self {
        Self(actions, EngineTables::NEW)
    }
}

impl<P, E, A: Actions<P, E>, G: Grammar> engine::Actions<P, E> for EngineActions<A, G> {
    #[inline(always)]
    fn look_at(&mut self, token: Token, payload: &P) {
        self.0.look_at(token.terminal.0, token.span, payload);
    }

    #[inline(always)]
    fn not_shifted(&mut self, token: Token, payload: &P) {
        self.0.not_shifted(token.terminal.0, token.span, payload);
    }

    #[inline(always)]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), ActionError<E>> {
        self.0.shift(token.terminal.0, token.span, payload)
    }

    #[inline(always)]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), ActionError<E>> {
        self.0.reduce(id, len)
    }

    fn discard(&mut self, state: usize) -> Span {
        self.0.discard(state)
    }

    fn skip(&mut self, token: Token, payload: P) {
        self.0.skip(token.terminal.0, token.span, payload);
    }

    fn shift_error(&mut self, token: Token, error: RawError<E>) {
        self.0.shift_error(token.span, self.1.public_error(error));
    }

    #[inline(always)]
    fn hold(&mut self, payload: P) {
        self.0.hold(payload);
    }

    #[inline(always)]
    fn release(&mut self) -> Option<P> {
        self.0.release()
    }
}
