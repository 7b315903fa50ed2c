//! A push parser for text. It holds back the text at the end, which more text could make into another token.

use super::buffer::{Buffer, Refusal, Storable};
use super::{Status, TokenParser};
use crate::base::{Evidence, LexError, Span, Terminal, Token, TokenSource};
use crate::drivers::token;
use crate::engine::{Actions, ConstantTables, NoActions, Parser, States};
use crate::errors::{Error, Expected, RawError};
use crate::lexer::{LayoutRoom, Lexer, LexerDefinition, LexerState, ParamHooks, no_params};
use crate::tables::State;
use crate::values::Input;

/// The tables of a grammar that reads text.
pub trait TextTables: ConstantTables {
    /// `str` or `[u8]`.
    type Text: Storable + ?Sized;
    /// Whether its lexer has a layout.
    type Room: LayoutRoom;

    /// The grammar's lexer, whose guards and `%finish` functions read `text`.
    fn lexer_definition(text: &Self::Text, hooks: impl ParamHooks) -> impl LexerDefinition<Room = Self::Room>;
}

/// Holds at most `N` symbols and `M` modes, and without `alloc` at most `B` bytes of text.
///
/// The actions borrow the text, so its caller has to make them. The caller is given each [`Chunk`] of new text
/// to parse, and returns the offset of the first text that the actions still need.
pub(crate) struct TextParser<T: TextTables, E, const N: usize, const M: usize, const B: usize> {
    entry: u32,
    parser: TokenParser<T, E, N>,
    buffer: Buffer<T::Text, B>,
    /// The offset of the buffer in the input.
    offset: usize,
    /// `None` before the first text, when the buffer may still hold an earlier input.
    lexer_state: Option<LexerState<M, T::Room>>,
    /// Whether the buffer refused some of the input.
    is_cut: bool,
    /// Room for a copy of the stack, on which the text that is held back is tried.
    spare_states: States<N, T::Forking>,
}

/// What follows a chunk.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Following {
    PerhapsMore,
    EndOfInput,
    /// Bytes that are not UTF-8.
    BrokenText,
}

/// New text, ready to be parsed.
pub(crate) struct Chunk<'p, T: TextTables, E, const N: usize, const M: usize> {
    parser: &'p mut TokenParser<T, E, N>,
    lexer_state: &'p mut Option<LexerState<M, T::Room>>,
    input: Input<'p, T::Text>,
    entry: u32,
    following: Following,
}

/// What came of parsing the text that is held back, as if the input ended there.
struct HeldText<'s, T: TextTables, const N: usize> {
    /// It stands before the end of input, or before the first wrong token.
    parser: Parser<'s, T, N>,
    /// Whether the parser took all of the text.
    is_taken: bool,
    /// Whether more text could turn it into tokens that the parser takes.
    may_change: bool,
}

impl<'p, T: TextTables, E, const N: usize, const M: usize> Chunk<'p, T, E, N, M> {
    /// The text for the actions.
    pub fn input(&self) -> Input<'p, T::Text> {
        self.input
    }

    /// Parses every token that more text could not change.
    pub fn parse(self, hooks: impl ParamHooks, actions: &mut impl Actions<(), E>) {
        let Self { parser, input, following, .. } = self;
        let mut lexer = lexer::<T, _, M>(input.text, hooks, self.entry, self.lexer_state.take());
        while parser.result().is_ok() {
            parser.prepare(actions);
            let can_take = |terminal| parser.can_take(terminal);
            let token = match following {
                Following::PerhapsMore => lexer.next_in_chunk(can_take, |_| {}),
                _ => Some(lexer.next_with_skips(can_take, |_| {})),
            };
            let Some(in_buffer @ Token { terminal, span }) = token else { break };
            // A layout token may lie in text that has been dropped.
            let span = Span::new(input.offset.wrapping_add(span.start), input.offset.wrapping_add(span.end));
            if following == Following::BrokenText
                && (lexer.is_at_end(in_buffer) || LexError::<()>::is_open(&lexer.fault()))
            {
                let end = input.offset + input.text.as_ref().len();
                let token = Token { terminal: Terminal::INVALID, span: Span::new(end, end + 1) };
                parser.feed((token, ()), |_| Evidence::default(), actions);
                break;
            }
            let evidence = |_| {
                let Evidence { lex_error, found } = lexer.evidence(in_buffer);
                Evidence { lex_error, found: found.shifted(input.offset) }
            };
            parser.feed((Token { terminal, span }, ()), evidence, actions);
            if terminal == Terminal::END {
                break;
            } else if parser.resync.pending().is_some() {
                lexer.take_back_block_token(in_buffer);
            }
        }
        *self.lexer_state = Some(lexer.suspend(0));
    }

    /// Checks only the syntax, and asks to keep all the text.
    pub fn check(self) -> Option<usize> {
        self.parse(no_params, &mut NoActions);
        Some(0)
    }

    /// Checks only that the text is UTF-8, and asks to keep all of it.
    pub fn keep(self) -> Option<usize> {
        if self.following == Following::BrokenText { self.check() } else { Some(0) }
    }
}

fn lexer<T: TextTables, H: ParamHooks, const M: usize>(
    text: &T::Text,
    hooks: H,
    entry: u32,
    state: Option<LexerState<M, T::Room>>,
) -> Lexer<'_, impl LexerDefinition<Room = T::Room>, M> {
    let (definition, bytes) = (T::lexer_definition(text, hooks), text.as_ref());
    state.map_or_else(|| Lexer::new(definition, bytes, entry), |state| Lexer::resume(definition, bytes, state))
}

