//! Conflict reports: what the choice is, an input that shows it, and an edit that removes it.
//!
//! Conflicts are grouped by cause. For one of each group, `search` looks for two derivations, `example`
//! makes sentences of them that the table allows, `fixes` tries edits, and `message` finds the words.

mod bars;
mod draw;
mod example;
mod fixes;
mod group;
mod lists;
mod message;
mod search;
mod shortest;
mod stacks;
#[cfg(test)]
mod tests;
mod tree;

#[cfg(feature = "cli")]
pub(crate) use draw::{around_dot, differing_parts};
use fixes::Fixes;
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

/// How many conflicts of a group are searched for an ambiguity before the report does without.
const CASES_PER_GROUP: usize = 3;
/// What a search may take even when the steps in total are spent.
const LEAST_STEPS: usize = 1_000;

/// A grammar with conflicts.
pub(crate) struct Input<'a> {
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

/// How long to search.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// For a build script, which runs unoptimised.
    Build,
    #[cfg(any(test, feature = "cli"))]
    Thorough,
}

/// What an [`Effort`] may spend.
struct Budget {
    reports: usize,
    steps_each: usize,
    steps_left: usize,
    /// The states that trials of fixes may construct.
    trial_states: usize,
}

impl Budget {
    fn new(effort: Effort) -> Self {
        match effort {
            Effort::Build => Self { reports: 10, steps_each: 20_000, steps_left: 80_000, trial_states: 10_000 },
            #[cfg(any(test, feature = "cli"))]
            Effort::Thorough => Self { reports: 50, steps_each: 300_000, steps_left: 5_000_000, trial_states: 200_000 },
        }
    }

    /// Most searches end early, so each may take several times its share among the `waiting` ones.
    fn examine(&mut self, searcher: &mut Searcher<'_>, case: &Case, waiting: usize) -> Counterexample {
        let share = self.steps_left / (2 + waiting / 8);
        let (example, steps) = searcher.examine(case, self.steps_each.min(share).max(LEAST_STEPS));
        self.steps_left = self.steps_left.saturating_sub(steps);
        example
    }
}

/// One of the actions in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Reduce(ProductionId),
    /// On `$` it accepts.
    Shift,
}

/// Two actions of one conflict. The first is a reduction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    pub(crate) choices: [Choice; 2],
}

impl Case {
    /// Each reduction against the shift, and then against each later reduction.
    fn all(conflict: &Conflict) -> impl Iterator<Item = Self> {
        let reductions = || conflict.reductions.iter().map(|&id| Choice::Reduce(id));
        let shifts = reductions().filter(|_| conflict.shifts).map(|first| [first, Choice::Shift]);
        let pairs = reductions()
            .enumerate()
            .flat_map(move |(index, first)| reductions().skip(index + 1).map(move |it| [first, it]));
        shifts.chain(pairs).map(|choices| Self { state: conflict.state, terminal: conflict.terminal, choices })
    }

    /// The items that call for `choice`.
    fn items(&self, choice: Choice, searcher: &Searcher<'_>) -> Vec<Item> {
        match choice {
            Choice::Shift => searcher.stacks.shifting_items(self.state, self.terminal),
            Choice::Reduce(production) => {
                vec![Item::complete(searcher.input.grammar, production)]
            }
        }
    }
}

/// The example for a [`Case`].
pub(crate) struct Counterexample {
    /// For each choice a derivation from `S'` in which it is right, if there is one.
    pub(crate) trees: [Option<Tree>; 2],
    /// Whether both derive the same sentence, and are allowed.
    pub(crate) is_ambiguous: bool,
    /// Whether precedence lets the parser take every step of them.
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

/// A report for each cause of conflicts.
pub(crate) fn conflicts(input: &Input<'_>, severity: Severity, effort: Effort) -> Vec<Problem> {
    let groups = group::groups(input);
    if groups.is_empty() {
        return Vec::new();
    }
    let mut budget = Budget::new(effort);
    let (mut searcher, mut fixes) = (Searcher::new(input), Fixes::new(input, budget.trial_states));
    let (shown, hidden) = groups.split_at(groups.len().min(budget.reports));
    let mut problems = Vec::new();
    for (index, group) in shown.iter().enumerate() {
        let method = fixes.method(group);
        let mut best: Option<(Case, Counterexample)> = None;
        for case in group.conflicts.iter().filter_map(|it| Case::all(it).next()).take(CASES_PER_GROUP) {
            let example = if method.is_some() {
                searcher.examine(&case, 0).0
            } else {
                budget.examine(&mut searcher, &case, (shown.len() - index) * CASES_PER_GROUP)
            };
            let merit = |it: &Counterexample| (it.is_allowed, it.is_ambiguous, it.trees.iter().flatten().count());
            if best.as_ref().is_none_or(|best| merit(&example) > merit(&best.1)) {
                best = Some((case, example));
            }
            if best.as_ref().is_some_and(|best| best.1.is_ambiguous) {
                break;
            }
        }
        let Some((case, example)) = best else { continue };
        let rival =
            example.trees[1].as_ref().and_then(dotted_item).or_else(|| case.items(case.choices[1], &searcher).pop());
        problems.push(Report { input, group, case, example, rival, method }.problem(severity, &mut fixes));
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

/// Every two actions of every conflict, with the conflict's place in the table's list.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn counterexamples<'a>(
    input: &'a Input<'a>,
    effort: Effort,
) -> impl Iterator<Item = (usize, Case, Counterexample)> {
    let (mut searcher, mut budget) = (Searcher::new(input), Budget::new(effort));
    let conflicts = input.table.conflicts.iter().enumerate();
    let cases = conflicts.flat_map(|(index, conflict)| Case::all(conflict).map(move |case| (index, case)));
    let count = input.table.conflicts.len();
    cases.map(move |(index, case)| (index, case, budget.examine(&mut searcher, &case, count - index)))
}

/// The item whose dot is the tree's.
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
