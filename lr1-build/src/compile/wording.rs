//! `%name` and `%message` to the runtime's `Wording`: what there is to say in each state.

use std::collections::HashMap;

use crate::base::diagnostics::{Location, Problem, Problems};
use crate::compile::pack::{CellBuf, Packed};
use crate::front::syntax::ast::{self, Message, Spelling};
use crate::grammar::{EntryId, Grammar, NonterminalId, Symbol, TerminalId};
use crate::lr::items::{Closure, KernelId, closure};
use crate::pipeline::Built;
use crate::run::Interpreter;

/// An owned `lr1_rt::format1::Wording`.
pub(crate) struct Wording {
    pub(crate) terminals: Vec<(TerminalId, String)>,
    pub(crate) rules: Vec<(String, Vec<TerminalId>)>,
    pub(crate) situation_of: CellBuf,
    pub(crate) situations: Vec<Situation>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Situation {
    pub(crate) rules: Vec<u32>,
    pub(crate) messages: Vec<(TerminalId, String)>,
}

/// The messages for each kernel, which unlike a state is the same in every context.
type Messages<'a> = HashMap<KernelId, Vec<(TerminalId, &'a Message, Location)>>;

impl Wording {
    /// `None` if the grammar has no words of its own.
    pub(crate) fn new(built: &Built, packed: &Packed) -> Option<Self> {
        let grammar = built.grammar();
        let terminals = grammar.terminals.enumerate().filter_map(|(id, it)| Some((id, it.display_name.clone()?)));
        let terminals: Vec<_> = terminals.collect();
        let first = |id: NonterminalId| {
            built.loaded.analysis.first[id].iter().filter(|&it| Some(it) != grammar.error).collect::<Vec<_>>()
        };
        let rules = grammar
            .nonterminals
            .enumerate()
            .filter_map(|(id, it)| Some((Some(id), it.display_name.clone()?, first(id))));
        let lists = named_inline_rules(built).filter_map(|(_, name, terminals)| Some((None, name.clone(), terminals?)));
        let mut rules: Vec<_> = rules.chain(lists).collect();
        rules.sort_by_key(|rule| std::cmp::Reverse(rule.2.len()));
        if terminals.is_empty() && rules.is_empty() && built.loaded.file.settings.messages.is_empty() {
            return None;
        }

        let messages = place_messages(built, packed, &mut Problems::default());
        let index_of: HashMap<_, _> =
            rules.iter().zip(0..).filter_map(|(rule, index)| Some((rule.0?, index))).collect();
        // An `%inline` rule is in no state, so its name serves wherever all its tokens are expected.
        let everywhere =
            rules.iter().zip(0..).filter(|(rule, _)| rule.0.is_none()).map(|(_, index)| index).collect::<Vec<_>>();
        let mut starting = HashMap::<KernelId, Vec<u32>>::new();
        let mut buffer = Closure::buffer(grammar);
        let mut numbers = HashMap::new();
        let mut situations = Vec::new();
        let mut situation_of = Vec::new();
        for states in packed.merged_states() {
            let kernels: Vec<_> = states.iter().map(|&state| built.automaton.states[state].kernel).collect();
            let mut situation = Situation { rules: everywhere.clone(), messages: Vec::new() };
            for &kernel in kernels.iter().filter(|_| !rules.is_empty()) {
                situation.rules.extend(&*starting.entry(kernel).or_insert_with(|| {
                    // The closure has a rule before those that it starts with, so the outermost name is kept.
                    let mut kept: Vec<u32> = Vec::new();
                    for item in closure(&built.automaton.kernels[kernel], &mut buffer).items() {
                        let Some(Symbol::Nonterminal(id)) = item.next(grammar) else { continue };
                        let first = |index: u32| &rules[index as usize].2;
                        kept.extend(
                            index_of.get(&id).copied().filter(|&new| kept.iter().all(|&old| first(old) != first(new))),
                        );
                    }
                    kept
                }));
            }
            let own = kernels.last().and_then(|kernel| messages.get(kernel)).into_iter().flatten();
            situation.messages.extend(own.map(|(found, message, _)| (*found, message.text.clone())));
            situation_of.push(*numbers.entry(situation).or_insert_with_key(|situation| {
                situations.push(situation.clone());
                situations.len() as u32 - 1
            }));
        }
        let rules = rules.into_iter().map(|(_, name, first)| (name, first)).collect::<Vec<_>>();
        Some(Self { terminals, rules, situation_of: CellBuf::new(&situation_of), situations })
    }
}

