//! Collects what the page shows, as JSON. A symbol is written as a number: a terminal as its id, and the nonterminal
//! `n` as `-1 - n`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::railroad;
use crate::base::diagnostics::{Diagnostic, Location, Severity};
use crate::base::limits::Limits;
use crate::grammar::{Grammar, Method, Nonterminal, Origin, Symbol, TerminalSet};
use crate::lr::explain::{self, Counterexample, Effort, Tree};
use crate::lr::methods::{self, ItemSets};
use crate::lr::table::Table;
use crate::pipeline::{Built, Pipeline};
use crate::run::{Event, ParseResult};

/// The comparison of the methods gives up on one that needs more states than this.
const MAX_COMPARED_STATES: usize = 30_000;
/// Only this many conflicts get derivations. Later ones are only listed.
const MAX_EXAMPLES: usize = 3_000;

/// An input and its parse.
pub(super) struct ParsedInput<'a> {
    pub(super) name: &'a str,
    pub(super) input: &'a [u8],
    pub(super) run: ParseResult,
}

/// Numbers the distinct sets of terminals. Most occur many times, so the page holds each only once.
#[derive(Default)]
struct Sets {
    numbers: BTreeMap<Vec<u64>, usize>,
    members: Vec<Vec<u32>>,
}

impl Sets {
    fn number(&mut self, set: &TerminalSet) -> usize {
        *self.numbers.entry(set.words().to_vec()).or_insert_with(|| {
            let mut members: Vec<_> = set.iter().map(|id| id.0).collect();
            members.sort_by_key(|&id| id == 0);
            self.members.push(members);
            self.members.len() - 1
        })
    }
}

pub(super) fn all(pipeline: &Pipeline, built: &Built, parsed: Option<&ParsedInput<'_>>) -> Value {
    let (grammar, analysis, mut sets) = (built.grammar(), &built.loaded.analysis, Sets::default());
    let nonterminal = |(id, nonterminal): (_, &Nonterminal)| {
        json!({
            "name": nonterminal.name, "isStart": nonterminal.origin == Origin::Start, "nullable": analysis.nullable.contains(id),
            "first": sets.number(&analysis.first[id]), "follow": sets.number(&analysis.follow[id]),
            "productions": nonterminal.productions.iter().map(|id| id.0).collect::<Vec<_>>(),
        })
    };
    let nonterminals: Value = grammar.nonterminals.enumerate().map(nonterminal).collect();
    let number = |symbol: &Symbol| match symbol {
        Symbol::Terminal(id) => i64::from(id.0),
        Symbol::Nonterminal(id) => -1 - i64::from(id.0),
    };
    let productions = grammar
        .productions
        .iter()
        .map(|production| json!([production.lhs.0, production.rhs.iter().map(number).collect::<Vec<_>>()]));
    let path = &pipeline.sources[Location::START.file].path;
    let states = states(built, &mut sets);
    let reports = explain::conflicts(&pipeline.explain_input(built), Severity::Warning, Effort::Thorough);
    json!({
        "name": path.file_name().unwrap_or_default().to_string_lossy(),
        "method": built.method.name(),
        "rules": railroad::rules(&built.loaded.file),
        "terminals": grammar.terminals.iter().map(|terminal| &terminal.name).collect::<Vec<_>>(),
        "nonterminals": nonterminals,
        "productions": productions.collect::<Value>(),
        "methods": Method::ALL.map(|method| compare(built, method, &pipeline.options.limits)),
        "states": states,
        "sets": sets.members,
        "conflicts": conflicts(pipeline, built),
        "reports": reports.iter().map(|problem| Diagnostic::new(problem, &pipeline.sources).to_string()).collect::<Vec<_>>(),
        "parse": parsed.map(|parsed| parse(built, parsed)),
    })
}

fn compare(built: &Built, method: Method, limits: &Limits) -> Value {
    let counts = |table: &Table| json!({"name": method.name(), "states": table.state_count(), "sr": table.shift_reduce(), "rr": table.reduce_reduce()});
    if method == built.method {
        return counts(&built.table);
    }
    let limits = Limits { max_states: limits.max_states.min(MAX_COMPARED_STATES), ..limits.clone() };
    match methods::build(built.grammar(), &built.loaded.analysis, method, &limits, &mut |_| {}) {
        Ok(automaton) => counts(&Table::new(built.grammar(), &automaton)),
        Err(_) => json!({"name": method.name(), "over": limits.max_states}),
    }
}

