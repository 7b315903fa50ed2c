//! From the table and the patterns to [`Compiled`], which holds all that a parser reads.
//!
//! | module | makes |
//! | --- | --- |
//! | [`value_stacks`] | what each reduction does to the values, and so which reductions are alike |
//! | [`pack`] | the Action and Goto tables in the runtime's layouts |
//! | [`forks`] | the actions of the cells that have several, and what decides between their parses |
//! | [`lexer`] | the lexer's automaton |
//! | [`layout`], [`same_line`] | what the lexer and the Action table need for tokens that depend on lines |
//! | [`wording`], [`messages`] | what an error says in each state, from `%name` and `%message` |
//! | [`phrases`], [`pairs`] | what an error says by itself: a short list of what was expected, and the opener |
//! | [`repairs`] | what automatic repair may insert |
//! | [`tree_shape`] | which kind of tree node each terminal and reduction makes |

mod cells;
mod forks;
mod layout;
pub(crate) mod lexer;
mod messages;
pub(crate) mod pack;
mod pairs;
mod phrases;
mod repairs;
mod same_line;
pub(crate) mod tree_shape;
pub(crate) mod value_stacks;
mod wording;

pub(crate) use self::cells::CellBuf;
pub(crate) use self::forks::Forks;
pub(crate) use self::layout::Layout;
pub(crate) use self::messages::LocateError;
pub(crate) use self::pairs::Pairs;
pub(crate) use self::phrases::Phrases;
pub(crate) use self::repairs::Repairs;
pub(crate) use self::wording::Wording;

use lr1_rt::internals as rt;

use self::lexer::LexerTables;
use self::pack::{ClassId, Packed};
use self::tree_shape::TreeShape;
use crate::base::collections::Id;
use crate::base::diagnostics::Problems;
use crate::front::expand::Expanded;
use crate::front::syntax::ast;
use crate::grammar::analysis::Analysis;
use crate::grammar::settings::Dialect;
use crate::grammar::{Grammar, Symbol, semantics};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::table::Table;

/// The most symbols on the stack of a parser whose grammar has no `%max_depth`.
const DEFAULT_MAX_DEPTH: usize = 1_000_000;

/// A parser as data. The code generator writes it out as constants, and the interpreter runs it as it is.
pub(crate) struct Compiled {
    /// The terminals and productions that the tables' numbers stand for.
    pub(crate) grammar: Grammar,
    pub(crate) dialect: Dialect,
    pub(crate) parser: Packed,
    /// `None` if the parser is deterministic.
    pub(crate) forks: Option<Forks>,
    /// `None` if the grammar reads no text.
    pub(crate) lexer: Option<LexerTables>,
    /// `None` if lines mean nothing to it.
    pub(crate) layout: Option<Layout>,
    /// It is there if the lexer follows the actions. The runtime's `Tables::EAGER_REDUCTIONS` says what it holds.
    pub(crate) eager_reductions: Option<CellBuf>,
    /// `None` if the grammar has no `%name` and no `%message`.
    pub(crate) wording: Option<Wording>,
    /// `None` for a Yacc or textbook grammar, whose readers want the terminals' own names.
    pub(crate) phrases: Option<Phrases>,
    /// `None` if the grammar has no pairs.
    pub(crate) pairs: Option<Pairs>,
    /// It is there if `error` alternatives are to take errors. For each state it holds the symbol that leads to
    /// it, whose value has to be dropped when the state is discarded. No symbol leads to a start state.
    pub(crate) accessing_symbols: Option<Vec<Option<Symbol>>>,
    /// From `%recover`.
    pub(crate) repairs: Option<Repairs>,
    /// The kinds of node, for `%tree` and for `%tokenize`, and which of those two the grammar says.
    pub(crate) tree: Option<TreeShape>,
    pub(crate) has_trees: bool,
    pub(crate) tokenizes: bool,
    /// From `%incremental`.
    pub(crate) is_incremental: bool,
    /// From `%push_parser`: the bytes of text that a push parser holds with no allocator.
    pub(crate) push_buffer: Option<usize>,
    /// From `%max_depth`.
    pub(crate) declared_depth: Option<usize>,
}

impl Compiled {
    /// The most symbols on the parser's stack.
    pub(crate) fn max_depth(&self) -> usize {
        self.declared_depth.unwrap_or(DEFAULT_MAX_DEPTH)
    }
}

/// What the earlier stages have made of a grammar.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) file: &'a ast::File,
    pub(crate) expanded: &'a Expanded,
    /// Whether the caller has replaced the grammar's own entry points, as `--start` does.
    pub(crate) has_chosen_start: bool,
    pub(crate) analysis: &'a Analysis,
    pub(crate) lexer: Option<&'a LexerTables>,
    pub(crate) automaton: &'a Automaton,
    pub(crate) table: &'a Table,
}

/// What the tables are for.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command shows parses"))]
pub(crate) enum Purpose {
    /// A generated module. Reductions that do the same are one, and those that do nothing may be left out.
    Module,
    /// Showing a parse. Each production is a reduction of its own.
    Parse,
    /// As `Parse`, with repairs even if the grammar does not say `%recover`.
    Repair,
    /// As `Parse`, and the parser takes exactly the steps of the plain table, with no default reductions.
    Trace,
}

