//! Symbols as written, with their names resolved. Equal ones are one term, and are written out once.

use super::{Expander, Fatal, RuleId};
use crate::base::collections::id_type;
use crate::base::diagnostics::{Location, Problem};
use crate::front::syntax::ast::{Element, Located, Symbol};
use crate::grammar::TerminalId;
use crate::grammar::semantics::{Type, TypeId};

/// The most symbols in one term, and its depth. Only a rule that uses itself with ever larger arguments gets near.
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
    /// With whether it is written by its name.
    Terminal(TerminalId, bool),
    Rule(RuleId, Vec<TermId>),
    /// Each choice's terms, with whether they are bound.
    Group(Vec<Vec<(bool, TermId)>>),
    Optional(TermId),
    /// One or more.
    List {
        item: TermId,
        separator: Option<TermId>,
    },
    /// Nothing or the list, which may have the separator `last` after it.
    MaybeList {
        list: TermId,
        last: Option<TermId>,
    },
}

/// How strong a claim a symbol has to be the value of a sequence with no bindings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    None,
    /// A literal has a value only when it is bound, or alone in a group.
    Literal,
    /// A token that names a literal gives way to anything better.
    NamedLiteral,
    Value,
}

pub(super) struct TermInfo {
    pub(super) term: Term,
    pub(super) name: String,
    /// Where it is first written.
    pub(super) at: Location,
    pub(super) ty: TypeId,
    pub(super) claim: Claim,
    size: usize,
    depth: usize,
}

/// A rule, and the terms for its parameters.
pub(super) type Scope<'s> = (RuleId, &'s [TermId]);

