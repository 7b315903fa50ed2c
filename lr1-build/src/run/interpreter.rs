//! Parsing inputs for the commands, with every step written down.

use lr1_rt::internals::{self as rt, Tables as _, TokenSource};

use super::record::{Event, Recorder};
use super::tokens::{Reader, Tokens};
use super::{Repair, RepairedError, States, SyntaxError, Tables};
use crate::compile::tree_shape::KindId;
use crate::compile::{Compiled, Pairs};
use crate::grammar::{EntryId, Grammar, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::Table;

/// The commands parse as the grammar's first entry point.
const ENTRY: EntryId = EntryId(0);

/// A parse, up to its end or its first error.
pub(crate) struct ParseResult {
    /// The length of the input.
    pub(crate) len: usize,
    pub(crate) events: Vec<Event>,
    /// How many tokens the parser has taken. Those of a fork that was open at the error have no events.
    pub(crate) tokens: usize,
    pub(crate) error: Option<SyntaxError>,
}

impl ParseResult {
    /// The state of the plain table after each event.
    pub(crate) fn states(&self, grammar: &Grammar, table: &Table) -> Vec<StateId> {
        let mut stack = vec![table.starts[ENTRY]];
        let step = |event: &Event| {
            let next = match *event {
                Event::Shift(terminal, _) => {
                    table.rows[*stack.last()?].shifts.iter().find(|shift| shift.0 == terminal)?.1
                }
                Event::Reduce(id) => {
                    let production = &grammar.productions[id];
                    stack.truncate(stack.len() - production.rhs.len());
                    table.goto(*stack.last()?, production.lhs)?
                }
            };
            stack.push(next);
            Some(next)
        };
        self.events.iter().map_while(step).collect()
    }
}

/// A token that the parser has given to several stacks.
pub(crate) struct ForkedToken {
    /// How many events came before any that it has let run, and how many tokens.
    pub(crate) events: usize,
    pub(crate) index: usize,
    /// Some of the stacks that are alive after it, each from its top down. There are none once one is left.
    pub(crate) stacks: Vec<Vec<StateId>>,
}

/// A parse that went on after its errors.
pub(crate) struct Recovery {
    /// The length of the input, and whether it was repaired, as opposed to taken by `error` alternatives.
    pub(crate) len: usize,
    pub(crate) is_repaired: bool,
    /// The steps for the repaired input.
    pub(crate) events: Vec<Event>,
    /// Whether those got to the end.
    pub(crate) has_tree: bool,
    pub(crate) errors: Vec<RepairedError>,
}

/// Runs a compiled parser in which each production is a reduction of its own. Its fields are that parser's tables
/// in the borrowed form that the runtime reads.
pub(crate) struct Interpreter<'c> {
    compiled: &'c Compiled,
    reader: Reader<'c>,
    names: Vec<&'c str>,
    display_names: Vec<(rt::Terminal, &'c str)>,
    named_rules: Vec<rt::NamedRule<'c>>,
    /// The messages of each situation.
    messages: Vec<Vec<(rt::Terminal, &'c str)>>,
    spellings: Vec<rt::Spelling<'c>>,
}

impl<'c> Interpreter<'c> {
    pub(crate) fn new(compiled: &'c Compiled) -> Self {
        let borrow = |texts: &'c [(rt::Terminal, String)]| texts.iter().map(|(id, text)| (*id, &**text)).collect();
        let (wording, repairs) = (compiled.wording.as_ref(), compiled.repairs.as_ref());
        let rules = wording.iter().flat_map(|wording| &wording.rules);
        let situations = wording.iter().flat_map(|wording| &wording.situations);
        let spellings = repairs.iter().flat_map(|repairs| &repairs.spellings);
        Self {
            compiled,
            reader: Reader::new(compiled),
            names: compiled.grammar.terminals.iter().map(|terminal| &*terminal.name).collect(),
            display_names: wording.map_or(Vec::new(), |wording| borrow(&wording.terminals)),
            named_rules: rules.map(|rule| rt::NamedRule { name: &rule.name, first: &rule.first }).collect(),
            messages: situations.map(|situation| borrow(&situation.messages)).collect(),
            spellings: spellings.map(|(label, text)| rt::Spelling { label, text }).collect(),
        }
    }

    /// Parses text, or with `as_names` terminal names between spaces. No `error` alternative is taken.
    pub(crate) fn run(&self, input: &[u8], as_names: bool) -> ParseResult {
        self.with_tables(|tables: Tables<'_, false>| {
            let (recorder, result) = self.parse(tables, input, as_names);
            ParseResult {
                len: input.len(),
                tokens: recorder.tokens(),
                events: recorder.events,
                error: result.err().map(|error| SyntaxError::new(&error, tables.vocabulary)),
            }
        })
    }

    /// The terminals of an input up to where the parser stops, and at most `count` stacks of `height` states after each
    /// token of a fork. The parser must have been compiled for a trace.
    pub(crate) fn forks(
        &self,
        input: &[u8],
        as_names: bool,
        [count, height]: [usize; 2],
    ) -> (Vec<TerminalId>, Vec<ForkedToken>) {
        let automaton_states: Vec<_> = self.compiled.parser.states().map(|(_, state)| state).collect();
        let (states, mut recorder) = (&mut States::new(), Recorder::new(self.compiled));
        let (mut terminals, mut forked) = (Vec::new(), Vec::new());
        self.with_tables(|tables: Tables<'_, false>| {
            let mut parser = rt::Parser::new(tables, self.compiled.parser.start(ENTRY), states);
            self.reader.with_tokens(ENTRY, input, as_names, |mut tokens| {
                loop {
                    let (token, ()) = tokens.next(|terminal| parser.reborrow().can_take(terminal));
                    let (was_forked, events) = (parser.is_forked(), recorder.events.len());
                    if parser.feed(token, (), &mut recorder).is_err() {
                        break;
                    }
                    if was_forked || parser.is_forked() {
                        let to_states =
                            |cells: Vec<u32>| cells.iter().map(|&cell| automaton_states[cell as usize]).collect();
                        let stacks = parser.live_stacks(count, height).into_iter().map(to_states).collect();
                        let events = if was_forked { events } else { recorder.events.len() };
                        forked.push(ForkedToken { events, index: terminals.len(), stacks });
                    }
                    terminals.push(TerminalId(tables.plain(token).terminal.0));
                }
            });
        });
        (terminals, forked)
    }

    /// Parses with the grammar's `error` alternatives, if it has any and they take every error.
    pub(crate) fn resync(&self, input: &[u8], as_names: bool) -> Option<Recovery> {
        self.compiled.accessing_symbols.as_ref()?;
        self.with_tables(|tables: Tables<'_, true>| {
            let (Recorder { events, errors, .. }, result) = self.parse(tables, input, as_names);
            let taken = |error| RepairedError { error: SyntaxError::new(error, tables.vocabulary), repair: None };
            result.is_ok().then(|| Recovery {
                len: input.len(),
                is_repaired: false,
                events,
                has_tree: true,
                errors: errors.iter().map(taken).collect(),
            })
        })
    }

    /// Parses and repairs each error, if the parser was compiled with repairs.
    pub(crate) fn repair(&self, input: &[u8], as_names: bool) -> Option<Recovery> {
        let repairs = &self.compiled.repairs.as_ref()?.view(&self.spellings);
        let (start, mut recorder) = (self.compiled.parser.start(ENTRY), Recorder::new(self.compiled));
        self.with_tables(|tables: Tables<'_, false>| {
            let recovery = self.reader.with_tokens(ENTRY, input, as_names, |tokens| match tokens {
                Tokens::Text(lexer) => rt::recover_text::<_, _, _, { usize::MAX }, { usize::MAX }>(
                    tables,
                    start,
                    lexer,
                    repairs,
                    &mut recorder,
                ),
                names => {
                    rt::recover::<_, _, _, { usize::MAX }>(tables, start, names, input.len(), repairs, &mut recorder)
                }
            });
            let errors = recovery.errors.iter().map(|(error, repair)| RepairedError {
                error: SyntaxError::new(error, tables.vocabulary),
                repair: repair.as_ref().map(|repair| Repair::new(repair, error, input, tables.vocabulary, repairs)),
            });
            Some(Recovery {
                len: input.len(),
                is_repaired: true,
                events: recorder.events,
                has_tree: recovery.has_value,
                errors: errors.collect(),
            })
        })
    }

    /// The tree that the grammar's `tree_name` would give, if it has `count` kinds. It takes errors by `error` alternatives,
    /// unless it `repairs` them.
    pub(crate) fn tree(
        &self,
        input: &[u8],
        as_names: bool,
        count: usize,
        repairs: bool,
    ) -> Option<rt::RawTree<KindId, String>> {
        let (shape, start) = (self.compiled.tree.as_ref()?, self.compiled.parser.start(ENTRY));
        let kinds = Vec::from_iter((0..count as u32).map(KindId));
        let (shaped, root) = (shape.table(&kinds), shape.roots[ENTRY]);
        let repairs = self.compiled.repairs.as_ref().filter(|_| repairs).map(|repairs| repairs.view(&self.spellings));
        let repairs = repairs.as_ref();
        Some(self.with_tables(|tables: Tables<'_, true>| {
            self.reader.with_tokens(ENTRY, input, as_names, |tokens| match tokens {
                Tokens::Text(lexer) => rt::TextParser::<_, _, _, { usize::MAX }, { usize::MAX }> {
                    tables,
                    start,
                    lexer,
                    repairs,
                    shaped,
                    root,
                }
                .parse(),
                names => rt::tree_of_tokens::<_, _, _, { usize::MAX }>(tables, start, names, repairs, (shaped, root)),
            })
        }))
    }

    fn parse(
        &self,
        tables: impl rt::Tables<Forking = rt::Forking>,
        input: &[u8],
        as_names: bool,
    ) -> (Recorder<'c>, Result<(), rt::RawError<String>>) {
        let (start, mut recorder) = (self.compiled.parser.start(ENTRY), Recorder::new(self.compiled));
        #[expect(clippy::result_large_err, reason = "there is one for each input")]
        let parse = |tokens: Tokens<'_>| rt::parse(tables, start, &mut States::new(), tokens, &mut recorder);
        let result = self.reader.with_tokens(ENTRY, input, as_names, parse);
        (recorder, result)
    }

    /// The tables borrow from this struct's fields, so they cannot be one of them.
    fn with_tables<R, const RESYNCS: bool>(&self, work: impl FnOnce(Tables<'_, RESYNCS>) -> R) -> R {
        let Compiled { grammar, parser, wording, phrases, pairs, .. } = self.compiled;
        let situations = wording.iter().flat_map(|wording| &wording.situations).zip(&self.messages);
        let situations: Vec<_> =
            situations.map(|(own, messages)| rt::Situation { rules: &own.rules, messages }).collect();
        let wording = wording.as_ref().map(|wording| rt::Wording {
            terminals: &self.display_names,
            rules: &self.named_rules,
            situation_of: wording.situation_of.view(),
            situations: &situations,
        });
        let names = rt::Names { terminals: &self.names, error: grammar.error.map(|id| rt::Terminal(id.0)) };
        let messages = phrases.iter().flat_map(|phrases| &phrases.messages);
        let messages: Vec<_> =
            messages.map(|(terminal, is_unclosed, text)| (*terminal, *is_unclosed, &**text)).collect();
        let phrases = phrases.as_ref().map(|phrases| rt::Phrases {
            texts: &phrases.texts,
            hints_of: phrases.hints_of.view(),
            hints: phrases.hints.view(),
            messages: &messages,
        });
        let pairs = pairs.as_ref().map(Pairs::view);
        let vocabulary = rt::Vocabulary {
            names: &names,
            wording: wording.as_ref(),
            phrases: phrases.as_ref(),
            pairs: pairs.as_ref(),
            productions: &self.compiled.production_texts(),
        };
        work(Tables { parser: &parser.view(), forks: &self.compiled.fork_table(), vocabulary, compiled: self.compiled })
    }
}
