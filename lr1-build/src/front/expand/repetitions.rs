//! Repetitions: one left-recursive helper for all that repeat the same symbols, since two would conflict.

use super::rules::Draft;
use super::terms::{Term, TermId};
use super::values::select;
use super::variants::{Marks, Sequence, Variant};
use super::{Expander, Fatal};
use crate::base::diagnostics::Problem;
use crate::grammar::semantics::Value;
use crate::grammar::{Grammar, NonterminalId, Origin, Symbol, analysis};

/// A form of the item of an option or a repetition. If it can be empty, the whole is ambiguous.
pub(super) struct Repeated {
    item: TermId,
    whole: TermId,
    symbols: Vec<Symbol>,
}

impl Expander<'_> {
    /// The helper's symbol, and the value of the list `id` made from the helper's.
    pub(super) fn use_list(&mut self, id: TermId, item: TermId, separator: Option<TermId>) -> Fatal<Variant> {
        let (at, name) = (self.work.terms[id].at, self.work.terms[id].name.clone());
        let sequence = match &self.work.terms[item].term {
            Term::Group(choices) if choices.len() == 1 => choices[0].clone(),
            _ => vec![(false, item)],
        };
        let mut all_bound = Vec::new();
        for &(_, term) in &sequence {
            // `PLUS` and `"+"` differ only in their claims to be a value.
            all_bound.push(match self.work.terms[term].term {
                Term::Terminal(terminal, _) => (true, self.term(Term::Terminal(terminal, false), at)?),
                _ => (true, term),
            });
        }
        let is_shared = sequence.len() > 1 && self.shared_lists.contains(&name);
        let own_item = match all_bound[..] {
            [(_, only)] => only,
            _ if is_shared => self.term(Term::Group(vec![all_bound]), at)?,
            _ => item,
        };
        let list = self.term(Term::List { item: own_item, separator }, at)?;
        if *self.work.lists.entry(name.clone()).or_insert(list) != list {
            self.work.rival_lists.insert(name);
        }

        let (given, wanted) = (self.work.terms[list].ty, self.work.terms[id].ty);
        let picking = (is_shared && given != wanted).then(|| {
            let fields = self.pick(&sequence, true).iter().map(|pick| format!("__item.{pick}")).collect::<Vec<_>>();
            let picked = if let [only] = &fields[..] { only.clone() } else { format!("({})", fields.join(", ")) };
            self.adapter(given, wanted, &format!(".into_iter().map(|__item| {picked}).collect()"), at)
        });
        Ok(Variant::of(Symbol::Nonterminal(self.nonterminal(list))).through(picking))
    }

    /// `L → item | L separator item`: left recursion keeps the stack shallow.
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
        let mut variants =
            items.into_iter().map(|it| Variant { value: push(Value::EmptyVec, it.value), ..it }).collect::<Vec<_>>();
        let terms =
            [Some(id), separator, Some(item)].into_iter().flatten().map(|term| (false, term)).collect::<Vec<_>>();
        let picks = &[0, terms.len() - 1];
        for form in self.forms(Sequence { terms: &terms, picks, spans: &[], marks: &Marks::default(), at })? {
            let (mut values, _) = select(form.values, picks);
            let value = push(values.remove(0), values.remove(0));
            variants.push(Variant { symbols: form.symbols, value, marks: form.marks });
        }
        self.work.drafts.extend(variants.into_iter().map(|variant| Draft { lhs, variant, at, order: None }));
        Ok(())
    }

    /// The variants of the `item` of an option or a repetition, noted for [`Self::refuse_empty_items`].
    pub(super) fn nonempty_variants(&mut self, item: TermId, whole: TermId) -> Fatal<Vec<Variant>> {
        let variants = self.variants(item)?;
        for variant in &variants {
            self.work.repeated.push(Repeated { item, whole, symbols: variant.symbols.clone() });
        }
        Ok(variants)
    }

    pub(super) fn refuse_empty_items(&mut self, grammar: &Grammar) {
        let nullable = analysis::nullable(grammar);
        let is_nullable = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(id) if nullable.contains(*id));
        for Repeated { item, whole, symbols } in std::mem::take(&mut self.work.repeated) {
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
