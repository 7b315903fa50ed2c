//! Removes `if` from macros: `Atom<"all">` becomes the rule `Atom_all`, with the alternatives that
//! hold for it. Parameters that no condition depends on stay parameters.

use std::collections::{HashMap, HashSet};

use super::code;
use super::tree::{Condition, Grammar, Rule, Symbol, Terminal};
use crate::base::diagnostics::Problem;
use crate::base::limits::Limit;
use crate::cli::import::names::Names;
use crate::front::syntax::ast::Located;

/// For each parameter of a macro, the literal that a copy has in its place.
type Literals = Vec<Option<String>>;

pub(super) fn specialize(grammar: &mut Grammar, names: &mut Names) -> Result<(), Problem> {
    let originals = std::mem::take(&mut grammar.rules);
    let mut indices = HashMap::new();
    for (index, rule) in originals.iter().enumerate() {
        if let Some(first) = indices.insert(rule.name.value.as_str(), index)
            && (rule.cfg.is_none() || originals[first].cfg.is_none())
        {
            return Err(Problem::error(format!("the rule `{}` is defined twice", rule.name.value))
                .label(rule.name.at, "")
                .label(originals[first].name.at, "first here"));
        }
    }
    let tested = tested_parameters(&originals, &indices);
    let mut copier =
        Copier { grammar, originals: &originals, indices, tested, names, known: HashMap::new(), wanted: Vec::new() };
    for (index, rule) in originals.iter().enumerate().filter(|(_, rule)| rule.parameters.is_empty()) {
        copier.request(index, Vec::new(), &rule.name)?;
    }
    let (mut copies, mut symbols) = (Vec::new(), 0);
    while let Some((index, literals, name)) = copier.wanted.get(copies.len()).cloned() {
        originals[index].walk(&mut |_| symbols += 1);
        Limit::COPIED_SYMBOLS.check(symbols, originals[index].name.at)?;
        copies.push((index, copier.copy(&originals[index], &literals, name)?));
    }
    copies.sort_by_key(|&(index, _)| index);
    grammar.rules = copies.into_iter().map(|(_, rule)| rule).collect();
    Ok(())
}

/// Finds each parameter that a condition tests, directly or in a macro that it is passed to. A parameter is given as
/// the index of its rule and its own position.
fn tested_parameters(rules: &[Rule], indices: &HashMap<&str, usize>) -> HashSet<(usize, usize)> {
    let (mut pending, mut sources) = (Vec::new(), HashMap::<_, Vec<_>>::new());
    for (index, rule) in rules.iter().enumerate() {
        let parameter = |name: &str| Some((index, rule.parameters.iter().position(|parameter| parameter == name)?));
        let conditions = rule.alternatives.iter().filter_map(|alternative| alternative.condition.as_ref());
        pending.extend(conditions.filter_map(|condition| parameter(&condition.parameter.value)));
        rule.walk(&mut |symbol| {
            let Symbol::Name(callee, arguments) = &symbol.value else { return };
            for (position, argument) in arguments.iter().enumerate() {
                if let (Some(&callee), Symbol::Name(name, _)) = (indices.get(callee.as_str()), &argument.value) {
                    sources.entry((callee, position)).or_default().extend(parameter(name));
                }
            }
        });
    }
    let mut tested = HashSet::new();
    while let Some(parameter) = pending.pop() {
        tested.insert(parameter);
        pending.extend(sources.remove(&parameter).unwrap_or_default());
    }
    tested
}

struct Copier<'a> {
    grammar: &'a Grammar,
    originals: &'a [Rule],
    indices: HashMap<&'a str, usize>,
    tested: HashSet<(usize, usize)>,
    names: &'a mut Names,
    known: HashMap<(usize, Literals), String>,
    /// The copies that have been requested, in order, with their names.
    wanted: Vec<(usize, Literals, String)>,
}

