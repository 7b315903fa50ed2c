//! Works out which location each `@L` and `@R` stands for, by LALRPOP's rules.
//!
//! Once an alternative is written out, some of its terms stand for no symbols. Such a term lies in the *gap* between
//! the symbols on either side of it. `@R` is the start of that gap, and `@L` its end: in `A @R @L B` they are the end
//! of `A` and the start of `B`. At the edge of an alternative there is only one such symbol, and both are its edge.
//!
//! If several terms in a row are empty, each has the whole gap, unless `%gap_order` ranks them. A term that is
//! listed later then takes the gap, and those beside it lie at its start or its end.

use super::checks::{BUILT_IN, Rules};
use super::terminals::Terminals;
use super::terms::Element;
use super::variants::SequenceVariant;
use super::{Expander, Fatal, RuleId};
use crate::front::syntax::ast::{File, Located, Spelling, Symbol};
use crate::grammar::semantics::{Position, Value};

impl Value {
    /// Whether the value still depends on the gap that it lies in.
    pub(super) fn reads_gap(&self) -> bool {
        matches!(self, Self::Location(Position::GapStart | Position::GapEnd)) || self.parts().any(Self::reads_gap)
    }

    fn place_in_gap(&mut self, start: Position, end: Position) {
        match self {
            Self::Location(position @ Position::GapStart) => *position = start,
            Self::Location(position @ Position::GapEnd) => *position = end,
            _ => self.parts_mut().for_each(|part| part.place_in_gap(start, end)),
        }
    }
}

/// The terms of one variant of a sequence.
struct Row<'r> {
    variant: &'r SequenceVariant,
    ranks: &'r [usize],
}

impl Row<'_> {
    /// The start of the first symbol of the term at `index` and the end of its last, unless the term is empty.
    fn edges(&self, index: usize) -> Option<(Position, Position)> {
        match &self.variant.spans[index] {
            Value::Span(symbols) if !symbols.is_empty() => {
                Some((Position::Start(symbols.start), Position::End(symbols.end - 1)))
            }
            _ => None,
        }
    }

    /// The gap of each term that is empty, and the edges of each that is not.
    fn places(&self) -> Vec<(Position, Position)> {
        let mut places: Vec<_> = (0..self.ranks.len()).map(|index| self.edges(index)).collect();
        let mut empty: Vec<_> = (0..places.len()).filter(|&index| places[index].is_none()).collect();
        empty.sort_by_key(|&index| std::cmp::Reverse(self.ranks[index]));
        // Terms of one rank are placed together, between the terms that have their places already.
        for alike in empty.chunk_by(|&left, &right| self.ranks[left] == self.ranks[right]) {
            let gap = |&index: &usize| {
                let before = places[..index].iter().rev().find_map(|place| Some(place.as_ref()?.1));
                let after = places[index..].iter().find_map(|place| Some(place.as_ref()?.0));
                (before.or(after).unwrap_or(Position::GapStart), after.or(before).unwrap_or(Position::GapEnd))
            };
            for (&index, gap) in alike.iter().zip(alike.iter().map(gap).collect::<Vec<_>>()) {
                places[index] = Some(gap);
            }
        }
        places.into_iter().flatten().collect()
    }
}

/// The symbols of `%gap_order`, but for those that `#[cfg]` has taken out of the grammar.
pub(super) fn gap_order<'a>(file: &'a File, rules: &Rules<'_>, terminals: &Terminals<'_>) -> Vec<&'a Located<Symbol>> {
    let is_known = |name: &Spelling| {
        terminals.find(name).is_some()
            || matches!(name, Spelling::Name(name) if rules.contains_key(name.as_str()) || BUILT_IN.contains(&name.as_str()))
    };
    file.gap_order.iter().filter(|symbol| !file.disabled.hides_part_of(symbol, is_known)).collect()
}

impl Expander<'_> {
    /// Reads `%gap_order`.
    pub(super) fn rank_gaps(&mut self) -> Fatal {
        for (index, symbol) in gap_order(self.file, &self.rules, &self.terminals).into_iter().enumerate() {
            // With no arguments, the scope has no parameters, whichever rule it is of.
            let term = self.resolve(symbol, (RuleId(0), &[]))?;
            self.work.gap_ranks.insert(self.work.terms[term].name.clone(), index + 1);
        }
        Ok(())
    }

    /// Gives each empty term of `variant` its gap. If all are empty, they wait for the gap of the whole variant.
    pub(super) fn place_positions(&self, variant: &mut SequenceVariant, terms: &[Element]) {
        let rank = |element: &Element| self.work.gap_ranks.get(&self.work.terms[element.term].name).copied();
        let ranks: Vec<_> = terms.iter().map(|element| rank(element).unwrap_or(0)).collect();
        let places = Row { variant, ranks: &ranks }.places();
        for (value, (start, end)) in variant.values.iter_mut().zip(places) {
            value.place_in_gap(start, end);
        }
    }
}
