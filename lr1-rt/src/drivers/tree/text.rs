//! The tree of a text, or of a part of it.
//!
//! Most texts have no error, so the first try is a loop that spends nothing on errors. If that fails, the text is parsed
//! again: with the edits that repair has planned, or without `%recover` by the grammar's `error` alternatives.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Log, RawTree, Shaped};
use crate::base::{Evidence, Terminal, Token, TokenSource};
use crate::drivers::repair::UntilFailure;
use crate::drivers::repair::text::{Gap, Pass, Plan, Repaired, next_token};
use crate::drivers::resync::Resync;
use crate::drivers::token::{self, End};
use crate::engine::{Parser, Position, States, Stop, Tables};
use crate::errors::RawError;
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::{Repairs, State};
use crate::tree::history::{Checkpoint, Context, Goal, History, Snapshot, Symbol, SymbolStart};

/// A reparse parses at least one segment, and a checkpoint takes about 300 bytes. A deep stack makes it larger, and so
/// makes its segment longer.
pub(crate) fn segment_bytes(depth: usize) -> usize {
    depth.saturating_mul(16).max(1024)
}

/// Without checkpoints, segments only keep the log in blocks, whose memory the tree then takes over.
const PLAIN_SEGMENT_BYTES: usize = 4096;

/// All that it takes to parse one text into a tree, with at most `N` symbols on the stack.
pub struct TextParser<'a, 'i, T, L: LexerDefinition, S: Shaped, const N: usize, const M: usize> {
    /// The parser's tables.
    pub tables: T,
    /// The start state of the entry point.
    pub start: State,
    /// It stands at the start of the text.
    pub lexer: Lexer<'i, L, M>,
    /// Without them, a parse stops at the first error that no `error` alternative takes.
    pub repairs: Option<&'a Repairs<'a>>,
    /// The shape of the tree.
    pub shaped: S,
    /// The kind of a root that is no sentence.
    pub root: S::Kind,
}

/// A parser and a lexer between two tokens.
pub(crate) struct Cursor<'i, T: Tables, L: LexerDefinition, const N: usize, const M: usize> {
    pub tables: T,
    pub states: States<N, T::Forking>,
    pub position: Position,
    pub lexer: Lexer<'i, L, M>,
}

impl<'i, T: Tables, L: LexerDefinition, const N: usize, const M: usize> Cursor<'i, T, L, N, M> {
    #[inline(always)]
    pub fn parts(&mut self) -> (Parser<'_, T, N>, &mut Lexer<'i, L, M>) {
        (Parser { tables: self.tables, states: &mut self.states, position: self.position }, &mut self.lexer)
    }

    pub fn into_pass(self, goal: Goal<'i>) -> Pass<'i, T, L, N, M> {
        Pass::resume(self.tables, self.states, self.position, self.lexer, goal)
    }
}

/// Where a log ends.
pub(crate) enum Ending<'h> {
    Accepted,
    /// At an error that nothing got past. The rest of the text lies in the last gap.
    Failed,
    /// At a checkpoint of the old tree, from which that goes on as it did.
    InStep(&'h Checkpoint),
}

/// The parse of a text, or of a part of it.
pub(crate) struct Parsed<'h, S: Shaped, E> {
    pub log: Log<S, E>,
    pub ending: Ending<'h>,
    pub errors: Vec<Repaired<E>>,
}

/// What has come of the tokens up to some offset.
enum Progress {
    /// The last token has text, and the parser has shifted it.
    Paused,
    Accepted,
    Failed,
    /// The loop cannot deal with what it has met.
    Abandoned,
}

