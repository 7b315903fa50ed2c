//! Looks for inputs on which a parser that forks would find two equally good parses.

use super::effort::{Allowance, Effort};
use super::message::Report;
use super::search::Searcher;
use super::{ActionPair, Input, Tree, dotted_item, group};
use crate::base::diagnostics::Problem;
use crate::grammar::{EntryId, TerminalId};

/// How many pairs of actions are searched in one group of forks.
const PAIRS_PER_GROUP: usize = 6;

/// A warning for each group of forks in which the search finds such an input. A third parse may beat both that the
/// search has, so `ties` is asked to parse each sentence that is found.
pub(crate) fn ambiguous_forks(
    input: &Input<'_>,
    effort: Effort,
    ties: &dyn Fn(EntryId, &[TerminalId]) -> bool,
) -> Vec<Problem> {
    let groups = group::groups(input, input.table.forks());
    if groups.is_empty() {
        return Vec::new();
    }
    let (mut searcher, mut allowance, mut problems) = (Searcher::new(input), Allowance::new(effort), Vec::new());
    let mut reported = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let pairs = group.conflicts.iter().flat_map(|conflict| ActionPair::all(conflict));
        for pair in pairs.take(PAIRS_PER_GROUP) {
            if problems.len() == allowance.reports || allowance.is_spent() {
                return problems;
            }
            let example = allowance.examine(&mut searcher, &pair, (groups.len() - index) * PAIRS_PER_GROUP);
            let tree = example.trees[0].as_ref().filter(|_| example.is_ambiguous);
            let Some(sentence) = tree.and_then(|tree| sentence(input, tree)) else { continue };
            if !reported.contains(&sentence) && ties(sentence.0, &sentence.1) {
                let second_item = example.trees[1].as_ref().and_then(dotted_item);
                problems.push(Report { input, group, pair, example, second_item, method: None }.tie());
                reported.push(sentence);
                break;
            }
        }
    }
    problems
}

/// The entry point and the terminals of a derivation from `S'`, unless a part of it was too long to derive.
fn sentence(input: &Input<'_>, tree: &Tree) -> Option<(EntryId, Vec<TerminalId>)> {
    let Tree::Node { production, .. } = tree else { return None };
    let (entry, _) = input.grammar.entries.enumerate().find(|(_, entry)| entry.production == *production)?;
    let leaves = tree.leaves().into_iter().filter(|leaf| **leaf != Tree::Dot);
    Some((entry, leaves.map(|leaf| if let Tree::Token(id) = leaf { Some(*id) } else { None }).collect::<Option<_>>()?))
}
