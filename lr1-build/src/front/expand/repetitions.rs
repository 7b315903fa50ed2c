//! Writes out repetitions, such as `X+` and `Sep1<X, ",">`, as left-recursive helpers.
//!
//! All repetitions of the same symbols share one helper. With two, the parser would have to choose between them after
//! the first item, which is a reduce/reduce conflict.

use super::numbering::UnnumberedProduction;
use super::terms::{Element, Term, TermId};
use super::values::select;
use super::variants::{Sequence, Variant};
use super::{Expander, Fatal};
use crate::base::diagnostics::Problem;
use crate::grammar::semantics::Value;
use crate::grammar::{Grammar, NonterminalId, Origin, Symbol, analysis};

/// One variant of the `item` of an option or a repetition `whole`. If it can be empty, `whole` is ambiguous.
pub(super) struct RepeatedItem {
    item: TermId,
    whole: TermId,
    symbols: Vec<Symbol>,
}

impl Expander<'_> {
    /// Gives the variant for a use of the repetition `id`: the symbol of its helper, and the value that this use makes
    /// of the helper's value.
    pub(super) fn use_list(&mut self, id: TermId, item: TermId, separator: Option<TermId>) -> Fatal<Variant> {
        let (at, name) = (self.work.terms[id].at, self.work.terms[id].name.clone());
        let sequence = match &self.work.terms[item].term {
            Term::Group(choices) if choices.len() == 1 => choices[0].clone(),
            _ => vec![Element::unbound(item)],
        };
        let mut all_bound = Vec::new();
        for &Element { term, .. } in &sequence {
            // `PLUS` and `"+"` are one terminal and must get one helper, so both are taken as the literal.
            all_bound.push(match self.work.terms[term].term {
                Term::Terminal { id: terminal, .. } => {
                    Element::bound(self.term(Term::Terminal { id: terminal, is_by_name: false }, at)?)
                }
                _ => Element::bound(term),
            });
        }
        let is_shared = sequence.len() > 1 && self.shared_lists.contains(&name);
        let helper_item = match all_bound[..] {
            [only] => only.term,
            _ if is_shared => self.term(Term::Group(vec![all_bound]), at)?,
            _ => item,
        };
        let list = self.term(Term::List { item: helper_item, separator }, at)?;
        if *self.work.lists.entry(name.clone()).or_insert(list) != list {
            self.work.lists_to_share.insert(name);
        }

        let (given, wanted) = (self.work.terms[list].ty, self.work.terms[id].ty);
        // A shared helper keeps every value of an item, so this use takes out the ones that it binds.
        let projection = (is_shared && given != wanted).then(|| {
            let fields: Vec<_> =
                self.select_values(&sequence, true).iter().map(|position| format!("__item.{position}")).collect();
            let kept = if let [only] = &fields[..] { only.clone() } else { format!("({})", fields.join(", ")) };
            self.adapter(given, wanted, &format!(".into_iter().map(|__item| {kept}).collect()"), at)
        });
        Ok(Variant::of(Symbol::Nonterminal(self.nonterminal(list))).through(projection))
    }

    /// Writes the productions `L → item | L separator item`. Left recursion keeps the parser's stack shallow.
    pub(super) fn write_list(
        &mut self,
        id: TermId,
        lhs: NonterminalId,
        item: TermId,
        separator: Option<TermId>,
    ) -> Fatal {
        let at = self.work.terms[id].at;
        let push = |vec, item| Value::Push { vec: Box::new(vec), item: Box::new(item) };
        let items = if separator.is_some() { self.variants(item)? } else { self.nonempty_variants(item, id)? };
        let mut variants: Vec<_> = items
            .into_iter()
            .map(|item| self.after_step(Some(0), Variant { value: push(Value::EmptyVec, item.value), ..item }))
            .collect();
        let terms: Vec<_> = [Some(id), separator, Some(item)].into_iter().flatten().map(Element::unbound).collect();
        let selected = &[0, terms.len() - 1];
        let steps = if separator.is_some() { &[None, Some(1), Some(0)][..] } else { &[None, Some(0)] };
        for variant in self.sequence_variants(Sequence { steps, ..Sequence::inner(&terms, selected, at) })? {
            let (mut values, _) = select(variant.values, selected);
            let value = push(values.remove(0), values.remove(0));
            variants.push(Variant {
                symbols: variant.symbols,
                value,
                directives: variant.directives,
                paths: variant.paths,
            });
        }
        for variant in variants {
            self.work.unnumbered.push(UnnumberedProduction { lhs, variant, at, order: None });
        }
        Ok(())
    }

    /// Gives the variants of the `item` of an option or a repetition, and notes them for [`Self::refuse_empty_items`].
    pub(super) fn nonempty_variants(&mut self, item: TermId, whole: TermId) -> Fatal<Vec<Variant>> {
        let variants = self.variants(item)?;
        for variant in &variants {
            self.work.repeated.push(RepeatedItem { item, whole, symbols: variant.symbols.clone() });
        }
        Ok(variants)
    }

    /// Reports each option or repetition whose item can be empty. That is known only once all rules are written out.
    pub(super) fn refuse_empty_items(&mut self, grammar: &Grammar) {
        let nullable = analysis::nullable(grammar);
        let is_nullable = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(id) if nullable.contains(*id));
        for RepeatedItem { item, whole, symbols } in std::mem::take(&mut self.work.repeated) {
            if !symbols.iter().all(is_nullable) {
                continue;
            }
            let name = &self.work.terms[item].name;
            let problem =
                Problem::error(format!("`{name}` can be empty, so repeating it or leaving it out is ambiguous"))
                    .label(self.work.terms[whole].at, "");
            self.report(match symbols.first() {
                Some(&Symbol::Nonterminal(id)) if grammar.nonterminals[id].origin == Origin::Rule => {
                    let rule = &grammar.nonterminals[id];
                    let help =
                        format!("let `{}` take at least one token, and write `?` where it may be left out", rule.name);
                    problem.label(rule.at, "this rule can match nothing").help(help)
                }
                _ => problem.help("keep only one `?` or `*`: `(X?)*` matches what `X*` does"),
            });
        }
    }
}
