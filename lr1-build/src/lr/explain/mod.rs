//! Conflict reports: what the choice is, an input that shows it, and an edit that removes it.
//!
//! [`group`] gathers the conflicts that have one cause. For one conflict of each group, [`search`] looks for two
//! derivations that differ in the action taken there, [`example`] completes them to sentences that the table allows,
//! [`fixes`] tries edits to the grammar, [`advice`] puts them in the text, and [`message`] writes the report.
//! Where the user has declared a precedence
//! that the table does not see, [`operators`] finds it and [`declared_fix`] makes it apply. [`levels`] places the operators
//! that have no precedence. [`forks`] uses the same search for conflicts that the grammar keeps.

mod advice;
mod declared_fix;
mod draw;
mod effort;
mod example;
mod excluded;
#[cfg(test)]
mod fix_tests;
mod fixes;
mod forks;
mod group;
mod levels;
mod message;
mod operators;
mod search;
mod shortest;
mod stacks;
mod symbol_lists;
#[cfg(test)]
mod tests;
mod tree;

#[cfg(feature = "cli")]
pub(crate) use draw::{around_dot, differing_parts};
use effort::Allowance;
pub(crate) use effort::Effort;
use fixes::Fixes;
pub(crate) use forks::ambiguous_forks;
use group::Group;
use message::Report;
use search::Searcher;
pub(crate) use tree::Tree;

use crate::base::diagnostics::{Location, Problem, Severity, Sources};
use crate::base::limits::Limits;
use crate::front::syntax::ast;
use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::items::Item;
use crate::lr::table::{Conflict, Table};

/// How many conflicts of a group are searched for an ambiguity before the report makes do without one.
const CONFLICTS_PER_GROUP: usize = 3;

/// A grammar with conflicts, and all that was made of it.
pub(crate) struct Input<'a> {
    /// The grammar as it was written, and the entry point chosen in place of its own. A fix is tried by editing the
    /// file and expanding it again.
    pub(crate) file: &'a ast::File,
    pub(crate) start: Option<&'a str>,
    pub(crate) sources: &'a Sources,
    pub(crate) grammar: &'a Grammar,
    pub(crate) analysis: &'a Analysis,
    pub(crate) automaton: &'a Automaton,
    pub(crate) table: &'a Table,
    pub(crate) method: Method,
    pub(crate) limits: &'a Limits,
}

/// One of the actions in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Reduce(ProductionId),
    /// On `$`, this stands for accepting.
    Shift,
}

/// Two actions of one conflict. The first is a reduction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ActionPair {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    pub(crate) choices: [Choice; 2],
}

impl ActionPair {
    /// Pairs each reduction with the shift, and then each reduction with each later one.
    fn all(conflict: &Conflict) -> impl Iterator<Item = Self> {
        let reductions = || conflict.reductions.iter().map(|&id| Choice::Reduce(id));
        let shifts = reductions().filter(|_| conflict.shifts).map(|first| [first, Choice::Shift]);
        let pairs = reductions()
            .enumerate()
            .flat_map(move |(index, first)| reductions().skip(index + 1).map(move |second| [first, second]));
        shifts.chain(pairs).map(|choices| Self { state: conflict.state, terminal: conflict.terminal, choices })
    }
}

/// The input that shows why each action of an [`ActionPair`] is wanted.
pub(crate) struct Counterexample {
    /// For each choice, a derivation from `S'` in which that choice is the right one, if any was found.
    pub(crate) trees: [Option<Tree>; 2],
    /// Whether both trees derive the same sentence, and precedence allows both.
    pub(crate) is_ambiguous: bool,
    /// Whether precedence lets the parser take every step of the trees.
    pub(crate) is_allowed: bool,
    /// Whether some sentence has both parses once precedence is set aside.
    pub(crate) rules_are_ambiguous: bool,
}

#[cfg(feature = "cli")]
impl Counterexample {
    pub(crate) fn verdict(&self) -> &'static str {
        match (self.is_ambiguous, self.is_allowed, self.rules_are_ambiguous) {
            (true, ..) => "ambiguous",
            (_, false, _) => "no example found that precedence allows",
            (_, _, true) => "ambiguous but for precedence",
            _ => "no ambiguity found",
        }
    }
}