/// Makes the tables. The examples of `%message` have to be parsed on the way, which `locate_error` does.
pub(crate) fn compile(
    input: Input<'_>,
    purpose: Purpose,
    locate_error: LocateError,
    problems: &mut Problems,
) -> Compiled {
    let Input { file, expanded: Expanded { grammar, lexicon, semantics, .. }, automaton, .. } = input;
    let line_starts = same_line::add_columns(input, problems);
    let table = line_starts.as_ref().map_or(input.table, |line_starts| &line_starts.table);
    let (settings, parser) = (&file.settings, pack_parser(Input { table, ..input }, purpose));
    let barred = line_starts.as_ref().map_or(grammar.terminal_set(), |line_starts| line_starts.barred.clone());
    let layout = lexicon.as_ref().and_then(|it| Some(Layout::new(grammar, it, it.layout.as_ref()?, &barred)));
    // A Yacc file has no actions, and only an action could tell that an `error` alternative was taken.
    let resyncs = grammar.error.is_some() && file.dialect != Dialect::Yacc;
    let repairs = settings.recover.is_some() || purpose == Purpose::Repair;
    // Noting openers would take a tenth of the time of a parser that neither lexes nor gets values.
    let is_bare = matches!(semantics.input, semantics::Input::Terminals);
    let has_pairs = !is_bare || repairs || purpose != Purpose::Module;
    let mut compiled = Compiled {
        grammar: grammar.clone(),
        dialect: file.dialect,
        forks: Forks::new(Input { table, ..input }, &parser),
        lexer: input.lexer.cloned(),
        layout,
        eager_reductions: semantics.lexer_follows_actions.then(|| eager_reductions(table, &parser)),
        wording: None,
        phrases: (file.dialect == Dialect::Lr)
            .then(|| Phrases::new(input.expanded, input.analysis, automaton, &parser)),
        pairs: has_pairs.then(|| Pairs::new(input.expanded, input.analysis, automaton, &parser)).flatten(),
        accessing_symbols: resyncs.then(|| accessing_symbols(grammar, automaton, &parser)),
        repairs: repairs.then(|| Repairs::new(input.expanded, input.lexer, automaton, &parser)),
        tree: settings.tree.or(settings.tokenize).map(|_| TreeShape::new(input.expanded, input.lexer, &parser)),
        has_trees: settings.tree.is_some(),
        is_incremental: settings.incremental.is_some(),
        tokenizes: settings.tokenize.is_some(),
        push_buffer: settings.push_parser,
        declared_depth: settings.max_depth.as_ref().map(|depth| depth.value),
        parser,
    };
    let messages =
        messages::place(&settings.messages, input.has_chosen_start, &compiled, automaton, locate_error, problems);
    compiled.wording = Wording::new(file, input.analysis, automaton, &compiled, &messages.by_kernel, problems);
    if let Some(phrases) = &mut compiled.phrases {
        phrases.messages = messages.by_token;
        phrases.messages.extend(compiled.layout.iter().flat_map(Layout::messages));
    }
    compiled
}

/// Only the parser's tables. It parses nothing, so it is safe for a table that has not passed its checks.
pub(crate) fn pack_parser(input: Input<'_>, purpose: Purpose) -> Packed {
    let (Expanded { grammar, .. }, settings) = (input.expanded, &input.file.settings);
    let mut classes = match purpose {
        Purpose::Module => value_stacks::classes(input.expanded, settings, input.lexer),
        _ => grammar.productions.ids().map(|id| Some(ClassId::new(id.index()))).collect(),
    };
    for id in forks::deciding_productions(grammar, input.table).iter() {
        classes[id].get_or_insert(ClassId::new(grammar.productions.len()));
    }
    // LALRPOP has no default reductions, and what its recovery does depends on the state in which an error shows.
    let plain = purpose == Purpose::Trace || grammar.resyncs_as_lalrpop();
    let options = pack::Options { optimize: settings.optimize, classes, plain };
    pack::pack(grammar, input.table, &options)
}

fn accessing_symbols(grammar: &Grammar, automaton: &Automaton, parser: &Packed) -> Vec<Option<Symbol>> {
    let before_dot = |(_, state)| {
        let item = automaton.kernels[automaton.states[state].kernel][0];
        grammar.productions[item.production].rhs[..item.dot as usize].last().copied()
    };
    parser.states().map(before_dot).collect()
}

/// For each state in which every token that is no error calls for the same reduction, 1 plus one such terminal.
fn eager_reductions(table: &Table, parser: &Packed) -> CellBuf {
    let view = parser.view();
    let of_state = |((state, _), merged): ((rt::State, _), &[StateId])| {
        let actions = (0..table.columns as u32).map(|terminal| (terminal, view.action(state, rt::Terminal(terminal))));
        let mut actions = actions.filter(|(_, action)| *action != rt::Action::Error);
        let (terminal, first) = actions.next().filter(|(_, action)| matches!(action, rt::Action::Reduce(_)))?;
        // A fork reads as an error too.
        let is_plain = |&state: &StateId| table.rows[state].forbidden.is_empty() && table.rows[state].forks.is_empty();
        (merged.iter().all(is_plain) && actions.all(|(_, action)| action == first)).then_some(terminal + 1)
    };
    CellBuf::new(&parser.states().zip(parser.merged_states()).map(|it| of_state(it).unwrap_or(0)).collect::<Vec<_>>())
}
