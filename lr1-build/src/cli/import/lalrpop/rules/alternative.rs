//! Writes one alternative. Its `<>` become bindings.

use super::Writer;
use crate::base::diagnostics::Location;
use crate::cli::import::lalrpop::tree::{Action, Element, Selection, selected};
use crate::cli::import::lalrpop::{code, placeholders};
use crate::cli::import::names::Names;

/// The pattern that binds each element, if any does.
type Patterns = Vec<Option<String>>;

impl Writer<'_> {
    pub(super) fn alternative(
        &mut self,
        elements: &[Element],
        action: Option<&Action>,
        is_unit: bool,
        at: Location,
    ) -> String {
        let chosen = selected(elements);
        let (written, is_fallible) = match action {
            Some(Action { code, is_fallible }) => (code.as_str(), *is_fallible),
            None => ("", false),
        };
        let is_default = !is_fallible && ["", "<>"].contains(&written);
        if is_unit && (is_default || written == "()") {
            return self.sequence(elements, &[], &[]);
        }
        if is_default && chosen.len() == 1 && self.selects_without_bindings(elements, &chosen) {
            return self.sequence(elements, &[], &chosen);
        }
        let written = match written {
            _ if is_default && chosen.len() == 1 => "<>".to_owned(),
            _ if is_default => "(<>)".to_owned(),
            _ => written.to_owned(),
        };
        self.rules.has_fallible_action |= is_fallible;

        let named = elements.iter().filter_map(|element| match &element.selection {
            Selection::Named(pattern) => Some(pattern.as_str()),
            _ => None,
        });
        let parameters = self.grammar.parameters.iter().map(|(name, _)| name.as_str());
        let mut variables = Names::reserving(named.chain([written.as_str()]).flat_map(code::names).chain(parameters));
        let (patterns, code) = bind(elements, &chosen, &written, &mut variables);
        if code::uses_free(&code, "input") && !patterns.iter().flatten().any(|pattern| code::mentions(pattern, "input"))
        {
            self.rules.input_use.get_or_insert(at);
        }
        let used: Vec<_> = (0..elements.len()).filter(|&index| patterns[index].is_some()).collect();
        let arrow = if is_fallible { "=>?" } else { "=>" };
        format!("{} {arrow} {}", self.sequence(elements, &patterns, &used), code::as_action(&code))
    }
}

/// Fills in each `<>`, and binds just the elements that the code then names.
fn bind(elements: &[Element], chosen: &[usize], written: &str, variables: &mut Names) -> (Patterns, String) {
    let (mut patterns, mut values, mut is_named) = (vec![None; elements.len()], Vec::new(), false);
    for &index in chosen {
        let pattern = match &elements[index].selection {
            Selection::Named(pattern) => {
                is_named = true;
                pattern.clone()
            }
            _ if chosen.len() == 1 => variables.fresh("v"),
            _ => variables.fresh(&format!("v{}", values.len())),
        };
        values.push(pattern.replace("mut ", ""));
        patterns[index] = Some(pattern);
    }
    let code = placeholders::fill(written, &values, is_named);
    for pattern in &mut patterns {
        pattern.take_if(|pattern| {
            !code::names(pattern).any(|name| !["mut", "_"].contains(&name) && code::mentions(&code, name))
        });
    }
    (patterns, code)
}
