//! Works out the typed [`View`] of a grammar that says `%tree name;`.
//!
//! | module | finds |
//! | --- | --- |
//! | [`enums`] | which rules are enums, and their variants |
//! | [`bindings`] | the bindings that name one symbol of a production |
//! | [`slots`] | the runtime's table of those, and how often each binding occurs in a node |
//! | [`types`] | the Rust types, of which several rules may share one |
//! | [`checks`] | the directives that are misplaced, and the names that clash |

mod bindings;
mod checks;
mod enums;
mod slots;
mod types;

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

pub(super) use self::bindings::Path;
use self::bindings::Scope;
pub(super) use self::checks::check_tree_directives;
use self::enums::Choice;
use self::slots::{Slots, Uses};
use super::terms::{Term, TermId};
use super::{Expander, Fatal};
use crate::base::collections::IdVec;
use crate::front::syntax::ast::Name;
use crate::grammar::view::{Addition, View};
use crate::grammar::{Grammar, NonterminalId, Origin, ProductionId};

/// Where a production comes from.
pub(super) struct Provenance {
    /// The index of its alternative, unless it is a helper's.
    pub(super) alternative: Option<usize>,
    /// Its `%as`.
    pub(super) node: Option<Name>,
    /// One for each symbol. Those at the end may be left out if they are empty.
    pub(super) paths: Vec<Path>,
}

/// What a type is made for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Owner {
    /// A rule, or an instance of one.
    Rule(TermId),
    /// All alternatives that say `%as` with this name.
    As(String),
}

/// What the productions of an owner tell of its type.
enum Body<'a> {
    Struct(Uses),
    Enum(Vec<Choice<'a>>),
}

struct Viewer<'e, 'a> {
    expander: &'e mut Expander<'a>,
    grammar: &'e Grammar,
    provenances: &'e IdVec<ProductionId, Provenance>,
    /// The rules whose productions are still to be read, and for each rule that has been met its first use.
    pending: VecDeque<NonterminalId>,
    scopes: HashMap<NonterminalId, Rc<Scope<'a>>>,
    /// The alternatives of each rule that has been asked about, if it is an enum.
    enums: HashMap<TermId, Option<Vec<Choice<'a>>>>,
    ranks: HashMap<TermId, bindings::Rank>,
    slots: Slots,
}

impl Expander<'_> {
    pub(super) fn view(&mut self, grammar: &Grammar) -> Option<View> {
        let module = self.file.settings.view.as_ref().filter(|_| !self.problems.has_errors())?.value.clone();
        let provenances = &std::mem::take(&mut self.work.provenances);
        let (pending, scopes, enums, ranks) = Default::default();
        let viewer =
            Viewer { expander: self, grammar, provenances, pending, scopes, enums, ranks, slots: Slots::new(grammar) };
        viewer.view(module).map_err(|problem| self.problems.push(problem)).ok()
    }
}

impl<'a> Viewer<'_, 'a> {
    fn view(mut self, module: String) -> Fatal<View> {
        let (grammar, work) = (self.grammar, &self.expander.work);
        let terms: HashMap<_, _> =
            work.nonterminal_of.iter().map(|(&term, &nonterminal)| (nonterminal, term)).collect();
        for (id, nonterminal) in grammar.nonterminals.enumerate().filter(|(_, it)| it.origin == Origin::Rule) {
            if let Term::Rule(rule, arguments) = &work.terms[terms[&id]].term
                && arguments.is_empty()
                && !nonterminal.productions.is_empty()
            {
                self.scopes.insert(id, Scope::of_rule(*rule));
                self.pending.push_back(id);
            }
        }

        let (mut bodies, mut owners) = (Bodies::default(), HashMap::new());
        while let Some(id) = self.pending.pop_front() {
            let term = terms[&id];
            self.add_enum(term, &mut bodies)?;
            for &production in &grammar.nonterminals[id].productions {
                let (uses, node) = (self.add_row(production)?, &self.provenances[production].node);
                let owner = match (node, self.choices(term)?) {
                    (Some(name), _) => Owner::As(name.value.clone()),
                    (None, None) => Owner::Rule(term),
                    (None, Some(_)) => continue,
                };
                for child in uses.owners() {
                    if let Owner::Rule(term) = child {
                        self.add_enum(*term, &mut bodies)?;
                    }
                }
                bodies.add_production(&owner, uses);
                owners.insert(production, owner);
            }
        }

        let (types, type_of) = self.types(&bodies)?;
        let addition = |id| match grammar.nonterminals[grammar.productions[id].lhs].origin {
            Origin::Helper => Addition::Helper,
            _ => owners.get(&id).map_or(Addition::Nothing, |owner| Addition::Node(type_of[owner])),
        };
        let additions = grammar.productions.ids().map(addition).collect();
        let roots = grammar.entries.iter().map(|entry| type_of[&Owner::Rule(terms[&entry.rule])]).collect();
        let (rows, slots, field_names) = self.slots.finish();
        Ok(View { module, types, roots, additions, rows, slots, field_names })
    }

    /// If `term` is an enum, adds it and the enums in it.
    fn add_enum(&mut self, term: TermId, bodies: &mut Bodies<'a>) -> Fatal {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if !bodies.index.contains_key(&Owner::Rule(term))
                && let Some(choices) = self.choices(term)?
            {
                pending.extend(
                    choices.iter().filter_map(|it| if let Owner::Rule(inner) = it.owner { Some(inner) } else { None }),
                );
                bodies.add(Owner::Rule(term), Body::Enum(choices));
            }
        }
        Ok(())
    }
}

/// The owners in the order in which they are met.
#[derive(Default)]
struct Bodies<'a> {
    all: Vec<(Owner, Body<'a>)>,
    index: HashMap<Owner, usize>,
}

impl<'a> Bodies<'a> {
    fn add(&mut self, owner: Owner, body: Body<'a>) {
        self.index.insert(owner.clone(), self.all.len());
        self.all.push((owner, body));
    }

    fn add_production(&mut self, owner: &Owner, uses: Uses) {
        match self.index.get(owner).map(|&index| &mut self.all[index].1) {
            Some(Body::Struct(known)) => known.or(&uses),
            _ => self.add(owner.clone(), Body::Struct(uses)),
        }
    }
}
