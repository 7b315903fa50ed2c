//! The part of a module that the user wrote: `use` lines, types and actions.

use std::collections::HashSet;
use std::fmt::Write;

use super::actions::inline_attribute;
use super::aligned::{self, AlignedFile, Item};
use super::frame;
use super::generics::Generics;
use super::lints;
use super::respell::{self, Respelling};
use super::text::{angled, tuple};
use super::types::Types;
use crate::base::diagnostics::Sources;
use crate::front::syntax::words::mentions;
use crate::grammar::semantics::{Action, ActionId, Input, Semantics, TokenPattern, TokenValue};
use crate::grammar::written::{Code, Lint};

/// The user's code, and the names by which the rest of the module refers to it.
pub(super) struct UserCode<'a> {
    pub(super) semantics: &'a Semantics,
    pub(super) generics: Generics,
    pub(super) types: Types,
    items: Vec<Item<'a>>,
}

impl<'a> UserCode<'a> {
    pub(super) fn new(semantics: &'a Semantics) -> Self {
        let (generics, mut items) = (Generics::new(semantics), Vec::new());
        let types = Types::new(semantics, &generics, &mut items);
        let code = Self { semantics, generics, types, items: Vec::new() };
        code.add_items(&mut items);
        Self { items, ..code }
    }

    /// The files that hold the code. The first opens the module.
    pub(super) fn lay_out(&self, sources: &Sources, one_file: bool) -> Vec<AlignedFile> {
        let opening = format!("{}! {{ ", lints::USER_CODE);
        let first = format!("{} {} {opening}", frame::opening(), lints::macros());
        let mut files = aligned::lay_out(&self.items, &first, &opening, sources, one_file);
        for file in &mut files {
            file.text.push_str("\n}\n");
        }
        files
    }

    fn add_items(&self, items: &mut Vec<Item<'a>>) {
        let semantics = self.semantics;
        items.extend(semantics.uses.iter().map(|code| Item::default().code(code)));
        let conversion =
            |value: &TokenValue| if let TokenValue::Converted(action) = *value { Some(action) } else { None };
        let conversions: HashSet<_> = semantics.terminals.iter().filter_map(conversion).collect();
        for (id, action) in semantics.actions.enumerate() {
            items.push(self.action(id, action, conversions.contains(&id)));
        }

        self.add_hooks(items);

        // The generated items repeat the parameters' types and the tokens' patterns. They stand here too, so that
        // rustc reports a mistake in one at its line of the grammar first.
        let (generics, bounds) = (self.generics.declare(), self.generics.where_clause());
        for (index, param) in semantics.params.iter().enumerate() {
            let head = format!("fn __param{index}{generics}(");
            let item = match &param.value {
                Some(value) => Item::default().text(&head).text("_:").code(&value.ty),
                None => Item::default().at(param.at).text(&head),
            };
            items.push(item.text(&format!("){bounds} {{}}")));
        }
        if let (Input::Tokens { patterns, .. }, Some(token)) = (&semantics.input, &self.types.token) {
            for (index, TokenPattern { terminal, pattern, guard, params }) in patterns.iter().enumerate() {
                if let Some(guard) = guard {
                    // The guard returns for the same reason as in `__terminal_of`.
                    let params = self.generics.declare_for_hook(params.as_deref().unwrap_or(&[]));
                    let head = format!(
                        "fn __pattern{index}{generics}(__token: &{token}{params}){bounds} {{ match *__token {{"
                    );
                    let head = format!("const _: () = {{ {}! {{ {head}", lints::GENERATED);
                    let item = Item::default().text(&head).code(pattern).text(" if(").code(guard);
                    items.push(item.text(") && return => {} _ => {} } } } };"));
                } else if !matches!(semantics.terminals[*terminal], TokenValue::Converted(_)) {
                    let head = format!("fn __pattern{index}{generics}(__token: {token}){bounds} {{ if let ");
                    let head = format!("const _: () = {{ {}! {{ {head}", lints::GENERATED);
                    let item = Item::default().text(&head).respelled(pattern, respell::in_pattern(&pattern.value));
                    items.push(item.text(" = __token {} } } };"));
                }
            }
        }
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
        let mut head =
            format!("{}fn __action{}{}(__v: {values}", inline_attribute(self.semantics), id.0, self.generics.declare());
        // `span!(x)` does not read `x`, so rustc would call a binding unused that is there for its span alone.
        let is_only_spanned =
            |name: &String| !mentions(&action.code.value.replace(&format!("span!({name})"), ""), name);
        // Likewise, a token's binding may be there for its guard alone.
        let guarded = self.guarded_pattern(id);
        let may_be_guarded = converts_token && !self.semantics.guards.is_empty();
        if guarded.is_some()
            || may_be_guarded
            || action.spans.iter().any(|name| !name.is_empty() && is_only_spanned(name))
        {
            head.insert_str(0, "#[allow(unused_variables)] ");
        }
        for index in 0..action.spans.len() {
            let _ = write!(head, ", __span{index}: __rt::Span");
        }
        for (_, param) in self.generics.params_of(action) {
            let _ = write!(head, ", {}: {}", param.name, param.in_action);
        }
        let (value, error) = (&types.of[action.result], &types.error);
        let result = if action.is_fallible { format!("__rt::Result<{value}, {error}>") } else { value.clone() };
        let (aliases, generic_types) = self.type_arguments(action);
        let respelling = Respelling::new(action, &self.generics, generic_types);
        let _ = write!(head, ") -> {result}{} {{ {}{aliases}", self.generics.where_clause(), self.prelude(action));
        if action.is_fallible {
            let _ = write!(head, "__rt::ActionResult::<{value}, {error}, _>::new(");
        }

        // A token's pattern may match every token. Inside `Some`, the arm for the others never looks unreachable.
        let has_other_arm = converts_token && types.token.is_some();
        let (start, open, close) = match action.bindings.len() {
            1 if has_other_arm => ("match __rt::Some(__v) {", "__rt::Some(", ")=>"),
            1 => ("match __v {", "", "=>"),
            _ => ("match __v {", "(", ")=>"),
        };
        // On the arm, a lint level covers the user's bindings and code, and none of the text around them. An `allow`
        // also goes on the function, for the lints that judge a function as a whole.
        head.push_str(start);
        for Lint { level, names } in &action.lints {
            let attribute = format!("#[{level}({names})] ");
            head.push_str(&attribute);
            if *level == "allow" {
                head.insert_str(0, &attribute);
            }
        }
        let mut item = Item::default().text(&head).text(open);
        for (index, (pattern, _)) in action.bindings.iter().enumerate() {
            item = item.text(if index > 0 { "," } else { "" }).respelled(pattern, respell::in_pattern(&pattern.value));
        }
        // The guard has held already. It runs again only where it decides which side of a `|` gives the bindings.
        item = match guarded.filter(|(pattern, _)| pattern.value.contains('|')) {
            Some((_, guard)) => item.text(")if ").code(guard).text("=>"),
            None => item.text(close),
        };
        item = item.respelled(&action.code, respelling.of(&action.code.value));
        if has_other_arm {
            item = item.text(", _ => __rt::stack_mismatch()");
        }
        item.text(if action.is_fallible { " }).convert_action_error() }" } else { " }}" })
    }

