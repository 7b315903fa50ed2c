//! Finds the bindings that name a symbol of a production.
//!
//! Terms have no names in them, as `(a:A B)+` and `(b:A B)+` have to be one nonterminal. So expansion notes only the
//! [`Path`] of each symbol, and that is followed here through the alternative as it was written.

use std::rc::Rc;

use super::{Owner, Viewer};
use crate::base::diagnostics::Problem;
use crate::front::expand::terms::{Term, TermId};
use crate::front::expand::{Fatal, RuleId};
use crate::front::syntax::ast::{Alternative, Binding, Element, Located, Name, Symbol};

/// The way to a symbol from the start of its alternative. It has these steps:
///
/// | in | step |
/// | --- | --- |
/// | a sequence | the index of an element |
/// | a group, or an `%inline` rule | the index of a choice or an alternative, which is a sequence |
/// | a repetition | 0 for an item, and 1 for a separator |
///
/// An option has no step, nor has a group of just one element. In a helper, paths go on from that of the helper itself.
pub(in crate::front::expand) type Path = Vec<u32>;

/// One use of a rule.
pub(super) struct Scope<'a> {
    rule: RuleId,
    terms: Vec<TermId>,
    /// The same arguments as they were written, and where that was.
    arguments: Option<(&'a [Located<Symbol>], Rc<Self>)>,
}

impl Scope<'_> {
    pub(super) fn of_rule(rule: RuleId) -> Rc<Self> {
        Rc::new(Self { rule, terms: Vec::new(), arguments: None })
    }

    pub(super) fn rule(&self) -> RuleId {
        self.rule
    }
}

/// A binding that names a symbol.
#[derive(Clone)]
pub(super) struct Bound<'a> {
    pub(super) name: &'a Name,
    /// What the type of the symbol is made for. A token has none.
    pub(super) owner: Option<Owner>,
}

/// Of a sequence with no bindings, the elements of the highest rank are what an outer binding names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    NoSymbol,
    Literal,
    NamedLiteral,
    Other,
}

/// The name of a binding that has just one, and is no tuple.
pub(super) fn single_name(binding: &Option<Binding>) -> Option<&Name> {
    binding.as_ref().filter(|binding| !binding.pattern.value.starts_with('('))?.names.first()
}

/// How far a path has been followed.
struct Way<'a, 'p> {
    steps: std::slice::Iter<'p, u32>,
    scope: Rc<Scope<'a>>,
    bound: Vec<Bound<'a>>,
    /// It is false in the arguments of an instance, which other uses with other names share.
    keeps_names: bool,
}

impl Way<'_, '_> {
    fn step(&mut self) -> usize {
        self.steps.next().map_or(0, |&step| step as usize)
    }
}