/// Returns a report for each cause of conflicts.
pub(crate) fn conflicts(input: &Input<'_>, severity: Severity, effort: Effort) -> Vec<Problem> {
    let groups = group::groups(input, input.table.unresolved());
    if groups.is_empty() {
        return Vec::new();
    }
    let mut allowance = Allowance::new(effort);
    let (mut searcher, mut fixes) = (Searcher::new(input), Fixes::new(input, allowance.attempt_states));
    let (shown, hidden) = groups.split_at(groups.len().min(allowance.reports));
    let mut problems = Vec::new();
    for (index, group) in shown.iter().enumerate() {
        let method = fixes.method(group);
        let waiting = (shown.len() - index) * CONFLICTS_PER_GROUP;
        // If a stronger method has no such conflict, there is no ambiguity to search for.
        let best = best_example(group, |pair| match method {
            Some(_) => searcher.examine(pair, 0).0,
            None => allowance.examine(&mut searcher, pair, waiting),
        });
        let Some((pair, example)) = best else { continue };
        let second_item = example.trees[1]
            .as_ref()
            .and_then(dotted_item)
            .or_else(|| searcher.items_for(&pair, pair.choices[1]).pop());
        problems.push(Report { input, group, pair, example, second_item, method }.problem(severity, &mut fixes));
    }
    if let Some(next) = hidden.first() {
        let count = plural(hidden.iter().map(|group| group.conflicts.len()).sum(), "more conflict");
        let at = input.grammar.productions[next.conflicts[0].reductions[0]].at;
        let problem =
            Problem::new(severity, format!("not shown: {count}, with {}", plural(hidden.len(), "other cause")));
        let help = format!(
            "`lr1 conflicts {}` lists every conflict with an example",
            input.sources[Location::START.file].name
        );
        problems.push(problem.label(at, "the next is here").help(help));
    }
    problems
}

/// Examines the first few conflicts of `group`, and returns the one with the most telling example.
fn best_example(
    group: &Group<'_>,
    mut examine: impl FnMut(&ActionPair) -> Counterexample,
) -> Option<(ActionPair, Counterexample)> {
    let merit =
        |example: &Counterexample| (example.is_allowed, example.is_ambiguous, example.trees.iter().flatten().count());
    let mut best: Option<(ActionPair, Counterexample)> = None;
    for pair in group.conflicts.iter().filter_map(|conflict| ActionPair::all(conflict).next()).take(CONFLICTS_PER_GROUP)
    {
        let example = examine(&pair);
        if best.as_ref().is_none_or(|(_, best)| merit(&example) > merit(best)) {
            best = Some((pair, example));
        }
        if best.as_ref().is_some_and(|(_, best)| best.is_ambiguous) {
            break;
        }
    }
    best
}

/// An example for every two actions of every conflict, each with the conflict's position in the table's list.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn counterexamples<'a>(
    input: &'a Input<'a>,
    effort: Effort,
) -> impl Iterator<Item = (usize, ActionPair, Counterexample)> {
    let (mut searcher, mut allowance) = (Searcher::new(input), Allowance::new(effort));
    let conflicts = input.table.conflicts.iter().enumerate();
    let pairs = conflicts.flat_map(|(index, conflict)| ActionPair::all(conflict).map(move |pair| (index, pair)));
    let count = input.table.conflicts.len();
    pairs.map(move |(index, pair)| (index, pair, allowance.examine(&mut searcher, &pair, count - index)))
}

/// A shortest derivation of `symbol`. It is [`Tree::Unexpanded`] if there is none that is short enough to show.
#[cfg(feature = "cli")]
pub(crate) fn shortest_tree(grammar: &Grammar, analysis: &Analysis, symbol: crate::grammar::Symbol) -> Tree {
    shortest::Shortest::new(grammar, analysis).tree(symbol)
}

/// The item at the place where the tree has its dot.
fn dotted_item(tree: &Tree) -> Option<Item> {
    let Tree::Node { production, children, .. } = tree else { return None };
    match children.iter().position(|child| *child == Tree::Dot) {
        Some(dot) => Some(Item { production: *production, dot: dot as u32 }),
        None => children.iter().find_map(dotted_item),
    }
}

fn quoted(name: &str) -> String {
    format!("`{name}`")
}

fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
