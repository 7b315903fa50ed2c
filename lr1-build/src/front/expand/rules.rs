//! Turns the rules into productions, and connects each production to its action.

use super::numbering::UnnumberedProduction;
use super::terms::{Element, Scope, Term, TermId};
use super::values::select;
use super::variants::{Directives, Sequence, Variant};
use super::{Expander, Fatal, RuleId};
use crate::base::diagnostics::Location;
use crate::front::syntax::ast::{self, Dialect, Spelling};
use crate::grammar::semantics::{TypeId, Value};
use crate::grammar::{Nonterminal, NonterminalId, Origin};

impl Expander<'_> {
    /// Makes the productions of every rule that has no parameters and is not `%inline`, and of all that those use.
    pub(super) fn write_out(&mut self) -> Fatal {
        self.write_rules()?;
        // Which repetitions must share a helper is known only once all have been seen. If any must, the work starts
        // again with that knowledge.
        if !self.work.lists_to_share.is_empty() && !self.problems.has_errors() {
            self.shared_lists = std::mem::take(&mut self.work).lists_to_share;
            self.write_rules()?;
        }
        Ok(())
    }

    fn write_rules(&mut self) -> Fatal {
        self.convert_tokens();
        self.rank_gaps()?;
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
                        for variant in variants {
                            self.work.unnumbered.push(UnnumberedProduction { lhs, variant, at, order });
                        }
                    }
                }
                Term::List { item, separator } => self.write_list(id, lhs, item, separator)?,
                _ => unreachable!("other terms are written out in place"),
            }
            self.check_productions(0, self.work.terms[id].at)?;
        }
        Ok(())
    }

    /// Gives the nonterminal of a term. A new one is queued, so that its productions are written later.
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

    /// Gives the variants of an alternative, in a rule whose type is `ty`.
    pub(super) fn alternative(
        &mut self,
        alternative: &ast::Alternative,
        scope: Scope<'_>,
        ty: TypeId,
    ) -> Fatal<Vec<Variant>> {
        let terms = &self.resolve_all(&alternative.elements, scope)?;
        self.check_bound_types(alternative, terms, ty);
        let directives = &Directives {
            precedence: alternative.precedence.as_ref().map(|name| self.terminals.precedence(&name.value)),
            yields_to: alternative.yields_to.iter().filter_map(|name| self.terminals.find(&name.value)).collect(),
            preference: alternative.preference.as_ref().map_or(0, |preference| preference.value),
            same_line: Vec::new(),
            node: alternative.node.clone(),
        };
        let sequence = Sequence { terms, selected: &[], spans: &[], directives, steps: &[], at: alternative.at };
        let Some(written) = &alternative.action else {
            let selected = &self.implied_selection(alternative, terms, scope.0, ty);
            let given = self.type_of_selection(terms, selected);
            let at = if let [only] = selected[..] { alternative.elements[only].symbol.at } else { alternative.at };
            let type_check = (given != ty).then(|| self.adapter(given, ty, "", at));
            let variants = self.sequence_variants(Sequence { selected, ..sequence })?;
            return Ok(variants
                .into_iter()
                .map(|variant| variant.into_variant(selected).through(type_check))
                .collect());
        };

        let bound: Vec<_> = alternative
            .elements
            .iter()
            .enumerate()
            .filter_map(|(position, element)| Some((position, element.binding.as_ref()?)))
            .collect();
        let bindings: Vec<_> = bound
            .iter()
            .map(|(position, binding)| (binding.pattern.clone(), self.work.terms[terms[*position].term].ty))
            .collect();
        self.grow_by_text(written.code.value.len(), alternative.at)?;
        let action = self.add_action(written, bindings, self.type_arguments(scope), ty);
        let position_of = |name: &String| {
            bound
                .iter()
                .find(|(_, binding)| binding.names.iter().any(|bound| bound.value == name.trim_start_matches("r#")))
                .map(|&(position, _)| position)
        };
        // Each `span!(x)` needs the span of one position. `None` is for `span!()`, the span of them all.
        let span_positions: Vec<_> = self.work.actions[action].action.spans.iter().map(position_of).collect();
        let spans = &(0..terms.len()).filter(|position| span_positions.contains(&Some(*position))).collect::<Vec<_>>();
        let selected = &bound.iter().map(|&(position, _)| position).collect::<Vec<_>>();
        let variants = self.sequence_variants(Sequence { selected, spans, ..sequence })?.into_iter().map(|variant| {
            let symbols = 0..variant.symbols.len();
            let (mut arguments, others) = select(variant.values, selected);
            arguments.extend(span_positions.iter().map(|position| {
                position.map_or(Value::Span(symbols.clone()), |position| variant.spans[position].clone())
            }));
            let value = Value::Call { action, arguments, symbols }.among(others, Vec::new());
            Variant { symbols: variant.symbols, value, directives: variant.directives, paths: variant.paths }
        });
        Ok(variants.collect())
    }

    /// Gives the positions of the symbols whose values an alternative with no action passes on. It reports an error if
    /// their number does not fit the rule's type.
    fn implied_selection(
        &mut self,
        alternative: &ast::Alternative,
        terms: &[Element],
        rule: RuleId,
        wanted: TypeId,
    ) -> Vec<usize> {
        let is_inferred = self.rule(rule).placeholder_type().is_some();
        if wanted == TypeId::UNIT && !is_inferred {
            return Vec::new();
        }
        // A literal usually has no value, but one that stands alone is the value of a rule whose type is text.
        let is_text = matches!(terms, [only] if self.work.terms[only.term].ty == wanted);
        let selected = self.select_values(terms, is_text);
        let fits = match selected[..] {
            [only] => wanted != TypeId::UNIT || self.work.terms[terms[only].term].ty == wanted,
            _ => self.types.tuple_len(wanted) == Some(selected.len()),
        };
        if !fits {
            self.report_unclear_value(alternative, terms, rule, selected.len());
        }
        selected
    }
}
