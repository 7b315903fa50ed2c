//! Syntax to grammar: names are resolved, sugar is written out, and values get their types.
//!
//! In order: [`terminals`] numbers the terminals; [`checks`] finds what is misspelled; [`terms`] resolves each
//! symbol as written to a shared term; [`variants`], [`repetitions`] and [`rules`] write the terms out as
//! productions; [`useful`] numbers those and finds the useless ones; [`lexicon`] collects the patterns;
//! [`liveness`] drops the values that nothing uses.

mod checks;
mod entries;
mod lexer_warnings;
mod lexicon;
mod liveness;
mod repetitions;
mod rules;
mod size;
mod terminals;
mod terms;
#[cfg(test)]
mod tests;
mod types;
mod useful;
mod values;
mod variants;
mod written_types;

use std::collections::VecDeque;
use std::collections::{HashMap, HashSet};

use repetitions::Repeated;
use rules::Draft;
use terminals::Terminals;
use terms::{Term, TermId, TermInfo};
use types::Types;
use variants::Variant;

use crate::base::collections::{IdVec, id_type};
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast;
use crate::grammar::lexicon::Lexicon;
use crate::grammar::semantics::{Action, ActionId, EntryPoint, Semantics, TypeId};
use crate::grammar::{Grammar, Nonterminal, NonterminalId};

/// The three views of a grammar.
pub(crate) struct Expanded {
    pub(crate) grammar: Grammar,
    pub(crate) semantics: Semantics,
    /// `None` if the grammar reads no text.
    pub(crate) lexicon: Option<Lexicon>,
}

id_type! {
    /// A rule as written.
    RuleId
}

/// `start` makes that rule the only entry point.
pub(crate) fn expand(file: &ast::File, start: Option<&str>, problems: &mut Problems) -> Option<Expanded> {
    let rules = checks::name_rules(file, problems);
    let terminals = Terminals::new(file, &rules, problems);
    size::check_written(file, &terminals).map_err(|problem| problems.push(problem)).ok()?;
    checks::check_rules(file, &rules, &terminals, problems);
    let entries = entries::find(file, &rules, start, problems);
    if problems.has_errors() {
        return None;
    }

    let mut expander = Expander {
        file,
        rules,
        display_names: file.display_names.iter().map(|(name, shown)| (name.value.clone(), shown.clone())).collect(),
        reads_text: lexicon::reads_text(file, &terminals),
        terminals,
        types: Types::new(file),
        problems,
        shared_lists: HashSet::new(),
        work: Work::default(),
    };
    if let Err(problem) = expander.write_out() {
        expander.problems.push(problem);
    }
    if expander.problems.has_errors() {
        return None;
    }
    let (mut grammar, mut values) = expander.number(&entries);
    expander.refuse_empty_items(&grammar);
    expander.drop_useless(&mut grammar, start.is_some());
    let (input, lexicon) = expander.input(&grammar);
    let (actions, terminals, nonterminals) = expander.drop_dead_values(&grammar, &mut values);
    let entries = entries.iter().map(|&id| {
        let rule = &file.rules[id.0 as usize];
        EntryPoint { name: entries::snake_case(&rule.name.value), docs: rule.docs.clone() }
    });
    let semantics = Semantics {
        uses: file.uses.clone(),
        params: file.params.clone(),
        error_type: file.error_type.clone(),
        input,
        types: expander.types.all,
        actions,
        terminals,
        nonterminals,
        productions: values,
        entries: entries.collect(),
    };
    (!problems.has_errors()).then_some(Expanded { grammar, semantics, lexicon })
}

struct Expander<'a> {
    file: &'a ast::File,
    rules: HashMap<&'a str, RuleId>,
    terminals: Terminals<'a>,
    types: Types,
    problems: &'a mut Problems,
    display_names: HashMap<ast::Spelling, String>,
    reads_text: bool,
    /// The names of the repetitions whose helper keeps every value, as their uses bind different ones.
    shared_lists: HashSet<String>,
    work: Work,
}

/// What has been written out so far.
#[derive(Default)]
struct Work {
    terms: IdVec<TermId, TermInfo>,
    term_ids: HashMap<Term, TermId>,
    instances: HashMap<RuleId, usize>,
    /// The terms that are written out where they are used, once each.
    inlined: HashMap<TermId, Vec<Variant>>,
    /// The `%inline` rules that are being written out.
    inlining: Vec<TermId>,
    nonterminals: IdVec<NonterminalId, Nonterminal>,
    nonterminal_types: IdVec<NonterminalId, TypeId>,
    /// The terms that have a nonterminal, and of those the ones that have no productions yet.
    nonterminal_of: HashMap<TermId, NonterminalId>,
    pending: VecDeque<(TermId, NonterminalId)>,
    /// The first repetition of each name, and the names that another has too.
    lists: HashMap<String, TermId>,
    rival_lists: HashSet<String>,
    repeated: Vec<Repeated>,
    drafts: Vec<Draft>,
    /// Each action, and whether it is an [adapter](Expander::adapter).
    actions: IdVec<ActionId, (Action, bool)>,
    /// The symbols and values made so far, against the limit.
    size: usize,
    reported: HashSet<Location>,
}

/// An error that ends the expansion.
type Fatal<T = ()> = Result<T, Problem>;

impl<'a> Expander<'a> {
    fn rule(&self, id: RuleId) -> &'a ast::Rule {
        &self.file.rules[id.0 as usize]
    }

    /// Reports once for a place, though its rule has many instances.
    fn report(&mut self, problem: Problem) {
        if problem.labels.first().is_none_or(|label| self.work.reported.insert(label.at)) {
            self.problems.push(problem);
        }
    }
}
