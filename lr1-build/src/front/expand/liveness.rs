//! Drops the values that nothing uses, so that a recogniser builds no `Vec` and an unbound token pushes nothing.
//!
//! A value is *live* if something uses it. The value of a rule always is; that of a helper or a token only if a live
//! value is made from it. The user's actions run in any case, as they may have side effects.

use super::Expander;
use crate::base::collections::IdVec;
use crate::grammar::semantics::{Action, ActionId, TokenValue, TypeId, Value};
use crate::grammar::{Grammar, NonterminalId, Origin, ProductionId, Symbol, TerminalId};

/// The actions that are still called, and what each terminal and each nonterminal leaves on the stack.
type Live = (IdVec<ActionId, Action>, IdVec<TerminalId, TokenValue>, IdVec<NonterminalId, TypeId>);

impl Expander<'_> {
    /// Rewrites `values` so that they build only what is live. The actions are numbered anew.
    pub(super) fn drop_dead_values(&self, grammar: &Grammar, values: &mut IdVec<ProductionId, Value>) -> Live {
        let is_adapter = |id: ActionId| self.work.actions[id].is_adapter;
        let mut is_live: IdVec<NonterminalId, bool> =
            grammar.nonterminals.iter().map(|nonterminal| nonterminal.origin != Origin::Helper).collect();
        let mut is_used = grammar.terminal_set();
        let written = values.clone();
        // A helper goes back on this list when its value turns out to be live.
        let mut pending: Vec<_> = grammar.nonterminals.ids().collect();
        while let Some(lhs) = pending.pop() {
            for &id in &grammar.nonterminals[lhs].productions {
                values[id] = if is_live[lhs] { written[id].clone() } else { written[id].clone().discarded() };
                keep_only_effects(&mut values[id], &is_adapter);
                visit(&mut values[id], &mut |value| {
                    let (Value::Symbol(position) | Value::Field { symbol: position, .. }) = value else { return };
                    match grammar.productions[id].rhs[*position] {
                        Symbol::Terminal(terminal) => _ = is_used.insert(terminal),
                        Symbol::Nonterminal(used) => {
                            if !is_live[used] {
                                is_live[used] = true;
                                pending.push(used);
                            }
                        }
                    }
                });
            }
        }

        let mut actions = IdVec::new();
        let mut new_ids: IdVec<ActionId, Option<ActionId>> = vec![None; self.work.actions.len()].into();
        let mut keep =
            |old: ActionId| *new_ids[old].get_or_insert_with(|| actions.push(self.work.actions[old].action.clone()));
        let terminals = self.terminals.info.enumerate().map(|(id, info)| match info.conversion {
            Some(action) => TokenValue::Converted(keep(action)),
            None if !is_used.contains(id) => TokenValue::None,
            None if Some(id) == grammar.error => TokenValue::SyntaxError,
            None if self.reads_text => TokenValue::Text,
            None => TokenValue::None,
        });
        let terminals = terminals.collect();
        for &id in grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions) {
            visit(&mut values[id], &mut |value| {
                if let Value::Call { action, .. } = value {
                    *action = keep(*action);
                }
            });
        }
        let has_value = |id: NonterminalId| is_live[id] && !grammar.nonterminals[id].productions.is_empty();
        let types =
            self.work.nonterminal_types.enumerate().map(|(id, &ty)| if has_value(id) { ty } else { TypeId::UNIT });
        (actions, terminals, types.collect())
    }
}

/// Calls `visitor` on `value`, and then on every value inside it.
fn visit(value: &mut Value, visitor: &mut impl FnMut(&mut Value)) {
    visitor(value);
    for part in value.parts_mut() {
        visit(part, visitor);
    }
}

/// Replaces each value that is evaluated only for its side effects by the calls of the user's actions in it.
fn keep_only_effects(value: &mut Value, is_adapter: &impl Fn(ActionId) -> bool) {
    fn collect_user_calls(value: &Value, is_adapter: &impl Fn(ActionId) -> bool, found: &mut Vec<Value>) {
        match value {
            Value::Call { action, .. } if !is_adapter(*action) => found.push(value.clone()),
            _ => {
                for part in value.parts() {
                    collect_user_calls(part, is_adapter, found);
                }
            }
        }
    }
    visit(value, &mut |value| {
        while let Value::Among { before, value: inner, after } = value {
            for effects in [&mut *before, &mut *after] {
                for effect in &std::mem::take(effects) {
                    collect_user_calls(effect, is_adapter, effects);
                }
            }
            if !before.is_empty() || !after.is_empty() {
                break;
            }
            *value = std::mem::replace(inner, Value::UNIT);
        }
    });
}