/// Warns of the names that cannot be used, and checks the messages' examples.
pub(crate) fn check(built: &Built, problems: &mut Problems) {
    for (at, ..) in named_inline_rules(built).filter(|named| named.2.is_none()) {
        let problem = Problem::warning("this name is never shown").label(at, "an `%inline` rule");
        problems.push(problem.help("remove `%inline`, or let each alternative start with a token or a plain rule"));
    }
    if !built.loaded.file.settings.messages.is_empty() {
        place_messages(built, built.packed(), problems);
    }
}

/// Each `%name` of an `%inline` rule, with the rule's FIRST set if that is plain to see.
fn named_inline_rules(built: &Built) -> impl Iterator<Item = (Location, &String, Option<Vec<TerminalId>>)> {
    let file = &built.loaded.file;
    file.display_names.iter().filter_map(move |(named, name)| {
        let is_named = |rule: &&ast::Rule| matches!(&named.value, Spelling::Name(it) if *it == rule.name.value);
        let rule = file.rules.iter().find(is_named).filter(|rule| rule.is_inline)?;
        let mut first = built.grammar().terminal_set();
        let is_plain = rule.alternatives.iter().all(|alternative| {
            let symbol =
                alternative.elements.first().and_then(|element| first_symbol(built.grammar(), &element.symbol.value));
            symbol.is_some_and(|symbol| !built.loaded.analysis.add_first(&[symbol], &mut first))
        });
        Some((
            named.at,
            name,
            is_plain.then(|| first.iter().filter(|&id| Some(id) != built.grammar().error).collect::<Vec<_>>()),
        ))
    })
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

fn place_messages<'a>(built: &'a Built, packed: &Packed, problems: &mut Problems) -> Messages<'a> {
    let grammar = built.grammar();
    let interpreter = Interpreter::on(built, packed);
    let stops: Vec<_> = packed.merged_states().map(|states| states[states.len() - 1]).collect();
    let mut placed = Messages::new();
    for message in &built.loaded.file.settings.messages {
        let is_named = |name: &str, id: &EntryId| grammar.nonterminals[grammar.entries[*id].rule].name == name;
        let entry = match &message.entry {
            None => EntryId(0),
            Some(name) => match grammar.entries.ids().find(|id| is_named(&name.value, id)) {
                Some(entry) => entry,
                None if built.loaded.has_chosen_start => continue,
                None => {
                    let problem = Problem::error(format!("`{}` is not an entry point", name.value));
                    problems
                        .push(problem.label(name.at, "").help("name a `pub` rule, as which the examples are parsed"));
                    continue;
                }
            },
        };
        if message.entry.is_none() && built.loaded.has_chosen_start {
            continue;
        }
        for example in &message.examples {
            let Some((state, found)) = interpreter.stop(entry, example.value.as_bytes()) else {
                let problem = Problem::error("this example of an error is not an error")
                    .label(example.at, "the grammar accepts it");
                problems.push(
                    problem.help("change the example so that it goes wrong where the message applies, or remove it"),
                );
                continue;
            };
            let here = placed.entry(built.automaton.states[stops[state]].kernel).or_default();
            match here.iter().find(|known| known.0 == found) {
                Some((_, other, at)) if other.text != message.text => problems.push(
                    Problem::error("two messages are for the same error")
                        .label(example.at, "this example fails at the same point of the same rule, on the same token")
                        .label(*at, "as this one")
                        .help("give both examples one message, or let one of them fail on another token"),
                ),
                Some(_) => {}
                None => here.push((found, message, example.at)),
            }
        }
    }
    placed
}
