//! Puts the productions into the order that users see, adds `S' → S` for each entry point, and builds the [`Grammar`].

use super::terms::Term;
use super::variants::Variant;
use super::view::Provenance;
use super::{Expander, RuleId};
use crate::base::collections::IdVec;
use crate::base::diagnostics::Location;
use crate::front::syntax::ast::Name;
use crate::grammar::lexicon::SameLine;
use crate::grammar::semantics::Value;
use crate::grammar::{Entry, Grammar, NonterminalId, Origin, Production, ProductionId, Symbol, last_terminal};

/// A production that has been written out, and has no number yet.
pub(super) struct UnnumberedProduction {
    pub(super) lhs: NonterminalId,
    pub(super) variant: Variant,
    pub(super) at: Location,
    /// The key by which the user's productions are sorted: the indices of the rule and of the alternative, or in a Yacc
    /// or BNF file, whose rules may come in parts, the alternative's range of bytes. A helper's production has none,
    /// and comes after the user's.
    pub(super) order: Option<(u32, u32)>,
}

impl Expander<'_> {
    /// Gives the grammar, and the value of each of its productions.
    pub(super) fn number(&mut self, entries: &[RuleId]) -> (Grammar, IdVec<ProductionId, Value>) {
        let mut unnumbered = std::mem::take(&mut self.work.unnumbered);
        unnumbered.sort_by_key(|production| (production.order.is_none(), production.order));
        let mut numbered = IdVec::new();
        for (index, &id) in entries.iter().enumerate() {
            let rule = self.work.nonterminal_of[&self.work.term_ids[&Term::Rule(id, Vec::new())]];
            let Name { value, at } = &self.rule(id).name;
            // A textbook grammar may have its own rule `E'`, so primes are added until the name is free.
            let name = (1..)
                .map(|primes| value.clone() + &"'".repeat(primes))
                .find(|name| !self.rules.contains_key(name.as_str()));
            let lhs =
                self.add_nonterminal(name.unwrap_or_default(), Origin::Start, self.work.nonterminal_types[rule], *at);
            let place = if index == 0 { 0 } else { unnumbered.len() };
            unnumbered.insert(
                place,
                UnnumberedProduction { lhs, variant: Variant::of(Symbol::Nonterminal(rule)), at: *at, order: None },
            );
            numbered.push(Entry { rule, production: ProductionId(place as u32) });
        }
        let (mut productions, mut values) = (IdVec::new(), IdVec::new());
        let mut nonterminals = std::mem::take(&mut self.work.nonterminals);
        for UnnumberedProduction { lhs, variant: Variant { symbols, value, directives, paths }, at, order } in
            unnumbered
        {
            let precedence =
                directives.precedence.unwrap_or_else(|| self.terminals.all[last_terminal(&symbols)?].precedence);
            // An optional symbol that is left out can bring a `%same_line` to an edge, where it says nothing.
            let production = ProductionId(productions.len() as u32);
            let positions = directives.same_line.into_iter().filter(|position| (1..symbols.len()).contains(position));
            self.work.same_line.extend(positions.map(|position| SameLine { production, position, at }));
            nonterminals[lhs].productions.push(productions.push(Production {
                precedence,
                yields_to: directives.yields_to,
                preference: directives.preference,
                ..Production::new(lhs, symbols, at)
            }));
            values.push(value);
            let alternative = order.map(|(_, index)| index as usize);
            self.work.provenances.push(Provenance { alternative, node: directives.node, paths });
        }
        let (terminals, error) = (self.terminals.all.clone(), self.terminals.error);
        (Grammar { terminals, nonterminals, productions, entries: numbered, error }, values)
    }
}