impl<'i, T: Tables, L: LexerDefinition, S: Shaped, const N: usize, const M: usize> TextParser<'_, 'i, T, L, S, N, M> {
    /// The tree of the whole text.
    pub fn parse<E>(&self) -> RawTree<S::Kind, E> {
        let len = self.lexer.input().len();
        if let Some(tree) = RawTree::if_too_long(self.shaped, len, self.root) {
            return tree;
        }
        let parsed = self.parse_correct(self.begin(), Goal::NONE, usize::MAX).or_else(|| match self.repairs {
            Some(repairs) => {
                let plan = Plan::of_text(self.begin::<E>().0.into_pass(Goal::NONE), repairs);
                self.parse_repaired(self.begin(), Goal::NONE, plan, repairs)
            }
            None => self.parse_resyncing(self.begin(), Goal::NONE),
        });
        let Some(Parsed { log, ending, errors }) = parsed else { crate::base::stack_mismatch() };
        let (tree, checkpoints) = RawTree::of_log(log, len, matches!(ending, Ending::Failed).then_some(self.root));
        let history =
            || Box::new(History { start: self.start, checkpoints, repairs: Vec::new(), unrepaired: Vec::new() });
        RawTree { errors, history: L::NOTES_REACH.then(history), ..tree }
    }

    fn begin<E>(&self) -> (Cursor<'i, T, L, N, M>, Log<S, E>) {
        let (position, mut log) = (Position::start(self.start), Log::new(self.shaped));
        let mut cursor = Cursor { tables: self.tables, states: States::new(), position, lexer: self.lexer.clone() };
        if const { L::NOTES_REACH } {
            log.current.checkpoint = checkpoint(&mut cursor, &log);
        }
        (cursor, log)
    }

    /// A cursor and a log that go on from a checkpoint.
    pub(crate) fn resume<E>(&self, checkpoint: &Checkpoint) -> (Cursor<'i, T, L, N, M>, Log<S, E>) {
        (self.cursor_at(checkpoint.offset, &checkpoint.snapshot), Log::resume(self.shaped, checkpoint))
    }

    pub(crate) fn cursor_at(&self, offset: usize, snapshot: &Snapshot) -> Cursor<'i, T, L, N, M> {
        let (states, position) = States::resume(&snapshot.states, offset);
        Cursor { tables: self.tables, states, position, lexer: self.lexer.restored(offset, &snapshot.lexer) }
    }

    /// It gives `None` at any error, and once it has passed `horizon`.
    pub(crate) fn parse_correct<'h, E>(
        &self,
        start: (Cursor<'i, T, L, N, M>, Log<S, E>),
        goal: Goal<'h>,
        horizon: usize,
    ) -> Option<Parsed<'h, S, E>> {
        in_segments(start, goal, |cursor, log, until| match log.end() > horizon {
            true => Progress::Abandoned,
            false => advance_correct(cursor, log, until),
        })
    }

    /// It gives `None` if the parse goes on past the end of the plan, and meets an error there.
    pub(crate) fn parse_repaired<'h, E>(
        &self,
        start: (Cursor<'i, T, L, N, M>, Log<S, E>),
        goal: Goal<'h>,
        plan: Plan<E>,
        repairs: &Repairs<'_>,
    ) -> Option<Parsed<'h, S, E>> {
        let (input, mut applied, mut tokens, mut ties) = (self.lexer.input(), 0, 0..plan.tokens, Vec::new());
        let parsed = in_segments(start, goal, |cursor, log, until| {
            let (mut parser, lexer) = cursor.parts();
            let progress = loop {
                if tokens.next().is_none() {
                    break Progress::Failed;
                }
                let can_take = |terminal| parser.reborrow().can_take(terminal);
                let (token, _) = next_token(lexer, &plan.edits, &mut applied, repairs, can_take, |gap| match gap {
                    Gap::Skipped(skip) => log.gaps.add_skip(input, skip),
                    Gap::Deleted(token) => log.gaps.add_token(token),
                });
                // The parse may end before the actions have heard of the token.
                if !plan.is_accepted {
                    log.gaps.add_token(lexer.plain(token));
                }
                let mut actions = UntilFailure::new(&mut *log);
                let result = token::feed(&mut parser, (token, ()), |_| Evidence::default(), false, &mut actions);
                ties.extend(actions.take_ambiguity::<T>().map(|tie| (applied, tie)));
                match result {
                    Ok(()) if is_pause(token, log, until) => break Progress::Paused,
                    Ok(()) => {}
                    Err(End::Accepted) => break Progress::Accepted,
                    Err(_) if plan.is_accepted && L::NOTES_REACH && !goal.0.is_empty() => break Progress::Abandoned,
                    Err(_) => break Progress::Failed,
                }
            };
            cursor.position = parser.position;
            progress
        })?;
        Some(Parsed { errors: plan.into_errors(ties), ..parsed })
    }

    /// It is never `None`.
    pub(crate) fn parse_resyncing<'h, E>(
        &self,
        start: (Cursor<'i, T, L, N, M>, Log<S, E>),
        goal: Goal<'h>,
    ) -> Option<Parsed<'h, S, E>> {
        let (input, mut resync) = (self.lexer.input(), Resync::new());
        let mut parsed = in_segments(start, goal, |cursor, log, until| {
            let (mut parser, lexer) = cursor.parts();
            let progress = loop {
                let can_take = |terminal| resync.can_take(parser.reborrow(), terminal);
                let token = lexer.next_with_skips(can_take, |skip| log.gaps.add_skip(input, skip));
                log.gaps.add_token(lexer.plain(token));
                let error = match token::take(&mut parser, &mut resync, (token, ()), |it| lexer.evidence(it), true, log)
                {
                    Ok(()) if T::RESYNCS && resync.pending().is_some() => {
                        lexer.take_back_block_token(token);
                        continue;
                    }
                    Ok(()) if is_pause(token, log, until) => break Progress::Paused,
                    Ok(()) => continue,
                    Err(End::Accepted) => break Progress::Accepted,
                    Err(End::Error(error)) => error,
                    Err(End::FailedAfterShift(error)) => RawError::from_action(error),
                };
                log.errors.push(error);
                break Progress::Failed;
            };
            cursor.position = parser.position;
            progress
        })?;
        parsed.errors.extend(parsed.log.errors.drain(..).map(|error| (error, None)));
        Some(parsed)
    }
}