impl Expander<'_> {
    pub(super) fn resolve(&mut self, symbol: &Located<Symbol>, scope: Scope<'_>) -> Fatal<TermId> {
        let at = symbol.at;
        let term = match &symbol.value {
            Symbol::Name(name) => {
                match self.rule(scope.0).parameters.iter().position(|parameter| parameter.value == *name) {
                    Some(position) => return Ok(scope.1[position]),
                    None => match self.rules.get(name.as_str()) {
                        Some(&rule) => Term::Rule(rule, Vec::new()),
                        None => Term::Terminal(self.terminals.by_name[name.as_str()], true),
                    },
                }
            }
            Symbol::Literal { text, .. } => Term::Terminal(self.terminals.by_literal[text.as_str()], false),
            Symbol::Apply(name, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.resolve(argument, scope)).collect::<Fatal<Vec<_>>>()?;
                match self.rules.get(name.value.as_str()) {
                    Some(&rule) => Term::Rule(rule, arguments),
                    None => {
                        // A separator's value is dropped, so `COMMA` and `","` make one list.
                        let separator = match self.work.terms[arguments[1]].term {
                            Term::Terminal(id, _) => self.term(Term::Terminal(id, false), at)?,
                            _ => arguments[1],
                        };
                        let list = self.term(Term::List { item: arguments[0], separator: Some(separator) }, at)?;
                        if name.value == "Sep1" {
                            return Ok(list);
                        }
                        Term::MaybeList { list, last: (name.value == "SepEnd").then_some(separator) }
                    }
                }
            }
            Symbol::Group(choices) => {
                let mut choices = choices.iter().map(|it| self.resolve_all(it, scope)).collect::<Fatal<Vec<_>>>()?;
                for choice in &mut choices {
                    self.drop_idle_bindings(choice);
                }
                if let [choice] = &choices[..]
                    && let [(false, only)] = choice[..]
                {
                    return Ok(only);
                }
                Term::Group(choices)
            }
            Symbol::Optional(item) => Term::Optional(self.resolve(item, scope)?),
            Symbol::OneOrMore(item) => Term::List { item: self.resolve(item, scope)?, separator: None },
            Symbol::ZeroOrMore(item) => {
                let item = self.resolve(item, scope)?;
                Term::MaybeList { list: self.term(Term::List { item, separator: None }, at)?, last: None }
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

    /// Makes `("," e:Expr)` the same term as `("," Expr)`.
    fn drop_idle_bindings(&self, choice: &mut [(bool, TermId)]) {
        if choice.iter().all(|&(is_bound, term)| is_bound == (self.work.terms[term].claim == Claim::Value)) {
            for element in choice.iter_mut() {
                element.0 = false;
            }
        }
    }

    pub(super) fn resolve_all(&mut self, elements: &[Element], scope: Scope<'_>) -> Fatal<Vec<(bool, TermId)>> {
        elements.iter().map(|element| Ok((element.binding.is_some(), self.resolve(&element.symbol, scope)?))).collect()
    }

    pub(super) fn term(&mut self, term: Term, at: Location) -> Fatal<TermId> {
        if let Some(&id) = self.work.term_ids.get(&term) {
            return Ok(id);
        }
        let parts = match &term {
            Term::Terminal(..) => Vec::new(),
            Term::Rule(_, arguments) => arguments.clone(),
            Term::Group(choices) => choices.iter().flatten().map(|element| element.1).collect::<Vec<_>>(),
            Term::Optional(item) => vec![*item],
            Term::List { item, separator: other } | Term::MaybeList { list: item, last: other } => {
                [*item].into_iter().chain(*other).collect::<Vec<_>>()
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
        let (name, (ty, claim)) = (self.name_of(&term), self.value_of(&term));
        let id = self.work.terms.push(TermInfo { term: term.clone(), name, at, ty, claim, size, depth });
        self.work.term_ids.insert(term, id);
        Ok(id)
    }

    fn name_of(&self, term: &Term) -> String {
        let name = |id: &TermId| self.work.terms[*id].name.as_str();
        match term {
            Term::Terminal(id, _) => self.terminals.all[*id].name.clone(),
            Term::Rule(id, arguments) if arguments.is_empty() => self.rule(*id).name.value.clone(),
            Term::Rule(id, arguments) => {
                format!("{}<{}>", self.rule(*id).name.value, arguments.iter().map(name).collect::<Vec<_>>().join(", "))
            }
            Term::Group(choices) => {
                let choice = |elements: &Vec<(bool, TermId)>| {
                    elements.iter().map(|it| name(&it.1)).collect::<Vec<_>>().join(" ")
                };
                format!("({})", choices.iter().map(choice).collect::<Vec<_>>().join(" | "))
            }
            Term::Optional(item) => format!("{}?", name(item)),
            Term::List { item, separator: None } => format!("{}+", name(item)),
            Term::List { item, separator: Some(separator) } => format!("Sep1<{}, {}>", name(item), name(separator)),
            Term::MaybeList { list, last } => match name(list).strip_suffix('+') {
                Some(item) => format!("{item}*"),
                None => name(list).replacen("Sep1", if last.is_some() { "SepEnd" } else { "Sep" }, 1),
            },
        }
    }

    /// The names and types of a rule's parameters in one instance.
    pub(super) fn type_arguments(&self, (rule, arguments): Scope<'_>) -> Vec<(String, TypeId)> {
        let parameters = self.rule(rule).parameters.iter().zip(arguments);
        parameters.map(|(name, &term)| (name.value.clone(), self.work.terms[term].ty)).collect::<Vec<_>>()
    }

    fn value_of(&mut self, term: &Term) -> (TypeId, Claim) {
        let typed = |ty| (ty, if ty == TypeId::UNIT { Claim::None } else { Claim::Value });
        match term {
            Term::Terminal(id, is_by_name) => {
                let details = &self.terminals.details[*id];
                match details.conversion {
                    Some(action) => typed(self.work.actions[action].0.result),
                    None if Some(*id) == self.terminals.error => (self.types.intern(Type::SyntaxError), Claim::Literal),
                    None if !self.reads_text => typed(TypeId::UNIT),
                    None if details.lexemes().any(|lexeme| lexeme.pattern.is_regex) => {
                        typed(self.types.intern(Type::Text))
                    }
                    None => {
                        (self.types.intern(Type::Text), if *is_by_name { Claim::NamedLiteral } else { Claim::Literal })
                    }
                }
            }
            Term::Rule(id, arguments) => {
                let parameters = self.type_arguments((*id, arguments));
                typed(self.rule(*id).ty.as_ref().map_or(TypeId::UNIT, |code| self.types.written(code, &parameters)))
            }
            Term::Group(choices) => {
                let values = choices.iter().map(|choice| self.value_of_choice(choice)).collect::<Vec<_>>();
                match values.iter().any(|value| value.0 == TypeId::UNIT) {
                    true => typed(TypeId::UNIT),
                    false => (values[0].0, values.iter().map(|value| value.1).max().unwrap_or(Claim::None)),
                }
            }
            Term::Optional(item) => {
                (self.types.intern(Type::Option(self.work.terms[*item].ty)), self.work.terms[*item].claim)
            }
            Term::List { item, .. } => {
                (self.types.intern(Type::Vec(self.work.terms[*item].ty)), self.work.terms[*item].claim)
            }
            Term::MaybeList { list, .. } => (self.work.terms[*list].ty, self.work.terms[*list].claim),
        }
    }

    /// The positions that make a sequence's value: the bound ones, or else those with the best claim.
    pub(super) fn pick(&self, elements: &[(bool, TermId)], is_group: bool) -> Vec<usize> {
        let claim = |position: usize| {
            if elements[position].0 { None } else { Some(self.work.terms[elements[position].1].claim) }
        };
        let with = |wanted: Option<Claim>| {
            (0..elements.len()).filter(|&position| claim(position) == wanted).collect::<Vec<_>>()
        };
        let picks =
            [None, Some(Claim::Value), Some(Claim::NamedLiteral)].into_iter().map(with).find(|picks| !picks.is_empty());
        picks.unwrap_or(if is_group && elements.len() == 1 { vec![0] } else { Vec::new() })
    }

    pub(super) fn value_of_choice(&mut self, elements: &[(bool, TermId)]) -> (TypeId, Claim) {
        let picks = self.pick(elements, true);
        let claim = |&position: &usize| {
            if elements[position].0 { Claim::Value } else { self.work.terms[elements[position].1].claim }
        };
        let claim = picks.iter().map(claim).max().unwrap_or(Claim::None);
        (self.type_of_picks(elements, &picks), claim)
    }

    pub(super) fn type_of_picks(&mut self, elements: &[(bool, TermId)], picks: &[usize]) -> TypeId {
        match picks.iter().map(|&position| self.work.terms[elements[position].1].ty).collect::<Vec<_>>() {
            types if types.len() == 1 => types[0],
            types => self.types.intern(Type::Tuple(types)),
        }
    }
}