/// Describes each state. Its closure is listed by nonterminal, as all the items of one have the same lookaheads.
fn states(built: &Built, sets: &mut Sets) -> Value {
    let grammar = built.grammar();
    let item_sets = ItemSets::new(grammar, &built.loaded.analysis, &built.automaton, built.method);
    let states = built.table.rows.enumerate().map(|(state, row)| {
        let (mut kernel, mut closure, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
        for (item, lookahead) in item_sets.of(state) {
            let lhs = grammar.productions[item.production].lhs;
            if item.dot > 0 || grammar.is_start(item.production) {
                kernel.push((item.production.0, item.dot, sets.number(lookahead)));
            } else if seen.insert(lhs) {
                closure.push((lhs.0, sets.number(lookahead)));
            }
        }
        json!({
            "kernel": kernel, "closure": closure, "accepts": row.accepts, "reachable": row.is_reachable,
            "shifts": row.shifts.iter().map(|(id, to)| (id.0, to.0)).collect::<Vec<_>>(),
            "gotos": row.gotos.iter().map(|(id, to)| (id.0, to.0)).collect::<Vec<_>>(),
            "reductions": row.reductions.iter().map(|(id, set)| (id.0, sets.number(set))).collect::<Vec<_>>(),
        })
    });
    states.collect()
}

fn conflicts(pipeline: &Pipeline, built: &Built) -> Vec<Value> {
    let (input, grammar) = (pipeline.explain_input(built), built.grammar());
    let mut cases = vec![Vec::new(); built.table.conflicts.len()];
    for (index, case, finding) in explain::counterexamples(&input, Effort::Thorough).take(MAX_EXAMPLES) {
        let sides = case.choices.iter().zip(&finding.trees).zip(parts(&finding)).map(|((choice, whole), part)| {
            json!({
                "action": choice.describe(grammar, case.terminal),
                "sentence": whole.as_ref().map(|whole| whole.sentence(grammar)),
                "tree": part.map(|part| tree(grammar, part)),
            })
        });
        cases[index].push(json!({"verdict": finding.verdict(), "sides": sides.collect::<Value>()}));
    }
    let conflicts = built.table.conflicts.iter().zip(cases).map(|(conflict, cases)| {
        let reductions: Vec<_> = conflict.reductions.iter().map(|id| id.0).collect();
        json!({"state": conflict.state.0, "terminal": conflict.terminal.0, "shifts": conflict.shifts, "fork": conflict.is_fork,
            "reductions": reductions, "cases": cases})
    });
    conflicts.collect()
}

fn parts(finding: &Counterexample) -> [Option<&Tree>; 2] {
    match &finding.trees {
        [Some(first), Some(second)] if finding.is_ambiguous => explain::differing_parts([first, second]).map(Some),
        trees => trees.each_ref().map(|tree| tree.as_ref().map(explain::around_dot)),
    }
}

/// A leaf is its name, and a node `[name, children…]`. A filler shows only its tokens.
fn tree(grammar: &Grammar, node: &Tree) -> Value {
    let name = Value::from(node.name(grammar));
    match node {
        Tree::Node { is_filler: true, .. } => {
            std::iter::once(name).chain(node.leaves().iter().map(|leaf| tree(grammar, leaf))).collect()
        }
        Tree::Node { children, .. } => {
            std::iter::once(name).chain(children.iter().map(|child| tree(grammar, child))).collect()
        }
        _ => name,
    }
}

/// A step is `[state, terminal, text]` for a shift, and `[state, production]` for a reduction.
fn parse(built: &Built, ParsedInput { name, input, run }: &ParsedInput<'_>) -> Value {
    let steps = run.events.iter().zip(run.states(built.grammar(), &built.table)).map(|(event, state)| match *event {
        Event::Shift(terminal, span) => json!([state.0, terminal.0, String::from_utf8_lossy(&input[span.range()])]),
        Event::Reduce(production) => json!([state.0, production.0]),
    });
    json!({
        "start": built.table.starts.first().map(|state| state.0),
        "steps": steps.collect::<Value>(),
        "found": run.error.as_ref().map_or(Some("$"), |error| error.found.as_deref()),
        "error": run.error.as_ref().map(|error| error.render(name, input)),
    })
}
