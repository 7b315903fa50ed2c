//! Replaces `#[precedence]` and `#[assoc]` by a rule for each level, which is what they mean in LALRPOP.

use std::collections::BTreeMap;

use super::tree::{Alternative, Element, Grammar, Rule, Selection, Side, Symbol};
use crate::base::diagnostics::Problem;
use crate::cli::import::names::Names;
use crate::front::syntax::ast::Located;

pub(super) fn expand(grammar: &mut Grammar, names: &mut Names) -> Result<(), Problem> {
    for rule in std::mem::take(&mut grammar.rules) {
        match rule.alternatives.iter().any(|alternative| alternative.level.is_some()) {
            true => grammar.rules.extend(levels(rule, names)?),
            false => grammar.rules.push(rule),
        }
    }
    Ok(())
}

/// Splits `rule` into one rule for each level. The loosest level comes first, and keeps the rule's name.
fn levels(mut rule: Rule, names: &mut Names) -> Result<Vec<Rule>, Problem> {
    let mut by_level = BTreeMap::<u32, Vec<(Side, Alternative)>>::new();
    let (mut level, mut side) = (0, Side::All);
    for alternative in std::mem::take(&mut rule.alternatives) {
        if let Some(new) = alternative.level {
            (level, side) = (new, Side::All);
        }
        side = alternative.side.unwrap_or(side);
        by_level.entry(level).or_default().push((side, alternative));
    }
    let (count, whole) = (by_level.len(), &rule.name.value);
    let mut rules: Vec<Rule> = Vec::new();
    for (level, members) in by_level {
        let mut part = rule.clone();
        if rules.len() + 1 < count {
            part.name.value = names.fresh(&format!("{whole}{level}"));
            (part.is_pub, part.comments) = (false, Vec::new());
        }
        let tighter = rules.last().map(|rule| rule.name.value.as_str());
        for (side, mut alternative) in members {
            let mut operands = Vec::new();
            for element in &mut alternative.elements {
                find_uses(&mut element.symbol.value, whole, &mut operands);
            }
            let last = operands.len().saturating_sub(1);
            for (index, operand) in operands.into_iter().enumerate() {
                let stays =
                    side == Side::All || (side, index) == (Side::Left, 0) || (side, index) == (Side::Right, last);
                let name = if stays { Some(part.name.value.as_str()) } else { tighter };
                let no_level = || Problem::error("`#[assoc]` needs a tighter level below it").label(alternative.at, "");
                *operand = name.ok_or_else(no_level)?.to_owned();
            }
            part.alternatives.push(alternative);
        }
        part.alternatives.extend(tighter.map(|tighter| pass_on(&rule, tighter)));
        rules.push(part);
    }
    rules.reverse();
    Ok(rules)
}

fn find_uses<'a>(symbol: &'a mut Symbol, rule: &str, found: &mut Vec<&'a mut String>) {
    if !matches!(symbol, Symbol::Name(name, _) if name == rule) {
        symbol.parts_mut().into_iter().for_each(|part| find_uses(&mut part.value, rule, found));
    } else if let Symbol::Name(name, _) = symbol {
        found.push(name);
    }
}

/// Makes the alternative that consists of just the next tighter level.
fn pass_on(rule: &Rule, tighter: &str) -> Alternative {
    let at = rule.name.at;
    let arguments = rule.parameters.iter().map(|name| Located { value: Symbol::Name(name.clone(), Vec::new()), at });
    let symbol = Located { value: Symbol::Name(tighter.to_owned(), arguments.collect()), at };
    let elements = vec![Element { selection: Selection::None, symbol }];
    Alternative {
        comments: Vec::new(),
        cfg: None,
        level: None,
        side: None,
        elements,
        condition: None,
        action: None,
        at,
    }
}
