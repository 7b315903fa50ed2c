//! Where a generated parser keeps its values, and what each reduction does to them.
//!
//! There is a stack for each Rust type, so no value is wrapped in an enum. A symbol with no value is on no stack,
//! and a reduction whose value already lies on the right stack does nothing.

use std::collections::HashMap;

use super::lexer::LexerTables;
use super::pack::ClassId;
use crate::base::collections::{Id, IdVec};
use crate::front::expand::Expanded;
use crate::grammar::semantics::{Semantics, TokenValue, TypeId, Value};
use crate::grammar::settings::Settings;
use crate::grammar::view::Addition;
use crate::grammar::{Grammar, ProductionId, Symbol};

/// One of a parser's stacks of values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ValueStack {
    /// The spans of the tokens whose text is used. The text is cut out only for the action that takes it.
    Texts,
    /// The errors that the terminal `error` stands for.
    Errors,
    Of(TypeId),
}

impl ValueStack {
    /// The stack that holds a symbol's value, unless that is `()`.
    pub(crate) fn of(semantics: &Semantics, symbol: Symbol) -> Option<Self> {
        let ty = match symbol {
            Symbol::Nonterminal(id) => semantics.nonterminals[id],
            Symbol::Terminal(id) => match semantics.terminals[id] {
                TokenValue::None => return None,
                TokenValue::Text => return Some(Self::Texts),
                TokenValue::SyntaxError => return Some(Self::Errors),
                TokenValue::Converted(action) => semantics.actions[action].result,
            },
        };
        (ty != TypeId::UNIT).then_some(Self::Of(ty))
    }
}

/// What reducing by a production does to the value stacks.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Effect<'a> {
    /// The values that it pops, each by its position in the right side, the last first.
    pub(crate) pops: Vec<(usize, ValueStack)>,
    pub(crate) result: ResultPlace<'a>,
}

/// How the value of the left side gets onto its stack.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum ResultPlace<'a> {
    /// It is there already, or it is `()` and no action has to run.
    Ready,
    /// It is the vector on top of this stack, once the item has been pushed onto that.
    Appended(ValueStack, &'a Value),
    Pushed(ValueStack, &'a Value),
    /// It is `()`, but computing it runs an action.
    Dropped(&'a Value),
}

impl<'a> Effect<'a> {
    pub(crate) fn new(grammar: &Grammar, semantics: &'a Semantics, id: ProductionId) -> Self {
        let (production, value) = (&grammar.productions[id], &semantics.productions[id]);
        let stack_at = |position: usize| ValueStack::of(semantics, production.rhs[position]);
        let mut pops: Vec<_> =
            (0..production.rhs.len()).rev().filter_map(|position| Some((position, stack_at(position)?))).collect();
        let Some(target) = ValueStack::of(semantics, Symbol::Nonterminal(production.lhs)) else {
            let is_plain_unit = match value {
                Value::Tuple(fields) => fields.is_empty(),
                Value::Symbol(position) => stack_at(*position).is_none(),
                _ => false,
            };
            return Self { pops, result: if is_plain_unit { ResultPlace::Ready } else { ResultPlace::Dropped(value) } };
        };
        // The first value of the right side that lies on the target stack is in the result's place.
        let in_place = pops.iter().rfind(|pop| pop.1 == target).map(|pop| Value::Symbol(pop.0));
        let result = match value {
            _ if Some(value) == in_place.as_ref() => ResultPlace::Ready,
            Value::Push { vec, item } if Some(&**vec) == in_place.as_ref() => ResultPlace::Appended(target, item),
            _ => return Self { pops, result: ResultPlace::Pushed(target, value) },
        };
        pops.retain(|pop| Some(Value::Symbol(pop.0)) != in_place);
        Self { pops, result }
    }

    pub(crate) fn is_nothing(&self) -> bool {
        self.pops.is_empty() && self.result == ResultPlace::Ready
    }
}

/// Gives the productions that do the same one class, and those that do nothing none.
pub(super) fn classes(
    Expanded { grammar, semantics, view, .. }: &Expanded,
    settings: &Settings,
    lexer: Option<&LexerTables>,
) -> IdVec<ProductionId, Option<ClassId>> {
    let mut known = HashMap::new();
    let mut classes = IdVec::from(vec![None; grammar.productions.len()]);
    for &id in grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions) {
        let effect = Effect::new(grammar, semantics, id);
        // A plain tree has a node for every rule, so no reduction may be left out.
        let in_tree = view.as_ref().map(|view| (view.additions[id], view.rows[id]));
        if effect.is_nothing() && (settings.tree.is_none() || matches!(in_tree, Some((Addition::Nothing, _)))) {
            continue;
        }
        // The text that an action sees for an inserted token depends on the token's terminal.
        let inserted_text = |&(position, stack): &(usize, ValueStack)| {
            let terminal = grammar.productions[id].rhs[position].terminal().filter(|_| stack == ValueStack::Texts)?;
            settings.recover.and(lexer)?.example(terminal)
        };
        let (inserted_texts, next): (Vec<_>, _) =
            (effect.pops.iter().map(inserted_text).collect(), ClassId::new(known.len()));
        classes[id] = Some(*known.entry((effect, inserted_texts, in_tree)).or_insert(next));
    }
    classes
}
