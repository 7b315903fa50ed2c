//! What is remembered of the parts of a grammar that `#[cfg(…)]` turns off.

use std::collections::{HashMap, HashSet};

use super::ast::{Alternative, File, Located, ModeChange, Name, Spelling, Symbol, TokenDefinition};
use crate::base::diagnostics::{Location, Problem};

/// The names in the disabled parts. With them a message can say why a name is missing, and no warning advises the
/// removal of what another configuration needs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Disabled {
    /// Each disabled rule and token, with the `#[cfg(…)]` that is false.
    definitions: HashMap<Spelling, Location>,
    /// The rules, terminals, precedence levels and modes that the disabled parts use.
    uses: HashSet<Spelling>,
    pub(crate) has_alternatives: bool,
}

impl Disabled {
    pub(super) fn add_items(&mut self, items: File, condition: Location) {
        let mut lexemes: Vec<_> = items.skips.iter().collect();
        for token in &items.tokens {
            self.definitions.entry(token.name.value.clone()).or_insert(condition);
            if let TokenDefinition::Text { lexeme, .. } = &token.definition {
                lexemes.push(lexeme);
            }
        }
        for name in items.layout.tokens() {
            self.definitions.entry(name.value.clone()).or_insert(condition);
        }
        for lexeme in lexemes {
            let modes = match &lexeme.mode_change {
                Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) => lexeme.modes.iter().chain([mode]).collect(),
                Some(ModeChange::Pop) => lexeme.modes.iter().collect(),
                None => Vec::new(),
            };
            self.uses.extend(modes.into_iter().map(|mode| Spelling::Name(mode.value.clone())));
        }
        for rule in &items.rules {
            self.add_rule(&rule.name, condition);
            rule.alternatives.iter().for_each(|alternative| self.add_alternative(alternative));
        }
        self.uses.extend(items.reserved.into_iter().map(|name| name.value).chain(items.disabled.uses));
        self.definitions.extend(items.disabled.definitions);
        self.has_alternatives |= items.disabled.has_alternatives;
    }

    pub(super) fn add_rule(&mut self, name: &Name, condition: Location) {
        self.definitions.entry(Spelling::Name(name.value.clone())).or_insert(condition);
    }

    pub(super) fn add_alternative(&mut self, alternative: &Alternative) {
        self.has_alternatives = true;
        self.uses.extend(alternative.precedence.iter().map(|name| name.value.clone()));
        self.uses.extend(alternative.elements.iter().flat_map(|element| spellings(&element.symbol)));
    }

    /// Lists what the disabled parts use, in no order.
    pub(crate) fn uses(&self) -> impl Iterator<Item = &Spelling> {
        self.uses.iter()
    }

    pub(crate) fn uses_name(&self, name: &str) -> bool {
        self.uses.contains(&Spelling::Name(name.to_owned()))
    }

    /// Says whether a disabled part defines or uses `name`.
    pub(crate) fn mentions(&self, name: &Spelling) -> bool {
        self.uses.contains(name) || self.definitions.contains_key(name)
    }

    /// Says whether `symbol` has a name that only disabled parts know.
    pub(crate) fn hides_part_of(&self, symbol: &Located<Symbol>, is_known: impl Fn(&Spelling) -> bool) -> bool {
        spellings(symbol).iter().any(|name| self.mentions(name) && !is_known(name))
    }

    /// Makes the error for a use of `name` at `at`, if its definition is disabled.
    pub(crate) fn refuse_use(&self, name: &Spelling, at: Location) -> Option<Problem> {
        let condition = *self.definitions.get(name)?;
        let shown = match name {
            Spelling::Name(name) => name.clone(),
            Spelling::Literal(text) => format!("{text:?}"),
        };
        let problem = Problem::error(format!("`{shown}` is disabled")).label(at, "it is used here");
        let help = "put the same `#[cfg(…)]` on the alternative that uses it, or turn the feature on";
        Some(problem.label(condition, "this condition is false").help(help))
    }
}

/// The names and literals in `symbol`.
fn spellings(symbol: &Located<Symbol>) -> Vec<Spelling> {
    let mut found = Vec::new();
    symbol.walk(&mut |symbol| match &symbol.value {
        Symbol::Name(name) | Symbol::Apply(Name { value: name, .. }, _) => found.push(Spelling::Name(name.clone())),
        Symbol::Literal { text, .. } => found.push(Spelling::Literal(text.clone())),
        _ => {}
    });
    found
}