/// Takes tokens until one ends at `until` or later. This is the loop in which a tree's time is spent.
#[inline(never)]
fn advance_correct<T: Tables, L: LexerDefinition, S: Shaped, E, const N: usize, const M: usize>(
    cursor: &mut Cursor<'_, T, L, N, M>,
    log: &mut Log<S, E>,
    until: usize,
) -> Progress {
    let (mut parser, lexer) = cursor.parts();
    let (input, implies_blanks) = (lexer.input(), log.shaped.shape().implies_blanks);
    loop {
        let can_take = |terminal| parser.reborrow().can_take(terminal);
        let token = lexer.next_for_tree(implies_blanks, can_take, |skip| log.gaps.add_skip(input, skip));
        match parser.feed(token, (), log) {
            Ok(()) if is_pause(token, log, until) => break,
            Ok(()) => {}
            Err(Stop::Accepted) => return Progress::Accepted,
            Err(_) => return Progress::Abandoned,
        }
    }
    cursor.position = parser.position;
    Progress::Paused
}

/// Whether `token` ends at `until` or later, and is the last in the log. One that waits in a fork is not.
#[inline(always)]
fn is_pause<S: Shaped, E>(token: Token, log: &Log<S, E>, until: usize) -> bool {
    token.span.end >= until && !token.span.is_empty() && log.end() == token.span.end
}

/// Lets `advance` parse from one end of a segment to the next, until the text ends or the goal is reached.
fn in_segments<'h, 'i, T: Tables, L: LexerDefinition, S: Shaped, E, const N: usize, const M: usize>(
    (mut cursor, mut log): (Cursor<'i, T, L, N, M>, Log<S, E>),
    mut goal: Goal<'h>,
    mut advance: impl FnMut(&mut Cursor<'i, T, L, N, M>, &mut Log<S, E>, usize) -> Progress,
) -> Option<Parsed<'h, S, E>> {
    cursor.lexer.take_reach();
    let ending = loop {
        let bytes = if L::NOTES_REACH { segment_bytes(cursor.position.depth) } else { PLAIN_SEGMENT_BYTES };
        let mut cut = log.current.offset.saturating_add(bytes);
        // Edits would otherwise split segments into ever smaller ones.
        if goal.offset().saturating_sub(cut) < bytes / 2 {
            cut = goal.offset();
        }
        match advance(&mut cursor, &mut log, cut.min(goal.offset())) {
            Progress::Paused => {}
            Progress::Accepted => break Ending::Accepted,
            Progress::Abandoned => return None,
            Progress::Failed => {
                pass_over_rest(&mut cursor.lexer, &mut log);
                break Ending::Failed;
            }
        }
        if const { !L::NOTES_REACH } {
            log.cut(None);
            continue;
        }
        let (parser, lexer) = cursor.parts();
        let has_same_texts = |old: &&Checkpoint| {
            let has_text = |start| start != SymbolStart::Empty;
            old.symbols.iter().map(|symbol| has_text(symbol.start)).eq(log.symbol_starts().map(has_text))
        };
        if let Some(old) = goal.pass(log.end(), &parser, lexer).filter(has_same_texts) {
            break Ending::InStep(old);
        }
        if log.end() >= cut
            && let Some(next) = checkpoint(&mut cursor, &log)
        {
            log.current.checkpoint.iter_mut().for_each(|last| last.reach = cursor.lexer.take_reach());
            log.cut(Some(next));
        }
    };
    log.current.checkpoint.iter_mut().for_each(|last| last.reach = cursor.lexer.take_reach());
    Some(Parsed { log, ending, errors: Vec::new() })
}

/// A checkpoint for the end of the log. Its reach, its chunk and its contexts are still to be filled in.
fn checkpoint<T: Tables, L: LexerDefinition, S: Shaped, E, const N: usize, const M: usize>(
    cursor: &mut Cursor<'_, T, L, N, M>,
    log: &Log<S, E>,
) -> Option<Checkpoint> {
    let (parser, lexer) = cursor.parts();
    let (snapshot, context) = (Snapshot::of(&parser, lexer)?, Context::NO_PARENT);
    let symbols = log.symbol_starts().map(|start| Symbol { start, context }).collect();
    Some(Checkpoint { offset: log.end(), reach: 0, chunk: 0, snapshot, symbols })
}

/// Adds all that the parser has not read to the last gap.
fn pass_over_rest<L: LexerDefinition, S: Shaped, E, const M: usize>(lexer: &mut Lexer<'_, L, M>, log: &mut Log<S, E>) {
    let input = lexer.input();
    loop {
        let token = lexer.next_with_skips(|_| false, |skip| log.gaps.add_skip(input, skip));
        if token.terminal == Terminal::END {
            return;
        }
        log.gaps.add_token(lexer.plain(token));
    }
}