impl Copier<'_> {
    /// Queues a copy of a macro unless it is known already, and gives its name.
    fn request(&mut self, index: usize, literals: Literals, used: &Located<String>) -> Result<String, Problem> {
        if let Some(name) = self.known.get(&(index, literals.clone())) {
            return Ok(name.clone());
        }
        Limit::MACRO_COPIES.check(self.wanted.len().saturating_sub(self.originals.len()), used.at)?;
        let suffixes: Vec<_> = literals.iter().flatten().map(String::as_str).collect();
        let name = match suffixes.is_empty() && used.value != "error" {
            true => self.names.keep(&used.value),
            false => self.names.fresh(&format!("{}_{}", used.value, suffixes.join("_"))),
        };
        self.known.insert((index, literals.clone()), name.clone());
        self.wanted.push((index, literals, name.clone()));
        Ok(name)
    }

    fn copy(&mut self, original: &Rule, literals: &Literals, name: String) -> Result<Rule, Problem> {
        let mut rule = original.clone();
        rule.name.value = name;
        let scope: HashMap<&str, Option<&str>> = original
            .parameters
            .iter()
            .zip(literals)
            .map(|(name, literal)| (name.as_str(), literal.as_deref()))
            .collect();
        rule.parameters.retain(|name| scope[name.as_str()].is_none());
        let token_type = self.grammar.token_type.as_deref().unwrap_or("&'input str");
        let literal_type = |name: &str| scope.get(name)?.map(|_| token_type.to_owned());
        rule.ty = rule.ty.map(|ty| code::replace_names(&ty, &literal_type));
        rule.symbols_in_type.iter_mut().try_for_each(|symbol| self.rewrite(symbol, &scope))?;
        for mut alternative in std::mem::take(&mut rule.alternatives) {
            if alternative.condition.take().map_or(Ok(true), |condition| holds(&condition, &scope))? {
                alternative.elements.iter_mut().try_for_each(|element| self.rewrite(&mut element.symbol, &scope))?;
                rule.alternatives.push(alternative);
            }
        }
        Ok(rule)
    }

    fn rewrite(&mut self, symbol: &mut Located<Symbol>, scope: &HashMap<&str, Option<&str>>) -> Result<(), Problem> {
        symbol.value.parts_mut().into_iter().try_for_each(|part| self.rewrite(part, scope))?;
        let Symbol::Name(name, arguments) = &mut symbol.value else { return Ok(()) };
        if let Some(literal) = scope.get(name.as_str()) {
            if let Some(literal) = literal {
                symbol.value = Symbol::Terminal(Terminal::Literal((*literal).to_owned()));
            }
            return Ok(());
        }
        let Some(&index) = self.indices.get(name.as_str()) else {
            symbol.value = Symbol::Terminal(Terminal::Name(std::mem::take(name)));
            return Ok(());
        };
        let count = self.originals[index].parameters.len();
        if arguments.len() != count {
            let plural = if count == 1 { "" } else { "s" };
            return Err(Problem::error(format!("`{name}` takes {count} argument{plural}")).label(symbol.at, ""));
        }
        let mut literals = Vec::new();
        for (position, argument) in std::mem::take(arguments).into_iter().enumerate() {
            let is_tested = self.tested.contains(&(index, position));
            literals.push(match argument.value {
                Symbol::Terminal(Terminal::Literal(text)) if is_tested || !self.is_terminal(&text) => Some(text),
                _ if is_tested => {
                    return Err(
                        Problem::error("a condition tests this, so it must be a literal").label(argument.at, "")
                    );
                }
                _ => {
                    arguments.push(argument);
                    None
                }
            });
        }
        *name = self.request(index, literals, &Located { value: name.clone(), at: symbol.at })?;
        Ok(())
    }

    /// Says whether a literal can be a terminal. One that the `extern` block does not list can only be a flag for
    /// conditions.
    fn is_terminal(&self, literal: &str) -> bool {
        let mut listed = self.grammar.conversions.iter().map(|conversion| &conversion.terminal);
        self.grammar.token_type.is_none()
            || listed.any(|terminal| matches!(terminal, Terminal::Literal(text) if text == literal))
    }
}

fn holds(condition: &Condition, scope: &HashMap<&str, Option<&str>>) -> Result<bool, Problem> {
    let Located { value: name, at } = &condition.parameter;
    let Some(&Some(literal)) = scope.get(name.as_str()) else {
        return Err(Problem::error(format!("`{name}` is not a parameter of this macro")).label(*at, ""));
    };
    let matches = if condition.is_regex {
        let regex = regex_lite::Regex::new(&condition.text);
        regex
            .map_err(|error| Problem::error(format!("invalid regex: {error}")).label(*at, "in this condition"))?
            .is_match(literal)
    } else {
        literal == condition.text
    };
    Ok(matches != condition.is_negated)
}
