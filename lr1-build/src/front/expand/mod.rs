//! Expands the syntax tree into plain productions: it resolves names, writes out options, groups, repetitions and rules
//! with parameters, and gives each value its type.
//!
//! Three words recur here:
//!
//! - A *term* is a symbol as written, with its names resolved: `Expr`, `"k"?`, `Sep<ID, ",">`.
//! - A *variant* is one string of terminals and nonterminals that a term or an alternative stands for. The alternative
//!   `"k"? "a"` has two, `"a"` and `"k" "a"`, and each becomes a production.
//! - A *helper* is a nonterminal that the user did not write, such as the one for `X+`.
//!
//! [`expand`] runs these passes in order:
//!
//! | pass | afterwards |
//! | --- | --- |
//! | [`terminals`], [`precedence`] | every terminal has its number and its precedence |
//! | [`checks`], [`type_checks`], [`entries`] | every name is defined, and there is an entry point |
//! | [`rules`], using [`terms`], [`inference`], [`variants`], [`repetitions`], [`positions`] and [`actions`] | every alternative is a list of productions with values |
//! | [`numbering`] | there is a [`Grammar`] |
//! | [`useless`] | nonterminals list only the productions that some sentence uses |
//! | [`forks`] | each production knows whether its conflicts become forks |
//! | [`input`], [`lexicon`], [`layout`], [`hooks`] | the kind of input is known, and for text there is a [`Lexicon`] |
//! | [`view`] | for `%tree name;`, each rule has its type and each child its field |
//! | [`liveness`] | no production builds a value that nothing uses |

mod actions;
mod checks;
mod coverage;
mod entries;
mod entry_calls;
mod forks;
mod hooks;
mod inference;
mod input;
mod layout;
mod lexer_warnings;
mod lexicon;
mod liveness;
mod missing_types;
mod numbering;
mod positions;
mod precedence;
mod repetitions;
mod rules;
mod size;
mod term_values;
mod terminals;
mod terms;
#[cfg(test)]
mod tests;
mod token_patterns;
mod type_checks;
mod types;
mod useless;
mod values;
mod variants;
mod view;

#[cfg(feature = "cli")]
pub(crate) use checks::BUILT_IN;
#[cfg(feature = "cli")]
pub(crate) use entries::snake_case;

use std::collections::{HashMap, HashSet, VecDeque};

use actions::ActionInfo;
use inference::Inference;
use numbering::UnnumberedProduction;
use repetitions::RepeatedItem;
use terminals::Terminals;
use terms::{Term, TermId, TermInfo};
use types::Types;
use variants::Variant;

use crate::base::collections::{IdVec, id_type};
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast;
use crate::front::syntax::words::mentions;
use crate::grammar::lexicon::{FinisherId, GuardId, Lexicon, SameLine};
use crate::grammar::semantics::{ActionId, EntryPoint, Hook, Semantics, TypeId};
use crate::grammar::view::View;
use crate::grammar::{Grammar, Nonterminal, NonterminalId, ProductionId};

/// An alternative with more variants than this is cut in two.
pub(crate) const MAX_VARIANTS: usize = 64;

/// The result of expansion: the productions, what they compute, and what the terminals look like as text.
pub(crate) struct Expanded {
    pub(crate) grammar: Grammar,
    pub(crate) semantics: Semantics,
    /// `None` if the grammar reads no text.
    pub(crate) lexicon: Option<Lexicon>,
    /// From `%tree name;`.
    pub(crate) view: Option<View>,
}

id_type! {
    /// A rule as written.
    RuleId
}