impl<'a> Viewer<'_, 'a> {
    /// The bindings of the token or the rule at `path`, from the outermost on. It queues a rule that is met for the first time.
    pub(super) fn bindings(
        &mut self,
        alternative: &'a Alternative,
        scope: &Rc<Scope<'a>>,
        path: &Path,
    ) -> Fatal<Vec<Bound<'a>>> {
        let mut way = Way { steps: path.iter(), scope: scope.clone(), bound: Vec::new(), keeps_names: true };
        // Whether the way has so far led only through alternatives of enums, which have no fields.
        let mut is_variant = self.is_variant(alternative, scope)?;
        let mut symbol = self.enter(&alternative.elements, way.step(), is_variant, &mut way)?;
        loop {
            while let Some(argument) = self.argument(symbol, &mut way) {
                symbol = argument;
            }
            symbol = match &symbol.value {
                Symbol::Optional(item) => item,
                Symbol::ZeroOrMore(item) | Symbol::OneOrMore(item) => {
                    way.step();
                    item
                }
                Symbol::Group(choices) if matches!(&choices[..], [only] if only.len() == 1) => {
                    self.enter(&choices[0], 0, is_variant, &mut way)?
                }
                Symbol::Group(choices) => self.enter(&choices[way.step()], way.step(), is_variant, &mut way)?,
                _ => {
                    let term = self.expander.resolve(symbol, (way.scope.rule, &way.scope.terms))?;
                    let arguments = if let Symbol::Apply(_, arguments) = &symbol.value { &arguments[..] } else { &[] };
                    match self.expander.work.terms[term].term.clone() {
                        Term::Rule(rule, terms) => {
                            let inner = Rc::new(Scope { rule, terms, arguments: Some((arguments, way.scope.clone())) });
                            if self.has_type(term)? {
                                way.bound.iter_mut().for_each(|bound| _ = bound.owner.get_or_insert(Owner::Rule(term)));
                            }
                            if !self.expander.rule(rule).is_inline {
                                self.queue(term, inner);
                                return Ok(way.bound);
                            } else if !is_variant && self.is_inline_with_as(term) {
                                return Err(as_inside(&self.expander.rule(rule).name, symbol));
                            }
                            let alternative = &self.expander.rule(rule).alternatives[way.step()];
                            (is_variant, way.scope) = (is_variant && alternative.node.is_none(), inner);
                            self.enter(&alternative.elements, way.step(), is_variant, &mut way)?
                        }
                        Term::List { .. } | Term::MaybeList { .. } => {
                            let step = way.step();
                            way.bound.retain(|_| step == 0);
                            &arguments[step]
                        }
                        _ => return Ok(way.bound),
                    }
                }
            };
        }
    }

    /// Whether `alternative` is one of an enum, and makes no node by an `%as` of its own.
    fn is_variant(&mut self, alternative: &Alternative, scope: &Scope<'_>) -> Fatal<bool> {
        let term = self.expander.work.term_ids[&Term::Rule(scope.rule, scope.terms.clone())];
        Ok(self.choices(term)?.is_some() && alternative.node.is_none())
    }

    /// If `symbol` is a parameter, it gives the argument, and goes to the scope in which that was written.
    fn argument(&self, symbol: &Located<Symbol>, way: &mut Way<'a, '_>) -> Option<&'a Located<Symbol>> {
        let (Symbol::Name(name), rule) = (&symbol.value, self.expander.rule(way.scope.rule)) else { return None };
        let index = rule.parameters.iter().position(|parameter| parameter.value == *name)?;
        let (arguments, outer) = way.scope.arguments.clone()?;
        (way.scope, way.keeps_names) = (outer, way.keeps_names && rule.is_inline);
        arguments.get(index)
    }

    fn queue(&mut self, term: TermId, scope: Rc<Scope<'a>>) {
        let nonterminal = self.expander.work.nonterminal_of[&term];
        self.scopes.entry(nonterminal).or_insert_with(|| {
            self.pending.push_back(nonterminal);
            scope
        });
    }

    /// Goes to one element of a sequence.
    ///
    /// Outer bindings name what would be their value in an action: the elements that are bound, or else those of the highest
    /// rank. If just one is bound, that is all that its binding is for.
    fn enter(
        &mut self,
        elements: &'a [Element],
        index: usize,
        is_variant: bool,
        way: &mut Way<'a, '_>,
    ) -> Fatal<&'a Located<Symbol>> {
        let (element, bindings) = (&elements[index], elements.iter().filter(|it| it.binding.is_some()).count());
        let is_own_field = way.keeps_names && !is_variant && (way.bound.is_empty() || bindings > 1);
        if !way.bound.is_empty() && element.binding.is_none() {
            let scope = (way.scope.rule, &way.scope.terms[..]);
            let terms = self.expander.resolve_all(elements, scope)?;
            let ranks = terms.iter().map(|it| self.rank(it.term)).collect::<Fatal<Vec<_>>>()?;
            way.bound.retain(|_| bindings == 0 && ranks.iter().all(|&rank| rank <= ranks[index]));
        }
        way.bound
            .extend(single_name(&element.binding).filter(|_| is_own_field).map(|name| Bound { name, owner: None }));
        Ok(&element.symbol)
    }

    fn rank(&mut self, term: TermId) -> Fatal<Rank> {
        if let Some(&known) = self.ranks.get(&term) {
            return Ok(known);
        }
        let (terminals, mut parts) = (&self.expander.terminals, Vec::new());
        match self.expander.work.terms[term].term.clone() {
            Term::Terminal { id, is_by_name } => {
                let is_plain = !is_by_name || terminals.info[id].is_layout || terminals.error == Some(id);
                let of_name = if terminals.all[id].literal.is_some() { Rank::NamedLiteral } else { Rank::Other };
                return Ok(if is_plain { Rank::Literal } else { of_name });
            }
            Term::Position(_) | Term::SameLine => {}
            Term::Rule(rule, _) if !self.expander.rule(rule).is_inline => return Ok(Rank::Other),
            Term::Rule(rule, arguments) => {
                for alternative in &self.expander.rule(rule).alternatives {
                    parts.extend(
                        self.expander.resolve_all(&alternative.elements, (rule, &arguments))?.iter().map(|it| it.term),
                    );
                }
            }
            Term::Group(choices) => parts.extend(choices.iter().flatten().map(|element| element.term)),
            Term::Optional(item) | Term::List { item, .. } | Term::MaybeList { list: item, .. } => parts.push(item),
        }
        let rank = parts.into_iter().try_fold(Rank::NoSymbol, |rank, part| self.rank(part).map(|it| it.max(rank)))?;
        self.ranks.insert(term, rank);
        Ok(rank)
    }
}

fn as_inside(rule: &Name, symbol: &Located<Symbol>) -> Problem {
    let problem = Problem::error(format!("`{}` is `%inline`, so its `%as` can make no node here", rule.value));
    let problem = problem.label(symbol.at, "this is only a part of a node").label(rule.at, "");
    problem.help("remove `%inline`, or make a rule of each alternative that says `%as`")
}
