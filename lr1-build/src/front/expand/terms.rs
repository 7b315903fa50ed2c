//! Resolves the names in a symbol, which makes it a *term*. Equal terms get one [`TermId`], and so are written out only
//! once: every `Pair<ID, Expr>` in the grammar is the same nonterminal.

use super::term_values::ValuePriority;
use super::{Expander, Fatal, RuleId};
use crate::base::collections::id_type;
use crate::base::diagnostics::{Location, Problem};
use crate::front::syntax::ast::{self, Located, Symbol};
use crate::grammar::TerminalId;
use crate::grammar::semantics::{Position, TypeId};

/// These limit the symbols in one term, and its depth. Only a rule that uses itself with ever larger arguments comes
/// near them.
const MAX_TERM_SIZE: usize = 20_000;
const MAX_TERM_DEPTH: usize = 100;
/// The most instances of one rule with parameters.
const MAX_INSTANCES: usize = 10_000;

id_type! {
    /// A [`Term`].
    TermId
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// `is_by_name` tells `PLUS` from `"+"`, which differ in their [`ValuePriority`].
    Terminal { id: TerminalId, is_by_name: bool },
    /// `@L` is the end of the gap that it lies in, and `@R` the start. See [`positions`](super::positions).
    Position(Position),
    /// A rule, with the arguments for its parameters.
    Rule(RuleId, Vec<TermId>),
    /// `(A B | C)`, with the elements of each choice.
    Group(Vec<Vec<Element>>),
    /// `X?`
    Optional(TermId),
    /// `%same_line`.
    SameLine,
    /// One or more items: `X+`, or `Sep1<X, S>`.
    List { item: TermId, separator: Option<TermId> },
    /// A `List` or nothing: `X*`, `Sep<X, S>`, or `SepEnd<X, S>`, for which `trailing` is the optional last separator.
    MaybeList { list: TermId, trailing: Option<TermId> },
}

/// One term of an alternative, or of a choice in a group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Element {
    pub(super) term: TermId,
    /// Whether it has a binding, as in `x:Term`. The name does not matter here.
    pub(super) is_bound: bool,
}

impl Element {
    pub(super) fn bound(term: TermId) -> Self {
        Self { term, is_bound: true }
    }

    pub(super) fn unbound(term: TermId) -> Self {
        Self { term, is_bound: false }
    }
}

pub(super) struct TermInfo {
    pub(super) term: Term,
    /// The term in the user's notation, such as `("," Expr)+`.
    pub(super) name: String,
    /// The place where the term is first written.
    pub(super) at: Location,
    pub(super) ty: TypeId,
    pub(super) priority: ValuePriority,
    size: usize,
    depth: usize,
}

/// The instance of a rule in which names are looked up: the rule, and the terms that its parameters stand for.
pub(super) type Scope<'s> = (RuleId, &'s [TermId]);

