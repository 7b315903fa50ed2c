//! Works out `%gap_order`: the order in which LALRPOP inlines the symbols that can be empty beside an `@L` or `@R`.
//!
//! In `A @L B? C` with no `B`, LALRPOP's `@L` is the end of `A` or the start of `C`, depending on which of `@L` and `B?`
//! it inlines first.

use std::collections::{HashMap, HashSet};

use super::inlining::{Instances, inline_order, spelling};
use super::tree::Symbol;
use crate::base::diagnostics::{Problem, Problems};
use crate::front::syntax::ast::Located;

/// Gives the symbols to list, or none if the order makes no difference in this grammar.
pub(super) fn find(instances: &Instances, problems: &mut Problems) -> Vec<Located<Symbol>> {
    let order = inline_order(instances);
    let ranks: HashMap<&str, usize> = order.iter().copied().zip(0..).collect();
    // The inline symbols that can be empty, and those of them that then hold a location.
    let (mut empty, mut readers) = (HashSet::new(), HashSet::from(["@L", "@R"]));
    for &name in &order {
        for production in &instances[name].productions {
            if production.iter().all(|part| empty.contains(part.as_str())) {
                empty.insert(name);
                if production.iter().any(|part| readers.contains(part.as_str())) {
                    readers.insert(name);
                }
            }
        }
    }

    let (mut listed, mut matters) = (HashSet::new(), false);
    for instance in instances.values() {
        for production in &instance.productions {
            let is_all_gap = instance.is_inline && production.iter().all(|part| empty.contains(part.as_str()));
            for (reader, other) in neighbours(production, &empty, &readers) {
                let (name, other_name) = (production[reader].as_str(), production[other].as_str());
                listed.extend([name, other_name]);
                // At the edge of a production the gap has no width.
                let has_width = is_all_gap || (reader.min(other) > 0 && reader.max(other) + 1 < production.len());
                let looks_away = name == if other < reader { "@L" } else { "@R" };
                matters |= has_width && !looks_away && ranks[other_name] > ranks[name];
            }
        }
    }
    let listed: Vec<_> = order.into_iter().filter(|name| matters && listed.contains(name)).collect();
    without_repeats(&listed, instances, &readers, problems)
}

/// The pairs of positions that can lie in one gap, where the first is of a symbol that holds a location.
fn neighbours(production: &[String], empty: &HashSet<&str>, readers: &HashSet<&str>) -> Vec<(usize, usize)> {
    let can_be_empty = |&index: &usize| empty.contains(production[index].as_str());
    let mut pairs = Vec::new();
    for reader in (0..production.len()).filter(|&index| readers.contains(production[index].as_str())) {
        let (before, after) = ((0..reader).rev(), reader + 1..production.len());
        pairs
            .extend(before.take_while(can_be_empty).chain(after.take_while(can_be_empty)).map(|other| (reader, other)));
    }
    pairs
}

/// `(<A> B)?` and `(A <B>)?` are one symbol to `%gap_order`, as are `(A)?` and `A?`. Only the first is kept.
fn without_repeats(
    listed: &[&str],
    instances: &Instances,
    readers: &HashSet<&str>,
    problems: &mut Problems,
) -> Vec<Located<Symbol>> {
    let (mut kept, mut first_places) = (Vec::new(), HashMap::new());
    for (place, &name) in listed.iter().enumerate() {
        let symbol = &instances[name].symbol;
        let first = *first_places.entry(spelling(&symbol.value, false)).or_insert(place);
        if first == place {
            kept.push(symbol.clone());
        } else if listed[first..=place].iter().any(|name| readers.contains(name)) {
            let warning = Problem::warning("where this is empty, a location beside it may lie at the gap's other end")
                .label(symbol.at, "")
                .label(instances[listed[first]].symbol.at, "LALRPOP tells it from this, and lr1 does not");
            problems.push(warning.help("write the two alike, or give one an `#[inline]` rule"));
        }
    }
    kept
}