/// Expands a syntax tree that has no syntax errors. `start` makes that rule the only entry point.
pub(crate) fn expand(file: &ast::File, start: Option<&str>, problems: &mut Problems) -> Option<Expanded> {
    let rules = checks::name_rules(file, problems);
    let terminals = Terminals::new(file, &rules, problems);
    size::check_written(file, &terminals).map_err(|problem| problems.push(problem)).ok()?;
    checks::check_rules(file, &rules, &terminals, problems);
    view::check_tree_directives(file, problems);
    let entries = entries::find(file, &rules, start, problems);
    if problems.has_errors() {
        return None;
    }

    let mut expander = Expander {
        file,
        rules,
        display_names: file.display_names.iter().map(|(name, shown)| (name.value.clone(), shown.clone())).collect(),
        reads_text: input::reads_text(file, &terminals),
        has_chosen_start: start.is_some(),
        terminals,
        types: Types::new(file),
        problems,
        shared_lists: HashSet::new(),
        work: Work::default(),
    };
    if let Err(problem) = expander.write_out() {
        expander.problems.push(problem);
    }
    type_checks::check_lifetimes(file, &expander.types.all, expander.problems);
    if expander.problems.has_errors() {
        return None;
    }
    let (mut grammar, mut values) = expander.number(&entries);
    expander.refuse_empty_items(&grammar);
    expander.drop_useless(&mut grammar);
    expander.mark_forks(&mut grammar);
    let (input, lexicon) = expander.input(&grammar);
    let view = expander.view(&grammar);
    let (actions, terminals, nonterminals) = expander.drop_dead_values(&grammar, &mut values);
    let entries = entries.iter().map(|&id| {
        let rule = &file.rules[id.0 as usize];
        let has_prefix = file.settings.prefixes.iter().any(|name| name.value == rule.name.value);
        EntryPoint { name: entries::snake_case(&rule.name.value), docs: rule.docs.clone(), has_prefix }
    });
    let mut semantics = Semantics {
        uses: file.uses.clone(),
        params: file.params.clone(),
        error_type: file.error_type.clone(),
        location_type: file.location_type.clone().filter(|ty| ty.value != "usize"),
        has_located_errors: file.keeps_tokens || file.location_type.is_some(),
        input,
        types: expander.types.all,
        actions,
        finishers: expander.work.finishers,
        guards: expander.work.guards,
        lexer_follows_actions: false,
        terminals,
        nonterminals,
        productions: values,
        entries: entries.collect(),
    };
    let is_in_action = |name: &String| semantics.actions.iter().any(|action| mentions(&action.code.value, name));
    let follows_actions = semantics.params_of_lexer().flatten().any(is_in_action);
    semantics.lexer_follows_actions = follows_actions;
    input::check_incremental(file, &semantics, problems);
    (!problems.has_errors()).then_some(Expanded { grammar, semantics, lexicon, view })
}

struct Expander<'a> {
    file: &'a ast::File,
    rules: HashMap<&'a str, RuleId>,
    terminals: Terminals<'a>,
    types: Types,
    problems: &'a mut Problems,
    display_names: HashMap<ast::Spelling, String>,
    reads_text: bool,
    /// Whether the caller has replaced the entry points, so that much may go unused.
    has_chosen_start: bool,
    /// The names of the repetitions whose uses bind different symbols, as `(a:A B)+` and `(A b:B)+` do. They share one
    /// helper, which keeps all the values. See [`Expander::write_out`].
    shared_lists: HashSet<String>,
    work: Work,
}

/// What has been written out so far. It is thrown away if the rules have to be written out a second time.
#[derive(Default)]
struct Work {
    finishers: IdVec<FinisherId, Hook<ast::Finisher>>,
    guards: IdVec<GuardId, Hook<ast::Guard>>,
    same_line: Vec<SameLine>,
    terms: IdVec<TermId, TermInfo>,
    term_ids: HashMap<Term, TermId>,
    inference: Inference,
    /// How many instances each rule with parameters has.
    instances: HashMap<RuleId, usize>,
    /// The variants of each term that is written out where it is used, so that they are worked out only once.
    inlined: HashMap<TermId, Vec<Variant>>,
    /// The `%inline` rules that are being written out, outermost first.
    inlining: Vec<TermId>,
    nonterminals: IdVec<NonterminalId, Nonterminal>,
    nonterminal_types: IdVec<NonterminalId, TypeId>,
    /// The nonterminal of each term that has one.
    nonterminal_of: HashMap<TermId, NonterminalId>,
    /// The nonterminals whose productions are still to be written.
    pending: VecDeque<(TermId, NonterminalId)>,
    /// The first repetition that was seen with each name, such as `(A B)+`.
    lists: HashMap<String, TermId>,
    /// The names that belong to more than one repetition. They become [`Expander::shared_lists`].
    lists_to_share: HashSet<String>,
    /// The place in `%gap_order` of each term that is listed there, counted from 1, by the term's name.
    gap_ranks: HashMap<String, usize>,
    repeated: Vec<RepeatedItem>,
    unnumbered: Vec<UnnumberedProduction>,
    provenances: IdVec<ProductionId, view::Provenance>,
    actions: IdVec<ActionId, ActionInfo>,
    /// The number of symbols and values made so far, which is limited.
    size: usize,
    /// The places at which [`Expander::report`] has reported a problem.
    reported: HashSet<Location>,
}

/// A result whose error ends the expansion. Other errors are reported, and expansion goes on.
type Fatal<T = ()> = Result<T, Problem>;

impl<'a> Expander<'a> {
    fn rule(&self, id: RuleId) -> &'a ast::Rule {
        &self.file.rules[id.0 as usize]
    }

    /// Reports a problem only once for each place, however many instances the rule around it has.
    fn report(&mut self, problem: Problem) {
        if problem.labels.first().is_none_or(|label| self.work.reported.insert(label.at)) {
            self.problems.push(problem);
        }
    }
}
