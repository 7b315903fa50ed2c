//! Rules to productions, with their actions.

use super::terms::{Scope, Term, TermId};
use super::types::tuple_len;
use super::values::select;
use super::variants::{Marks, Sequence, Variant};
use super::{Expander, Fatal, RuleId};
use crate::base::collections::distinct;
use crate::base::diagnostics::{Location, Problem};
use crate::front::syntax::ast::{self, Code, Dialect, Spelling, TokenDefinition};
use crate::grammar::semantics::{Action, ActionId, Type, TypeId, Value};
use crate::grammar::{Nonterminal, NonterminalId, Origin};

/// A production with no number yet.
pub(super) struct Draft {
    pub(super) lhs: NonterminalId,
    pub(super) variant: Variant,
    pub(super) at: Location,
    /// Where its alternative stands among the user's; `None` for a helper's.
    pub(super) order: Option<(u32, u32)>,
}

impl Variant {
    /// With its value passed through `action`, if there is one.
    pub(super) fn through(self, action: Option<ActionId>) -> Self {
        let Some(action) = action else { return self };
        Self { value: Value::Call { action, arguments: vec![self.value], symbols: 0..self.symbols.len() }, ..self }
    }
}

impl Expander<'_> {
    fn convert_tokens(&mut self) {
        for id in self.terminals.all.ids() {
            let Some(token) = self.terminals.details[id].declarations.first() else { continue };
            let (Some(ty), Some(action)) = (&token.ty, &token.action) else { continue };
            let pattern = match &token.definition {
                TokenDefinition::Text { binding, .. } => binding.as_ref().map(|binding| &binding.pattern),
                TokenDefinition::Rust(pattern) => Some(pattern),
                TokenDefinition::Bare | TokenDefinition::End => None,
            };
            let bindings = pattern.map(|pattern| (pattern.clone(), TypeId::UNIT)).into_iter().collect::<Vec<_>>();
            let result = self.types.written(ty, &[]);
            self.terminals.details[id].conversion = Some(self.add_action(action, bindings, Vec::new(), result));
        }
    }

    /// Makes the productions of every plain rule, and of all that they use.
    pub(super) fn write_out(&mut self) -> Fatal {
        self.write_rules()?;
        // Which repetitions must share a helper is known only once all have been seen.
        if !self.work.rival_lists.is_empty() && !self.problems.has_errors() {
            self.shared_lists = std::mem::take(&mut self.work).rival_lists;
            self.write_rules()?;
        }
        Ok(())
    }

    fn write_rules(&mut self) -> Fatal {
        self.convert_tokens();
        for (id, rule) in (0..).map(RuleId).zip(&self.file.rules) {
            if !rule.is_inline && rule.parameters.is_empty() {
                let term = self.term(Term::Rule(id, Vec::new()), rule.name.at)?;
                self.nonterminal(term);
            }
        }
        while let Some((id, lhs)) = self.work.pending.pop_front() {
            match self.work.terms[id].term.clone() {
                Term::Rule(rule, arguments) => {
                    for (index, alternative) in (0..).zip(&self.rule(rule).alternatives) {
                        let at = alternative.at;
                        let order =
                            Some(if self.file.dialect == Dialect::Lr { (rule.0, index) } else { (at.start, at.end) });
                        let variants = self.alternative(alternative, (rule, &arguments), self.work.terms[id].ty)?;
                        self.check_productions(variants.len(), at)?;
                        self.work.drafts.extend(variants.into_iter().map(|variant| Draft { lhs, variant, at, order }));
                    }
                }
                Term::List { item, separator } => self.write_list(id, lhs, item, separator)?,
                _ => unreachable!("other terms are written out in place"),
            }
            self.check_productions(0, self.work.terms[id].at)?;
        }
        Ok(())
    }

    pub(super) fn nonterminal(&mut self, id: TermId) -> NonterminalId {
        if let Some(&known) = self.work.nonterminal_of.get(&id) {
            return known;
        }
        let info = &self.work.terms[id];
        let rule = if let Term::Rule(rule, _) = info.term { Some(&self.rule(rule).name) } else { None };
        let (origin, at) = rule.map_or((Origin::Helper, info.at), |name| (Origin::Rule, name.at));
        let nonterminal = self.add_nonterminal(info.name.clone(), origin, info.ty, at);
        let display_name = rule.and_then(|rule| self.display_names.get(&Spelling::Name(rule.value.clone())));
        self.work.nonterminals[nonterminal].display_name = display_name.cloned();
        self.work.nonterminal_of.insert(id, nonterminal);
        self.work.pending.push_back((id, nonterminal));
        nonterminal
    }

    pub(super) fn add_nonterminal(&mut self, name: String, origin: Origin, ty: TypeId, at: Location) -> NonterminalId {
        self.work.nonterminal_types.push(ty);
        self.work.nonterminals.push(Nonterminal { name, display_name: None, origin, productions: Vec::new(), at })
    }

    /// The forms of an alternative of a rule of the type `ty`.
    pub(super) fn alternative(
        &mut self,
        alternative: &ast::Alternative,
        scope: Scope<'_>,
        ty: TypeId,
    ) -> Fatal<Vec<Variant>> {
        let terms = &self.resolve_all(&alternative.elements, scope)?;
        let marks = &Marks {
            precedence: alternative.precedence.as_ref().map(|name| self.terminals.precedence(&name.value)),
            yields_to: alternative
                .yields_to
                .iter()
                .filter_map(|name| self.terminals.find(&name.value))
                .collect::<Vec<_>>(),
        };
        let sequence = Sequence { terms, picks: &[], spans: &[], marks, at: alternative.at };
        let Some(written) = &alternative.action else {
            let picks =
                &if ty == TypeId::UNIT { Vec::new() } else { self.implied_picks(alternative, terms, scope.0, ty) };
            let own = self.type_of_picks(terms, picks);
            let at = if let [only] = picks[..] { alternative.elements[only].symbol.at } else { alternative.at };
            let check = (own != ty).then(|| self.adapter(own, ty, "", at));
            let forms = self.forms(Sequence { picks, ..sequence })?;
            return Ok(forms.into_iter().map(|form| form.into_variant(picks).through(check)).collect::<Vec<_>>());
        };

        let bound = alternative
            .elements
            .iter()
            .enumerate()
            .filter_map(|(at, it)| Some((at, it.binding.as_ref()?)))
            .collect::<Vec<_>>();
        let bindings = bound
            .iter()
            .map(|(position, it)| (it.pattern.clone(), self.work.terms[terms[*position].1].ty))
            .collect::<Vec<_>>();
        self.grow_by_text(written.code.value.len(), alternative.at)?;
        let action = self.add_action(written, bindings, self.type_arguments(scope), ty);
        let position_of = |name: &String| {
            bound
                .iter()
                .find(|(_, it)| it.names.iter().any(|bound| bound.value == name.trim_start_matches("r#")))
                .map(|it| it.0)
        };
        let asked = self.work.actions[action].0.spans.iter().map(position_of).collect::<Vec<_>>();
        let spans = &(0..terms.len()).filter(|position| asked.contains(&Some(*position))).collect::<Vec<_>>();
        let picks = &bound.iter().map(|it| it.0).collect::<Vec<_>>();
        let forms = self.forms(Sequence { picks, spans, ..sequence })?.into_iter().map(|form| {
            let symbols = 0..form.symbols.len();
            let (mut arguments, others) = select(form.values, picks);
            arguments.extend(
                asked.iter().map(|it| it.map_or(Value::Span(symbols.clone()), |position| form.spans[position].clone())),
            );
            let value = Value::Call { action, arguments, symbols }.among(others, Vec::new());
            Variant { symbols: form.symbols, value, marks: form.marks }
        });
        Ok(forms.collect::<Vec<_>>())
    }

    /// The symbols whose values an alternative with no action passes on.
    fn implied_picks(
        &mut self,
        alternative: &ast::Alternative,
        terms: &[(bool, TermId)],
        rule: RuleId,
        wanted: TypeId,
    ) -> Vec<usize> {
        // A literal alone is the value of a rule whose type is text.
        let is_text = matches!(terms, [(_, only)] if self.work.terms[*only].ty == wanted);
        let (picks, rule) = (self.pick(terms, is_text), self.rule(rule));
        let Some(ty) = rule.ty.as_ref().filter(|ty| picks.len() != 1 && tuple_len(ty) != Some(picks.len())) else {
            return picks;
        };
        let problem = Problem::error(format!(
            "this alternative of `{}` has no action, and its value is unclear",
            rule.name.value
        ));
        let problem = match picks.len() {
            0 => problem.label(alternative.at, "nothing here has a value").help("add an action: `=> value`"),
            count => problem
                .label(alternative.at, format!("{count} symbols have a value"))
                .help("bind those that you need, as in `name:Symbol`, and add an action: `=> value`"),
        };
        self.report(problem.label(ty.at, "the rule's type"));
        picks
    }

    fn add_action(
        &mut self,
        written: &ast::Action,
        bindings: Vec<(Code, TypeId)>,
        type_arguments: Vec<(String, TypeId)>,
        result: TypeId,
    ) -> ActionId {
        let names = written.span_names.iter().map(|name| name.value.clone());
        let spans = distinct(names.chain(written.uses_span.then(String::new)));
        let action = Action {
            code: written.code.clone(),
            is_fallible: written.is_fallible,
            bindings,
            spans,
            type_arguments,
            result,
        };
        self.work.actions.push((action, false))
    }

    /// An action that passes on a value of the type `given`, after the method `calls`, and does not run if the
    /// result is unused. With no calls, it makes rustc compare two types that are spelled differently, at `at`.
    pub(super) fn adapter(&mut self, given: TypeId, wanted: TypeId, calls: &str, at: Location) -> ActionId {
        let name = if matches!(self.types.all[given], Type::Tuple(_)) { "values" } else { "value" };
        let action = Action {
            code: Code { value: format!("{name}{calls}"), at },
            is_fallible: false,
            bindings: vec![(Code { value: name.to_owned(), at }, given)],
            spans: Vec::new(),
            type_arguments: Vec::new(),
            result: wanted,
        };
        self.work.actions.push((action, true))
    }
}