impl Expander<'_> {
    pub(super) fn resolve(&mut self, symbol: &Located<Symbol>, scope: Scope<'_>) -> Fatal<TermId> {
        let at = symbol.at;
        let term = match &symbol.value {
            Symbol::Name(name) => {
                match self.rule(scope.0).parameters.iter().zip(scope.1).find(|(parameter, _)| parameter.value == *name)
                {
                    Some((_, &argument)) => return Ok(argument),
                    None => match self.rules.get(name.as_str()) {
                        Some(&rule) => Term::Rule(rule, Vec::new()),
                        None => Term::Terminal { id: self.terminals.by_name[name.as_str()], is_by_name: true },
                    },
                }
            }
            Symbol::Literal { text, .. } => {
                Term::Terminal { id: self.terminals.by_literal[text.as_str()], is_by_name: false }
            }
            Symbol::NextStart => Term::Position(Position::GapEnd),
            Symbol::PreviousEnd => Term::Position(Position::GapStart),
            Symbol::SameLine => Term::SameLine,
            Symbol::Apply(name, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.resolve(argument, scope)).collect::<Fatal<Vec<_>>>()?;
                match self.rules.get(name.value.as_str()) {
                    Some(&rule) => Term::Rule(rule, arguments),
                    None => {
                        // This is one of the built-in rules `Sep`, `Sep1` and `SepEnd`. A separator's value is dropped,
                        // so `COMMA` and `","` make the same list.
                        let separator = match self.work.terms[arguments[1]].term {
                            Term::Terminal { id, .. } => self.term(Term::Terminal { id, is_by_name: false }, at)?,
                            _ => arguments[1],
                        };
                        let list = self.term(Term::List { item: arguments[0], separator: Some(separator) }, at)?;
                        if name.value == "Sep1" {
                            return Ok(list);
                        }
                        Term::MaybeList { list, trailing: (name.value == "SepEnd").then_some(separator) }
                    }
                }
            }
            Symbol::Group(choices) => {
                let mut choices =
                    choices.iter().map(|choice| self.resolve_all(choice, scope)).collect::<Fatal<Vec<_>>>()?;
                for choice in &mut choices {
                    self.drop_redundant_bindings(choice);
                }
                if let [choice] = &choices[..]
                    && let [Element { term: only, is_bound: false }] = choice[..]
                {
                    return Ok(only);
                }
                Term::Group(choices)
            }
            Symbol::Optional(item) => Term::Optional(self.resolve(item, scope)?),
            Symbol::OneOrMore(item) => Term::List { item: self.resolve(item, scope)?, separator: None },
            Symbol::ZeroOrMore(item) => {
                let item = self.resolve(item, scope)?;
                Term::MaybeList { list: self.term(Term::List { item, separator: None }, at)?, trailing: None }
            }
        };
        let mut instances = 0;
        if let Term::Rule(rule, arguments) = &term
            && !arguments.is_empty()
            && !self.work.term_ids.contains_key(&term)
        {
            let count = self.work.instances.entry(*rule).or_default();
            *count += 1;
            instances = *count;
        }
        let id = self.term(term, at)?;
        let info = &self.work.terms[id];
        if info.size > MAX_TERM_SIZE || info.depth > MAX_TERM_DEPTH || instances > MAX_INSTANCES {
            let rule = &self.rule(scope.0).name;
            let problem = Problem::error(format!("`{}` expands without end", rule.value)).label(rule.at, "");
            let help = "a rule may use itself only with arguments that do not grow";
            return Err(problem.label(at, "this is larger in each instance").help(help));
        }
        Ok(id)
    }

    /// Removes bindings that select just the values that would be selected anyway. That makes `("," e:Expr)` the same
    /// term as `("," Expr)`.
    fn drop_redundant_bindings(&self, choice: &mut [Element]) {
        if choice
            .iter()
            .all(|&Element { term, is_bound }| is_bound == (self.work.terms[term].priority == ValuePriority::Value))
        {
            for element in choice.iter_mut() {
                element.is_bound = false;
            }
        }
    }

    pub(super) fn resolve_all(&mut self, elements: &[ast::Element], scope: Scope<'_>) -> Fatal<Vec<Element>> {
        elements
            .iter()
            .map(|element| {
                Ok(Element { term: self.resolve(&element.symbol, scope)?, is_bound: element.binding.is_some() })
            })
            .collect()
    }

    /// Gives the id of `term`, and adds the term if it is new.
    pub(super) fn term(&mut self, term: Term, at: Location) -> Fatal<TermId> {
        if let Some(&id) = self.work.term_ids.get(&term) {
            return Ok(id);
        }
        let parts = match &term {
            Term::Terminal { .. } | Term::Position(_) | Term::SameLine => Vec::new(),
            Term::Rule(_, arguments) => arguments.clone(),
            Term::Group(choices) => choices.iter().flatten().map(|element| element.term).collect(),
            Term::Optional(item) => vec![*item],
            Term::List { item, separator: other } | Term::MaybeList { list: item, trailing: other } => {
                std::iter::once(*item).chain(*other).collect()
            }
        };
        let size = 1 + parts.iter().map(|&part| self.work.terms[part].size).sum::<usize>();
        let depth = 1 + parts.iter().map(|&part| self.work.terms[part].depth).max().unwrap_or(0);
        let mut bytes = parts.iter().map(|&part| self.work.terms[part].name.len()).sum();
        if let Term::Rule(rule, arguments) = &term {
            let rule = self.rule(*rule);
            // A type is split into its tokens for each instance, so it counts more than text that is copied.
            self.grow(rule.ty.as_ref().map_or(0, |ty| 4 * ty.value.len() * arguments.len()), at)?;
            bytes += rule.name.value.len();
        }
        self.grow_by_text(bytes, at)?;
        let (ty, priority) = self.inferred_value(&term)?.unwrap_or_else(|| self.value_of(&term));
        let name = self.name_of(&term);
        let id = self.work.terms.push(TermInfo { term: term.clone(), name, at, ty, priority, size, depth });
        self.work.term_ids.insert(term, id);
        Ok(id)
    }

    fn name_of(&self, term: &Term) -> String {
        let name = |id: &TermId| self.work.terms[*id].name.as_str();
        match term {
            Term::Terminal { id, .. } => self.terminals.all[*id].name.clone(),
            Term::Position(position) => if *position == Position::GapEnd { "@L" } else { "@R" }.to_owned(),
            Term::SameLine => "%same_line".to_owned(),
            Term::Rule(id, arguments) if arguments.is_empty() => self.rule(*id).name.value.clone(),
            Term::Rule(id, arguments) => {
                format!("{}<{}>", self.rule(*id).name.value, arguments.iter().map(name).collect::<Vec<_>>().join(", "))
            }
            Term::Group(choices) => {
                let choice = |elements: &Vec<Element>| {
                    elements.iter().map(|element| name(&element.term)).collect::<Vec<_>>().join(" ")
                };
                format!("({})", choices.iter().map(choice).collect::<Vec<_>>().join(" | "))
            }
            Term::Optional(item) => format!("{}?", name(item)),
            Term::List { item, separator: None } => format!("{}+", name(item)),
            Term::List { item, separator: Some(separator) } => format!("Sep1<{}, {}>", name(item), name(separator)),
            Term::MaybeList { list, trailing } => match name(list).strip_suffix('+') {
                Some(item) => format!("{item}*"),
                None => name(list).replacen("Sep1", if trailing.is_some() { "SepEnd" } else { "Sep" }, 1),
            },
        }
    }
}
