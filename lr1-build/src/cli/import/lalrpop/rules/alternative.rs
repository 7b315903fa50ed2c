//! Writes one alternative. Its `<>` become bindings, and its `@L` and `@R` become uses of `span!`.

use super::Writer;
use super::symbol::matches_nothing;
use crate::base::diagnostics::{Location, Problem};
use crate::cli::import::lalrpop::tree::{Action, Element, Selection, Symbol, selected};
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
    ) -> Result<String, Problem> {
        let chosen = selected(elements);
        let (written, is_fallible) = match action {
            Some(Action::Code { code, is_fallible }) => (code.as_str(), *is_fallible),
            Some(Action::Offset) => {
                self.warn_of_location_in_empty_alternative(at);
                return Ok(format!("{} => {}", self.sequence(elements, &[], &[])?, self.location("span!().end")));
            }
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
        let (mut patterns, code) = bind(elements, &chosen, &written, &mut variables);
        if code::uses_free(&code, "input") && !patterns.iter().flatten().any(|pattern| code::mentions(pattern, "input"))
        {
            self.rules.input_use.get_or_insert(at);
        }
        let used: Vec<_> = (0..elements.len()).filter(|&index| patterns[index].is_some()).collect();
        let mut statements = Vec::new();
        for &index in used.iter().filter(|&&index| matches_nothing(&elements[index].symbol.value)) {
            let value = self.empty_symbol_value(elements, index, &mut patterns, &mut variables);
            statements.extend(patterns[index].take().map(|pattern| format!("let {pattern} = {value};")));
        }
        let arrow = if is_fallible { "=>?" } else { "=>" };
        Ok(format!("{} {arrow} {}", self.sequence(elements, &patterns, &used)?, code::after(&statements, &code)))
    }

    /// Gives the code for the value of the `@L`, `@R` or `()` at `index`. It binds the neighbours whose spans that
    /// needs.
    fn empty_symbol_value(
        &mut self,
        elements: &[Element],
        index: usize,
        patterns: &mut Patterns,
        variables: &mut Names,
    ) -> String {
        let symbol = &elements[index].symbol;
        let is_real = |&index: &usize| !matches_nothing(&elements[index].symbol.value);
        let before = (0..index).rfind(is_real);
        let mut after = (index + 1..elements.len()).filter(is_real).peekable();
        let mut span = |index: usize| {
            let pattern = patterns[index].get_or_insert_with(|| variables.fresh("_at"));
            format!("span!({})", code::names(pattern).find(|&name| name != "mut" && name != "_").unwrap_or_default())
        };
        if matches!(symbol.value, Symbol::NextStart) && self.types.are_nullable(elements) {
            self.warn_of_location_in_empty_alternative(symbol.at);
        }
        let offset = match (&symbol.value, before, after.peek()) {
            (Symbol::Group(_), _, _) => return "()".to_owned(),
            (_, None, _) => "span!().start".to_owned(),
            (_, _, None) => "span!().end".to_owned(),
            (Symbol::PreviousEnd, Some(before), _) => format!("{}.end", span(before)),
            // An `@L` is the start of the first symbol after it that is not empty.
            _ => {
                let mut offset = String::new();
                while let Some(next) = after.next() {
                    let span = span(next);
                    if after.peek().is_some() && self.types.is_nullable(&elements[next].symbol.value) {
                        offset += &format!("if !{span}.is_empty() {{ {span}.start }} else ");
                    } else {
                        offset +=
                            &if offset.is_empty() { format!("{span}.start") } else { format!("{{ {span}.start }}") };
                        break;
                    }
                }
                offset
            }
        };
        self.location(&offset)
    }

    fn warn_of_location_in_empty_alternative(&mut self, at: Location) {
        self.problems.push(
            Problem::warning("where its alternative is empty, this location becomes the end of the token before")
                .label(at, "")
                .help("for the start of the next symbol, use `span!` in the rule that has that symbol"),
        );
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
