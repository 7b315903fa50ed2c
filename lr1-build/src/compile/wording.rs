//! What an error can say in each state: the display names of `%name`, and the messages of `%message`.

use std::cmp::Reverse;
use std::collections::HashMap;

use lr1_rt::internals::Terminal;

use super::Compiled;
use super::cells::CellBuf;
use super::messages::ByKernel;
use crate::base::diagnostics::{Problem, Problems};
use crate::front::syntax::ast::{self, Spelling};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalSet};
use crate::lr::automaton::Automaton;
use crate::lr::items::{Closure, Item, KernelId, closure};

/// An owned `Wording` of the runtime.
pub(crate) struct Wording {
    /// The terminals that have a display name.
    pub(crate) terminals: Vec<(Terminal, String)>,
    /// Those with the larger FIRST sets first.
    pub(crate) rules: Vec<NamedRule>,
    pub(crate) situation_of: CellBuf,
    pub(crate) situations: Vec<Situation>,
}

/// A rule with a display name.
pub(crate) struct NamedRule {
    pub(crate) name: String,
    /// Its FIRST set, without `error`.
    pub(crate) first: Vec<Terminal>,
    /// `None` for an `%inline` rule.
    nonterminal: Option<NonterminalId>,
}

/// What an error can say in one state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Situation {
    /// The named rules that can start in the state, by their index.
    pub(crate) rules: Vec<u32>,
    pub(crate) messages: Vec<(Terminal, String)>,
}

impl Wording {
    /// `None` if the grammar has no words of its own.
    pub(super) fn new(
        file: &ast::File,
        analysis: &Analysis,
        automaton: &Automaton,
        Compiled { grammar, parser, layout, .. }: &Compiled,
        messages: &ByKernel<'_>,
        problems: &mut Problems,
    ) -> Option<Self> {
        let terminals = grammar.terminals.enumerate();
        let terminals: Vec<_> =
            terminals.filter_map(|(id, terminal)| Some((Terminal(id.0), terminal.display_name.clone()?))).collect();
        let rules = named_rules(file, grammar, analysis, problems);
        if terminals.is_empty() && rules.is_empty() && file.settings.messages.is_empty() && layout.is_none() {
            return None;
        }

        let index_of: HashMap<_, _> =
            rules.iter().zip(0..).filter_map(|(rule, index)| Some((rule.nonterminal?, index))).collect();
        // An `%inline` rule is in no state, so its name is used wherever all its tokens are expected.
        let everywhere: Vec<_> =
            (0..rules.len() as u32).filter(|&index| rules[index as usize].nonterminal.is_none()).collect();
        let (mut starting, mut buffer) = (HashMap::<KernelId, Vec<u32>>::new(), Closure::buffer(grammar));
        let (mut numbers, mut situations, mut situation_of) = (HashMap::new(), Vec::new(), Vec::new());
        for states in parser.merged_states() {
            let kernels: Vec<_> = states.iter().map(|&state| automaton.states[state].kernel).collect();
            let mut situation = Situation { rules: everywhere.clone(), messages: Vec::new() };
            for &kernel in kernels.iter().filter(|_| !rules.is_empty()) {
                situation.rules.extend(&*starting.entry(kernel).or_insert_with(|| {
                    starting_rules(grammar, closure(&automaton.kernels[kernel], &mut buffer).items(), &rules, &index_of)
                }));
            }
            let own = kernels.last().and_then(|kernel| messages.get(kernel)).into_iter().flatten();
            situation.messages.extend(own.map(|message| (Terminal(message.found.0), message.text.to_owned())));
            situation_of.push(*numbers.entry(situation).or_insert_with_key(|situation| {
                situations.push(situation.clone());
                situations.len() as u32 - 1
            }));
        }
        Some(Self { terminals, rules, situation_of: CellBuf::new(&situation_of), situations })
    }
}

/// The named rules that stand after a dot in the items of a closure. Of rules with the same FIRST set only the
/// outermost is kept, which is the first: a closure has a rule before those that it starts with.
fn starting_rules(
    grammar: &Grammar,
    items: impl Iterator<Item = Item>,
    rules: &[NamedRule],
    index_of: &HashMap<NonterminalId, u32>,
) -> Vec<u32> {
    let mut kept: Vec<u32> = Vec::new();
    for item in items {
        if let Some(Symbol::Nonterminal(id)) = item.next(grammar)
            && let Some(&index) = index_of.get(&id)
            && kept.iter().all(|&other| rules[other as usize].first != rules[index as usize].first)
        {
            kept.push(index);
        }
    }
    kept
}

/// Also warns of the names that cannot be used.
fn named_rules(file: &ast::File, grammar: &Grammar, analysis: &Analysis, problems: &mut Problems) -> Vec<NamedRule> {
    let rule = |name: &String, first: &TerminalSet, nonterminal| {
        let first = first.iter().filter(|&id| Some(id) != grammar.error).map(|id| Terminal(id.0)).collect();
        NamedRule { name: name.clone(), first, nonterminal }
    };
    let mut rules = Vec::new();
    for (id, nonterminal) in grammar.nonterminals.enumerate() {
        rules.extend(nonterminal.display_name.iter().map(|name| rule(name, &analysis.first[id], Some(id))));
    }
    for (named, name) in &file.display_names {
        let is_named = |rule: &&ast::Rule| matches!(&named.value, Spelling::Name(name) if *name == rule.name.value);
        let Some(inline) = file.rules.iter().find(is_named).filter(|rule| rule.is_inline) else { continue };
        match first_of_inline(inline, grammar, analysis) {
            Some(first) => rules.push(rule(name, &first, None)),
            None => problems.push(
                Problem::warning("this name is never shown")
                    .label(named.at, "an `%inline` rule")
                    .help("remove `%inline`, or let each alternative start with a token or a plain rule"),
            ),
        }
    }
    rules.sort_by_key(|rule| Reverse(rule.first.len()));
    rules
}

/// The FIRST set of an `%inline` rule, if each alternative starts with a symbol of the expanded grammar that
/// cannot be empty.
fn first_of_inline(rule: &ast::Rule, grammar: &Grammar, analysis: &Analysis) -> Option<TerminalSet> {
    let mut first = grammar.terminal_set();
    for alternative in &rule.alternatives {
        let symbol = first_symbol(grammar, &alternative.elements.first()?.symbol.value)?;
        if analysis.add_first(&[symbol], &mut first) {
            return None;
        }
    }
    Some(first)
}

fn first_symbol(grammar: &Grammar, symbol: &ast::Symbol) -> Option<Symbol> {
    let mut all =
        grammar.terminals.ids().map(Symbol::Terminal).chain(grammar.nonterminals.ids().map(Symbol::Nonterminal));
    match symbol {
        ast::Symbol::Name(name) => all.find(|&symbol| grammar.name(symbol) == name),
        ast::Symbol::Literal { text, .. } => all.find(
            |symbol| matches!(symbol, Symbol::Terminal(id) if grammar.terminals[*id].literal.as_ref() == Some(text)),
        ),
        ast::Symbol::OneOrMore(item) => first_symbol(grammar, &item.value),
        ast::Symbol::Apply(name, arguments) if name.value == "Sep1" => first_symbol(grammar, &arguments[0].value),
        _ => None,
    }
}
