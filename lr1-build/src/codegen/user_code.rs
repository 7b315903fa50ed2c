//! The user's `use` lines and actions, as items for the mirror.

use std::collections::HashMap;
use std::fmt::Write;

use super::Context;
use super::generics::Param;
use super::mirror::Item;
use super::text::{angled, tuple};
use crate::front::syntax::words::mentions;
use crate::grammar::semantics::{Action, ActionId, Input, TokenValue};

/// Wraps the mirror, and switches off only the lints that the text around an action would trip. An
/// attribute on each item would double the module, and a `mod` would change what `super` means.
pub(super) const LINT_MACRO: &str = "macro_rules! __lr1_user_code { ($($item:item)*) => { $(#[allow(\
    unknown_lints, dead_code, single_use_lifetimes, type_alias_bounds, unused_lifetimes, unused_qualifications, \
    clippy::borrowed_box, clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes, \
    clippy::extra_unused_type_parameters, clippy::infallible_destructuring_match, clippy::large_types_passed_by_value, \
    clippy::match_single_binding, clippy::match_wildcard_for_single_variants, clippy::missing_const_for_fn, \
    clippy::needless_lifetimes, clippy::needless_pass_by_ref_mut, clippy::needless_pass_by_value, \
    clippy::no_effect_underscore_binding, clippy::ptr_arg, clippy::result_large_err, clippy::result_unit_err, \
    clippy::semicolon_if_nothing_returned, clippy::single_match, clippy::single_match_else, clippy::too_many_arguments, \
    clippy::trivially_copy_pass_by_ref, clippy::type_complexity, clippy::unnecessary_wraps, clippy::unused_unit, \
    clippy::used_underscore_binding, clippy::wildcard_imports, clippy::enum_glob_use)] $item)* } }";

impl<'a> Context<'a> {
    pub(super) fn add_user_code(&self, items: &mut Vec<Item<'a>>) {
        let semantics = self.semantics;
        items.extend(semantics.uses.iter().map(|code| Item::default().code(code)));
        let conversions: HashMap<_, _> = (semantics.terminals.enumerate())
            .filter_map(
                |(id, value)| if let TokenValue::Converted(action) = value { Some((*action, id)) } else { None },
            )
            .collect();
        for (id, action) in semantics.actions.enumerate() {
            items.push(self.action(id, action, conversions.contains_key(&id)));
        }

        // What is repeated among the generated items stands here too, to be reported at its line first.
        let (generics, bounds) = (self.generics.declare(), self.generics.where_clause());
        for (index, param) in semantics.params.iter().enumerate() {
            let item = Item::default().text(&format!("fn __param{index}{generics}(_:")).code(&param.ty);
            items.push(item.text(&format!("){bounds} {{}}")));
        }
        if let (Input::Tokens { patterns, .. }, Some(token)) = (&semantics.input, &self.types.token) {
            for (index, (terminal, pattern)) in patterns.iter().enumerate() {
                if !matches!(semantics.terminals[*terminal], TokenValue::Converted(_)) {
                    let head =
                        "#[allow(unused, irrefutable_let_patterns, clippy::all, clippy::pedantic, clippy::nursery)]";
                    let head = format!("{head} fn __pattern{index}{generics}(__token: {token}){bounds} {{ if let ");
                    items.push(Item::default().text(&head).code(pattern).text(" = __token {} }"));
                }
            }
        }
    }

    /// The `%param`s that an action names, with their positions.
    pub(super) fn params_of(&self, action: &'a Action) -> impl Iterator<Item = (usize, &Param)> {
        let is_hidden = |name| action.bindings.iter().any(|(pattern, _)| mentions(&pattern.value, name));
        let params = self.generics.params.iter().enumerate();
        params.filter(move |(_, param)| mentions(&action.code.value, &param.name) && !is_hidden(&param.name))
    }

    /// `fn __action7(__v: (A, B), spans…, params…) -> T { match __v {(a, b)=> code }}`. So
    /// little stands between the bindings and the code that both keep their columns.
    fn action(&self, id: ActionId, action: &'a Action, converts_token: bool) -> Item<'a> {
        let types = &self.types;
        let values = match (converts_token, &types.token) {
            (true, Some(token)) => token.clone(),
            (true, None) if !action.bindings.is_empty() => format!("&'input {}", types.text),
            _ if action.bindings.len() == 1 => types.of[action.bindings[0].1].clone(),
            _ => tuple(action.bindings.iter().map(|binding| types.of[binding.1].clone())),
        };
        let mut head = format!("{}fn __action{}{}(__v: {values}", self.inline(), id.0, self.generics.declare());
        // `span!(x)` does not read `x`, so rustc would call a binding unused that is there for its span alone.
        let is_only_spanned =
            |name: &String| !mentions(&action.code.value.replace(&format!("span!({name})"), ""), name);
        if action.spans.iter().any(|name| !name.is_empty() && is_only_spanned(name)) {
            head.insert_str(0, "#[allow(unused_variables)] ");
        }
        for index in 0..action.spans.len() {
            let _ = write!(head, ", __span{index}: __rt::Span");
        }
        for (_, param) in self.params_of(action) {
            let _ = write!(head, ", #[allow(unused_variables)] {}: {}", param.name, param.in_action);
        }
        let (value, error) = (&types.of[action.result], &types.error);
        let result = if action.is_fallible { format!("__rt::Result<{value}, {error}>") } else { value.clone() };
        let _ = write!(head, ") -> {result}{} {{ {}", self.generics.where_clause(), self.prelude(action));
        if action.is_fallible {
            let _ = write!(head, "__rt::Outcome::<{value}, {error}, _>::new(");
        }

        let is_tuple = action.bindings.len() != 1;
        let mut item = Item::default().text(&head).text(if is_tuple { "match __v {(" } else { "match __v {" });
        for (index, (pattern, _)) in action.bindings.iter().enumerate() {
            item = item.text(if index > 0 { "," } else { "" }).code(pattern);
        }
        item = item.text(if is_tuple { ")=>" } else { "=>" }).code(&action.code);
        if converts_token && types.token.is_some() {
            item = item.text(", #[allow(unreachable_patterns)] _ => __rt::misfit()");
        }
        item.text(if action.is_fallible { " }).convert_action_error() }" } else { " }}" })
    }

    /// What gives `span!` and the rule's parameters their meaning in an action.
    fn prelude(&self, action: &Action) -> String {
        let mut prelude = String::new();
        if !action.spans.is_empty() {
            prelude.push_str("macro_rules! span { ");
            for (index, name) in action.spans.iter().enumerate() {
                let _ = write!(prelude, "({name}) => {{ __span{index} }}; ");
            }
            prelude.push_str("} ");
        }
        for (name, ty) in action.type_arguments.iter().filter(|(name, _)| mentions(&action.code.value, name)) {
            let ty = &self.types.of[*ty];
            let generics = self.generics.mentioned_in(ty);
            // An inner item cannot see the function's type parameters; lifetimes are inferred.
            if generics.iter().all(|generic| generic.is_lifetime()) {
                let lifetimes = angled(generics.iter().map(|generic| generic.name.as_str()));
                let _ = write!(prelude, "type {name}{lifetimes} = {ty}; ");
            }
        }
        prelude
    }
}
