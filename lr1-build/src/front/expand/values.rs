//! Operations that build a production's [`Value`] from those of its parts.
//!
//! An `%inline` rule's action must run even where its value is not used, and in the order of the text. [`Value::among`]
//! and [`select`] keep such actions.

use std::ops::Range;

use crate::grammar::semantics::{Position, Value};

impl Value {
    pub(super) const UNIT: Self = Self::Tuple(Vec::new());

    /// Gives a single value as it is, and any other number of values as a tuple.
    pub(super) fn joined(mut values: Vec<Self>) -> Self {
        if values.len() == 1 { values.remove(0) } else { Self::Tuple(values) }
    }

    /// Gives `self`, with the actions in `before` and `after` run around it for their side effects.
    pub(super) fn among(self, mut before: Vec<Self>, mut after: Vec<Self>) -> Self {
        before.retain(Self::has_call);
        after.retain(Self::has_call);
        if before.is_empty() && after.is_empty() { self } else { Self::Among { before, value: Box::new(self), after } }
    }

    /// Gives `()`, after running the actions in `self`.
    pub(super) fn discarded(self) -> Self {
        Self::UNIT.among(vec![self], Vec::new())
    }

    fn has_call(&self) -> bool {
        matches!(self, Self::Call { .. }) || self.parts().any(Self::has_call)
    }

    pub(super) fn size(&self) -> usize {
        1 + self.parts().map(Self::size).sum::<usize>()
    }

    /// Moves every position `by` symbols to the right.
    pub(super) fn shift(&mut self, by: usize) {
        let shift = |range: &mut Range<usize>| *range = range.start + by..range.end + by;
        match self {
            Self::Symbol(symbol) | Self::Field { symbol, .. } => *symbol += by,
            Self::Location(Position::Start(symbol) | Position::End(symbol)) => *symbol += by,
            Self::Span(symbols) | Self::Call { symbols, .. } => shift(symbols),
            _ => {}
        }
        for part in self.parts_mut() {
            part.shift(by);
        }
    }

    /// Lists the values directly inside this one, in the order in which they are evaluated.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        let parts: [&[Self]; 3] = match self {
            Self::Tuple(parts) | Self::Call { arguments: parts, .. } => [parts, &[], &[]],
            Self::Some(value) => [std::slice::from_ref(value), &[], &[]],
            Self::Push { vec, item } => [std::slice::from_ref(vec), std::slice::from_ref(item), &[]],
            Self::Among { before, value, after } => [before, std::slice::from_ref(value), after],
            _ => [&[], &[], &[]],
        };
        parts.into_iter().flatten()
    }

    pub(super) fn parts_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        let parts: [&mut [Self]; 3] = match self {
            Self::Tuple(parts) | Self::Call { arguments: parts, .. } => [parts, &mut [], &mut []],
            Self::Some(value) => [std::slice::from_mut(value), &mut [], &mut []],
            Self::Push { vec, item } => [std::slice::from_mut(vec), std::slice::from_mut(item), &mut []],
            Self::Among { before, value, after } => [before, std::slice::from_mut(value), after],
            _ => [&mut [], &mut [], &mut []],
        };
        parts.into_iter().flatten()
    }
}

/// Keeps the values at the rising positions `selected`. The actions in the other values are attached to them, so that
/// all actions still run from left to right. If nothing is selected, the other values are returned second.
pub(super) fn select(values: Vec<Value>, selected: &[usize]) -> (Vec<Value>, Vec<Value>) {
    let (mut kept, mut others) = (Vec::new(), Vec::new());
    for (position, value) in values.into_iter().enumerate() {
        match selected.binary_search(&position) {
            Ok(_) => kept.push(value.among(std::mem::take(&mut others), Vec::new())),
            Err(_) => others.push(value),
        }
    }
    if let Some(last) = kept.pop() {
        kept.push(last.among(Vec::new(), std::mem::take(&mut others)));
    }
    (kept, others)
}