    /// The pattern and the guard of the token that `action` converts, if it has a guard.
    fn guarded_pattern(&self, action: ActionId) -> Option<(&'a Code, &'a Code)> {
        let Input::Tokens { patterns, .. } = &self.semantics.input else { return None };
        let is_converted = |terminal| self.semantics.terminals[terminal] == TokenValue::Converted(action);
        patterns
            .iter()
            .find_map(|token| Some((&token.pattern, token.guard.as_ref()?)).filter(|_| is_converted(token.terminal)))
    }

    /// The statements before an action, which give `span!` its meaning.
    fn prelude(&self, action: &Action) -> String {
        // An action may have a parameter's name only as a field's, and that is no reason for a warning.
        let mut prelude: String =
            self.generics.params_of(action).map(|(_, param)| format!("_ = &{}; ", param.name)).collect();
        if !action.spans.is_empty() {
            prelude.push_str("macro_rules! span { ");
            for (index, name) in action.spans.iter().enumerate() {
                let _ = write!(prelude, "({name}) => {{ __span{index} }}; ");
            }
            prelude.push_str("} ");
        }
        prelude
    }

    /// The aliases by which an action names its rule's parameters as types. An inner item cannot see the function's
    /// type parameters, so an alias that needs one takes it as its own. For each of those, this also gives the path that
    /// has to replace the name in the action.
    fn type_arguments(&self, action: &'a Action) -> (String, Vec<(&'a str, String)>) {
        let (mut aliases, mut paths) = (String::new(), Vec::new());
        for (name, ty) in action.type_arguments.iter().filter(|(name, _)| mentions(&action.code.value, name)) {
            let ty = &self.types.of[*ty];
            let generics = self.generics.mentioned_in(ty);
            let parameters = angled(generics.iter().map(|generic| generic.bare()));
            // Lifetimes are inferred where the alias is used.
            if generics.iter().all(|generic| generic.is_lifetime()) {
                let _ = write!(aliases, "type {name}{parameters} = {ty}; ");
            } else {
                let (alias, arguments) = (format!("__A{}", paths.len()), generics.iter().map(|generic| &*generic.name));
                let _ = write!(aliases, "type {alias}{parameters} = {ty}; ");
                paths.push((name.as_str(), format!("{alias}::{}", angled(arguments))));
            }
        }
        (aliases, paths)
    }
}
