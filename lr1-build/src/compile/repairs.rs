//! Computes what automatic repair needs to know of a grammar: what it may insert, and how to finish a sentence.
//!
//! A *closer* of a state is the first terminal of a shortest way to finish one of its kernel items. For example, `)` is
//! the closer of `Term → ( Expr • )`. Where its search finds nothing, repair follows closers to complete the input.

use std::collections::{HashMap, VecDeque};

use lr1_rt::internals as rt;

use super::cells::CellBuf;
use super::lexer::LexerTables;
use super::pack::Packed;
use super::phrases::english;
use crate::base::collections::IdVec;
use crate::front::expand::Expanded;
use crate::grammar::lexicon::Layout;
use crate::grammar::semantics::{Input, TokenValue};
use crate::grammar::{Grammar, NonterminalId, Symbol, Terminal, TerminalId};
use crate::lr::automaton::Automaton;
use crate::lr::items::Item;

/// The penalties of insertions. Punctuation is what programmers leave out most often. A keyword, a value or a new
/// pair of brackets would be made up, so a deletion is preferred to them.
const CLOSER_OR_SEPARATOR: u32 = rt::Repairs::DELETION - 2;
const OTHER_PUNCTUATION: u32 = rt::Repairs::DELETION - 1;
const VALUE_OR_OPENER: u32 = rt::Repairs::DELETION + 1;
const KEYWORD: u32 = rt::Repairs::DELETION + 2;
/// The action that converts such a token may refuse the text that is made up for it.
const FALLIBLE_VALUE: u32 = rt::Repairs::DELETION + 3;

/// An owned [`rt::Repairs`].
pub(crate) struct Repairs {
    /// The label and the text of each terminal, and then of each closing of a string.
    pub(crate) spellings: Vec<(String, String)>,
    /// The terminals that can be inserted, each with its penalty, the lowest first.
    pub(crate) insertable: Vec<(rt::Terminal, u32)>,
    pub(crate) closers_of: CellBuf,
    pub(crate) closers: CellBuf,
}

impl Repairs {
    pub(super) fn new(
        expanded: &Expanded,
        lexer: Option<&LexerTables>,
        automaton: &Automaton,
        parser: &Packed,
    ) -> Self {
        let grammar = &expanded.grammar;
        let penalties: IdVec<TerminalId, _> = grammar.terminals.ids().map(|id| penalty(expanded, lexer, id)).collect();
        let mut insertable: Vec<_> =
            penalties.enumerate().filter_map(|(id, penalty)| Some((rt::Terminal(id.0), (*penalty)?))).collect();
        insertable.sort_by_key(|&(_, penalty)| penalty);
        let spelling = |(id, terminal)| {
            if let Some(layout) = layout_of(expanded, id) {
                let label = match layout.indent {
                    Some([_, indent, _]) if id == indent => "the start of a block",
                    Some([.., dedent]) if id == dedent => "the end of a block",
                    _ => "a line break",
                };
                return (label.to_owned(), if layout.ends_line(id) { "\n" } else { "" }.to_owned());
            }
            let text = lexer.and_then(|lexer| lexer.example(id)).unwrap_or_default();
            (label(id, terminal, lexer.is_some()), String::from_utf8_lossy(&text).into_owned())
        };
        let closings =
            lexer.iter().flat_map(|lexer| &lexer.completions.closings).map(|text| (quoted(text), text.clone()));

        let yields = CheapestYields::new(grammar, &penalties);
        let (mut closers_of, mut closers, mut starts) = (Vec::new(), Vec::new(), HashMap::new());
        for states in parser.merged_states() {
            let items = states.iter().flat_map(|&state| &automaton.kernels[automaton.states[state].kernel]);
            let mut list: Vec<_> = items.filter_map(|&item| yields.closer(grammar, item)).map(|id| id.0).collect();
            list.sort();
            list.dedup();
            list.push(TerminalId::END.0);
            closers_of.push(*starts.entry(list).or_insert_with_key(|list| {
                closers.extend_from_slice(list);
                (closers.len() - list.len()) as u32
            }));
        }
        Self {
            spellings: grammar.terminals.enumerate().map(spelling).chain(closings).collect(),
            insertable,
            closers_of: CellBuf::new(&closers_of),
            closers: CellBuf::new(&closers),
        }
    }

    /// The table as the runtime reads it, given its spellings in that form.
    #[cfg(feature = "cli")]
    pub(crate) fn view<'a>(&'a self, spellings: &'a [rt::Spelling<'a>]) -> rt::Repairs<'a> {
        let (closers_of, closers) = (self.closers_of.view(), self.closers.view());
        rt::Repairs { spellings, insertable: &self.insertable, closers_of, closers }
    }
}

/// The grammar's layout, if that is what makes `terminal`.
fn layout_of(Expanded { grammar, lexicon, .. }: &Expanded, terminal: TerminalId) -> Option<&Layout> {
    lexicon.as_ref()?.layout.as_ref().filter(|layout| layout.makes(grammar, terminal))
}

