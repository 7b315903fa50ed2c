//! Collects the actions: the user's own, and the adapters that expansion adds.

use super::Expander;
use super::variants::Variant;
use crate::base::collections::distinct;
use crate::base::diagnostics::Location;
use crate::front::syntax::ast::{self, Code, TokenDefinition};
use crate::grammar::semantics::{Action, ActionId, Type, TypeId, Value};

pub(super) struct ActionInfo {
    pub(super) action: Action,
    /// Whether [`Expander::adapter`] made the action. Unlike the user's actions, an adapter has no side effects.
    pub(super) is_adapter: bool,
}

impl Variant {
    /// Passes the variant's value through `action`, if there is one.
    pub(super) fn through(self, action: Option<ActionId>) -> Self {
        let Some(action) = action else { return self };
        Self { value: Value::Call { action, arguments: vec![self.value], symbols: 0..self.symbols.len() }, ..self }
    }
}

impl Expander<'_> {
    /// Adds the action of each token that has a type, as in `%token NUM -> i64 = text:r"[0-9]+" =>? text.parse();`.
    pub(super) fn convert_tokens(&mut self) {
        for id in self.terminals.all.ids() {
            let Some(token) = self.terminals.info[id].declarations.first() else { continue };
            let (Some(ty), Some(action)) = (&token.ty, &token.action) else { continue };
            let pattern = match &token.definition {
                TokenDefinition::Text { binding, .. } => binding.as_ref().map(|binding| &binding.pattern),
                TokenDefinition::Rust { pattern, .. } => Some(pattern),
                TokenDefinition::Bare | TokenDefinition::End => None,
            };
            let bindings: Vec<_> = pattern.map(|pattern| (pattern.clone(), TypeId::UNIT)).into_iter().collect();
            let result = self.types.written(ty, &[]);
            self.terminals.info[id].conversion = Some(self.add_action(action, bindings, Vec::new(), result));
        }
    }

    /// Adds one instance of an action that the user wrote.
    pub(super) fn add_action(
        &mut self,
        written: &ast::Action,
        bindings: Vec<(Code, TypeId)>,
        type_arguments: Vec<(String, TypeId)>,
        result: TypeId,
    ) -> ActionId {
        let names = written.span_names.iter().map(|name| name.value.clone());
        let spans = distinct(names.chain(written.uses_span.then(String::new)));
        let action = Action {
            code: written.code.clone(),
            is_fallible: written.is_fallible,
            bindings,
            spans,
            type_arguments,
            result,
            lints: written.lints.clone(),
        };
        self.work.actions.push(ActionInfo { action, is_adapter: false })
    }

    /// Adds an *adapter*: an action that turns a value of the type `given` into one of the type `wanted`, by the method
    /// calls in `calls`. It is dropped if its result is unused.
    ///
    /// With no calls it only passes the value on. lr1 cannot tell whether `Id` and `u32` are one type, so this lets
    /// rustc compare them, and report a mismatch at `at`.
    pub(super) fn adapter(&mut self, given: TypeId, wanted: TypeId, calls: &str, at: Location) -> ActionId {
        let name = if matches!(self.types.all[given], Type::Tuple(_)) { "values" } else { "value" };
        let action = Action {
            code: Code { value: format!("{name}{calls}"), at },
            is_fallible: false,
            bindings: vec![(Code { value: name.to_owned(), at }, given)],
            spans: Vec::new(),
            type_arguments: Vec::new(),
            result: wanted,
            lints: Vec::new(),
        };
        self.work.actions.push(ActionInfo { action, is_adapter: true })
    }
}