impl<T: TextTables, E, const N: usize, const M: usize, const B: usize> TextParser<T, E, N, M, B> {
    /// A parser before its first text.
    pub fn new(tables: T, entry: u32, start: State) -> Self {
        let (parser, buffer, spare_states) = (TokenParser::new(tables, start), Buffer::new(), States::new());
        Self { entry, parser, buffer, offset: 0, lexer_state: None, is_cut: false, spare_states }
    }

    /// Takes more text.
    pub fn feed(
        &mut self,
        mut bytes: &[u8],
        mut parse: impl FnMut(Chunk<'_, T, E, N, M>) -> Option<usize>,
    ) -> Result<(), &Error<E>> {
        self.begin();
        while !bytes.is_empty() && self.parser.result().is_ok() {
            let refusal = self.buffer.take_from(&mut bytes).err();
            self.is_cut = refusal.is_some();
            let is_broken = refusal == Some(Refusal::NotText);
            let needed = parse(self.chunk(if is_broken { Following::BrokenText } else { Following::PerhapsMore }));
            if refusal == Some(Refusal::Full) {
                self.parser.fail(RawError::too_long(Span::new(self.offset, self.offset + self.buffer.len()), B));
            }
            // A layout token may lie in text that has been dropped.
            let needed = needed.into_iter().chain(self.parser.first_held()).min();
            self.drop_text_before(needed.map_or(usize::MAX, |needed| needed.saturating_sub(self.offset)));
        }
        self.parser.result()
    }

    /// Ends the input, and starts over.
    pub fn finish(&mut self, parse: impl FnOnce(Chunk<'_, T, E, N, M>) -> Option<usize>) -> Result<(), Error<E>> {
        self.begin();
        parse(self.chunk(if self.buffer.has_partial() { Following::BrokenText } else { Following::EndOfInput }));
        self.reset()
    }

    /// Ends an input whose chunks were only checked, and gives all its text.
    pub fn finish_text(&mut self) -> Result<&T::Text, Error<E>> {
        self.begin();
        let is_whole = !self.is_cut && !self.buffer.has_partial();
        match self.finish(|chunk| chunk.check()) {
            Err(error) if !is_whole => Err(error),
            // The caller parses the text again with the actions, one of which may fail before any syntax error.
            _ => Ok(self.buffer.text()),
        }
    }

    /// Starts over and keeps the memory. It gives the error, if there was one.
    pub fn reset(&mut self) -> Result<(), Error<E>> {
        (self.lexer_state, self.offset, self.is_cut) = (None, 0, false);
        self.parser.reset()
    }

    /// What the text so far is.
    pub fn status(&mut self) -> Status {
        if self.parser.status() == Status::Wrong {
            return Status::Wrong;
        }
        let HeldText { parser, is_taken, may_change } = self.try_held_text();
        if is_taken && parser.can_take(Terminal::END) && !self.buffer.has_partial() {
            Status::Complete
        } else if is_taken || may_change {
            Status::Unfinished
        } else {
            Status::Wrong
        }
    }

    /// The terminals that may follow the text so far, or stand in place of its first wrong token.
    pub fn expected(&mut self) -> Expected {
        let names = self.parser.tables.constant_vocabulary().names;
        match self.parser.result() {
            Ok(()) => self.try_held_text().parser.expected().into_names(names),
            Err(error) => error.expected(),
        }
    }

    /// Parses the text that is held back, on a copy of the stack.
    fn try_held_text(&mut self) -> HeldText<'_, T, N> {
        self.begin();
        let mut resync = self.parser.resync.without_error();
        let mut parser = self.parser.parts().0.copy_to(&mut self.spare_states);
        let mut lexer = lexer::<T, _, M>(self.buffer.text(), no_params, self.entry, self.lexer_state.clone());
        let mut may_change = false;
        loop {
            let may_become_token = lexer.may_become(|terminal| resync.can_take(parser.reborrow(), terminal));
            may_change |= lexer.is_undecided(|terminal| resync.can_take(parser.reborrow(), terminal));
            let token = lexer.next_with_skips(|terminal| resync.can_take(parser.reborrow(), terminal), |_| {});
            let is_open = token.terminal == Terminal::INVALID && LexError::<()>::is_open(&lexer.fault());
            let is_final = lexer.is_final_layout(token);
            may_change |= !is_final && may_become_token.unwrap_or(is_open) || is_open && token.span.is_empty();
            if token.terminal == Terminal::END {
                let is_skipping = resync.pending().is_some();
                return HeldText { parser, is_taken: !is_skipping, may_change: may_change || is_skipping };
            }
            if token::try_take(&mut parser, &mut resync, token).is_err() {
                return HeldText { parser, is_taken: false, may_change };
            } else if resync.pending().is_some() {
                lexer.take_back_block_token(token);
            }
        }
    }

    /// Drops the text of the last input. It stays until now, as the last value may have borrowed it.
    fn begin(&mut self) {
        if self.lexer_state.is_none() {
            self.buffer.clear();
            self.lexer_state = Some(lexer::<T, _, M>(self.buffer.text(), no_params, self.entry, None).suspend(0));
        }
    }

    fn chunk(&mut self, following: Following) -> Chunk<'_, T, E, N, M> {
        let input = Input { text: self.buffer.text(), offset: self.offset };
        Chunk { parser: &mut self.parser, lexer_state: &mut self.lexer_state, input, entry: self.entry, following }
    }

    fn drop_text_before(&mut self, needed: usize) {
        let lexer = lexer::<T, _, M>(self.buffer.text(), no_params, self.entry, self.lexer_state.take());
        let dropped = self.buffer.worth_dropping(needed.min(lexer.first_needed()));
        self.lexer_state = Some(lexer.suspend(dropped));
        self.buffer.drop_start(dropped);
        self.offset += dropped;
    }
}