/// What messages about repairs call a terminal.
fn label(id: TerminalId, terminal: &Terminal, has_regex: bool) -> String {
    match &terminal.literal {
        _ if id == TerminalId::INVALID => "unrecognised text".to_owned(),
        Some(text) => quoted(text),
        None => {
            let phrase =
                terminal.display_name.clone().or_else(|| has_regex.then(|| english::of_token(&terminal.name, true))?);
            phrase.unwrap_or_else(|| terminal.name.clone())
        }
    }
}

fn quoted(text: &str) -> String {
    match text {
        _ if text.contains('`') => format!("{text:?}"),
        _ if text.contains(char::is_control) => format!("`{}`", text.escape_debug()),
        _ => format!("`{text}`"),
    }
}

/// The penalty for inserting a terminal, or `None` if it cannot be inserted.
fn penalty(expanded: &Expanded, lexer: Option<&LexerTables>, id: TerminalId) -> Option<u32> {
    let Expanded { grammar, semantics, lexicon, .. } = expanded;
    if layout_of(expanded, id).is_some() {
        return Some(OTHER_PUNCTUATION);
    }
    let heredoc = lexicon.as_ref().and_then(|lexicon| lexicon.layout.as_ref()?.heredoc.as_ref());
    if heredoc.is_some_and(|heredoc| heredoc.body == id) {
        return Some(VALUE_OR_OPENER);
    }
    let value = semantics.terminals[id];
    let can_be_made_up = match (lexicon, lexer) {
        // An example lacks the part that a `%finish` function adds, and an action may count on that part.
        (Some(lexicon), Some(lexer)) => {
            let has_finisher =
                || lexicon.lexemes.iter().any(|lexeme| lexeme.finisher.is_some() && lexeme.terminal == Some(id));
            lexer.example(id).is_some()
                && (value == TokenValue::None || semantics.finishers.is_empty() || !has_finisher())
        }
        _ => value == TokenValue::None || !matches!(semantics.input, Input::Tokens { .. }),
    };
    if !can_be_made_up || [TerminalId::END, TerminalId::INVALID].contains(&id) || grammar.error == Some(id) {
        return None;
    }
    Some(match (grammar.terminals[id].literal.as_deref(), value) {
        (_, TokenValue::Converted(action)) if semantics.actions[action].is_fallible => FALLIBLE_VALUE,
        (None | Some("(" | "[" | "{"), _) => VALUE_OR_OPENER,
        (Some(")" | "]" | "}" | "," | ";"), _) => CLOSER_OR_SEPARATOR,
        (Some(text), _) if text.contains(char::is_alphanumeric) => KEYWORD,
        _ => OTHER_PUNCTUATION,
    })
}

/// What it costs to insert some terminals. The length counts before the penalty.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    len: u32,
    penalty: u32,
}

/// A string of insertable terminals that some symbols derive. Only its cost and its first terminal are kept.
#[derive(Clone, Copy, Default)]
struct Yield {
    cost: Cost,
    first: Option<TerminalId>,
}

/// The cheapest yield of each symbol.
struct CheapestYields<'a> {
    penalties: &'a IdVec<TerminalId, Option<u32>>,
    yields: IdVec<NonterminalId, Option<Yield>>,
}

impl<'a> CheapestYields<'a> {
    fn new(grammar: &Grammar, penalties: &'a IdVec<TerminalId, Option<u32>>) -> Self {
        let mut users: IdVec<NonterminalId, Vec<_>> = vec![Vec::new(); grammar.nonterminals.len()].into();
        let useful = grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let mut pending: VecDeque<_> = useful.map(|&id| &grammar.productions[id]).collect();
        for &production in &pending {
            for symbol in &production.rhs {
                if let Symbol::Nonterminal(id) = *symbol {
                    users[id].push(production);
                }
            }
        }
        let mut this = Self { penalties, yields: vec![None; grammar.nonterminals.len()].into() };
        while let Some(production) = pending.pop_front() {
            if let Some(new) = this.of(&production.rhs)
                && this.yields[production.lhs].is_none_or(|old| new.cost < old.cost)
            {
                this.yields[production.lhs] = Some(new);
                pending.extend(&users[production.lhs]);
            }
        }
        this
    }

    /// The cheapest yield of `symbols` that is known so far.
    fn of(&self, symbols: &[Symbol]) -> Option<Yield> {
        symbols.iter().try_fold(Yield::default(), |all, &symbol| {
            let Yield { cost, first } = match symbol {
                Symbol::Terminal(TerminalId::END) => Yield::default(),
                Symbol::Terminal(id) => Yield { cost: Cost { len: 1, penalty: self.penalties[id]? }, first: Some(id) },
                Symbol::Nonterminal(id) => self.yields[id]?,
            };
            let cost = Cost {
                len: all.cost.len.saturating_add(cost.len),
                penalty: all.cost.penalty.saturating_add(cost.penalty),
            };
            Some(Yield { cost, first: all.first.or(first) })
        })
    }

    /// The first terminal of the shortest way to finish `item`. An item such as `List → List • , X` has none, because
    /// finishing it only leads back to the same item.
    fn closer(&self, grammar: &Grammar, item: Item) -> Option<TerminalId> {
        let production = &grammar.productions[item.production];
        let (before, after) = production.rhs.split_at(item.dot as usize);
        if before == [Symbol::Nonterminal(production.lhs)] { None } else { self.of(after)?.first }
    }
}
