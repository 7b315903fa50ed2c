//! Random LALRPOP grammars with `!`, `@L`, `@R`, `#[inline]`, groups, repetitions and macros, and inputs for them.
//!
//! Each action gives a text that shows all its symbols' values, so a parse's result shows every location and error.

use std::fmt;

use fastrand::Rng;

const TERMINALS: std::ops::RangeInclusive<char> = 'a'..='p';
/// The rules have these names, so that LALRPOP's order of inlining differs from the order in which they use each other.
const NAMES: [&str; 6] = ["R0", "R1", "R2", "Z", "A", "M"];
/// The rules from this one on may be `#[inline]`, and use only later ones. The last is a macro.
const FIRST_INLINE: usize = 3;
const MACRO: usize = 5;

#[derive(Clone)]
enum Symbol {
    Terminal(char),
    Rule(usize),
    Macro(Box<Symbol>),
    Parameter,
    /// Each symbol, and whether it is written in `<…>`.
    Group(Vec<(Symbol, bool)>),
    Repeat(Box<Symbol>, char),
    /// `@L`, `@R` or `!`.
    Special(&'static str),
}

struct Rule {
    is_inline: bool,
    alternatives: Vec<Vec<Symbol>>,
}

pub(super) struct Grammar {
    /// This many of the first rules are `pub`.
    pub(super) entries: usize,
    pub(super) has_own_lexer: bool,
    rules: Vec<Rule>,
}

impl Symbol {
    fn new(rule: usize, depth: usize, rng: &mut Rng) -> Self {
        let inner = |rng: &mut Rng| Self::new(rule, depth + 1, rng);
        let usable = if rule < FIRST_INLINE { 0..MACRO } else { rule + 1..MACRO };
        match rng.usize(..if depth < 2 { 20 } else { 14 }) {
            0..3 if !usable.is_empty() => Self::Rule(rng.usize(usable)),
            0..3 if rule == MACRO => Self::Parameter,
            3..7 if depth == 0 || rng.bool() => Self::Special(["@L", "@R"][rng.usize(..2)]),
            14..17 => Self::Repeat(Box::new(Self::solid(rule, depth + 1, rng)), ['?', '?', '*', '+'][rng.usize(..4)]),
            17 => Self::Group((0..rng.usize(1..4)).map(|_| (inner(rng), rng.bool())).collect()),
            18.. if rule != MACRO => Self::Macro(Box::new(inner(rng))),
            _ => Self::Terminal(rng.char(TERMINALS)),
        }
    }

    /// A symbol that is likely to take some input.
    fn solid(rule: usize, depth: usize, rng: &mut Rng) -> Self {
        let terminal = Self::Terminal(rng.char(TERMINALS));
        match Self::new(rule, depth, rng) {
            Self::Special(_) | Self::Repeat(..) => terminal,
            other if rng.bool() => Self::Group(vec![(terminal, rng.bool()), (other, rng.bool())]),
            other => other,
        }
    }
}

impl Grammar {
    pub(super) fn new(rng: &mut Rng) -> Self {
        let recovers = rng.usize(..4) > 0;
        let mut rules = Vec::new();
        for rule in 0..NAMES.len() {
            let mut alternatives = Vec::new();
            for index in 0..rng.usize(1..4) {
                let mut symbols: Vec<_> = (0..rng.usize(..5)).map(|_| Symbol::new(rule, 0, rng)).collect();
                // The first alternative uses the next rule, so that none is unused.
                if index == 0 {
                    let next = match rule + 1 {
                        MACRO => Symbol::Macro(Box::new(Symbol::new(rule, 2, rng))),
                        next if next < MACRO => Symbol::Rule(next),
                        _ => Symbol::Parameter,
                    };
                    symbols.insert(rng.usize(..=symbols.len()), next);
                } else if recovers && rng.usize(..3) == 0 {
                    symbols.truncate(rng.usize(..3));
                    let at = rng.usize(..=symbols.len());
                    symbols.splice(at..at, ["@L", "!", "@R"].map(Symbol::Special));
                }
                // Terminals at the edges keep most grammars free of conflicts.
                for at in [symbols.len(), 0] {
                    if rng.usize(..5) < if rule < FIRST_INLINE { 4 } else { 2 } {
                        symbols.insert(at, Symbol::Terminal(rng.char(TERMINALS)));
                    }
                }
                alternatives.push(symbols);
            }
            rules.push(Rule { is_inline: rule >= FIRST_INLINE && rng.usize(..3) > 0, alternatives });
        }
        Self { entries: rng.usize(1..3), has_own_lexer: rng.bool(), rules }
    }

    /// About how many productions LALRPOP makes by inlining. The number of lr1's can be far smaller, as it cuts large
    /// alternatives in two.
    pub(super) fn productions(&self) -> usize {
        let mut outside = 0;
        let plain = (0..MACRO).filter(|&rule| !self.rules[rule].is_inline);
        plain
            .map(|rule| self.rule_variants(rule, 1, &mut outside))
            .fold(0, usize::saturating_add)
            .saturating_add(outside)
    }

    fn rule_variants(&self, rule: usize, argument: usize, outside: &mut usize) -> usize {
        let each = self.rules[rule].alternatives.iter().map(|symbols| {
            symbols.iter().map(|symbol| self.variants(symbol, argument, outside)).fold(1, usize::saturating_mul)
        });
        each.fold(0, usize::saturating_add)
    }

    /// Counts the ways to write `symbol` out in place, where a macro's argument has `argument` ways. The productions of
    /// the lists and macros that are not inlined are added to `outside`.
    fn variants(&self, symbol: &Symbol, argument: usize, outside: &mut usize) -> usize {
        let (in_place, apart) = match symbol {
            Symbol::Rule(rule) if self.rules[*rule].is_inline => (self.rule_variants(*rule, 1, outside), 0),
            Symbol::Terminal(_) | Symbol::Special(_) | Symbol::Rule(_) => (1, 0),
            Symbol::Parameter => (argument, 0),
            Symbol::Macro(inner) => {
                let count = self.rule_variants(MACRO, self.variants(inner, argument, outside), outside);
                if self.rules[MACRO].is_inline { (count, 0) } else { (1, count) }
            }
            Symbol::Group(parts) => {
                (parts.iter().map(|part| self.variants(&part.0, argument, outside)).fold(1, usize::saturating_mul), 0)
            }
            Symbol::Repeat(item, operator) => match (self.variants(item, argument, outside), operator) {
                (count, '?') => (count.saturating_add(1), 0),
                (count, _) => (if *operator == '*' { 2 } else { 1 }, count.saturating_mul(2)),
            },
        };
        *outside = outside.saturating_add(apart);
        in_place
    }

    /// A sentence of an entry point after up to three edits, with gaps of random widths.
    pub(super) fn input(&self, entry: usize, rng: &mut Rng) -> String {
        let mut tokens = Vec::new();
        self.derive(&Symbol::Rule(entry), &Symbol::Parameter, 0, rng, &mut tokens);
        for _ in 0..rng.usize(..4) {
            let (at, token) = (rng.usize(..=tokens.len()), rng.choice(tokens.clone()).unwrap_or('a'));
            match rng.usize(..20) {
                0 => tokens.insert(at, if rng.bool() { '#' } else { 'z' }),
                1..3 => tokens.truncate(at),
                3..10 if at < tokens.len() => _ = tokens.remove(at),
                _ => tokens.insert(at, token),
            }
        }
        tokens.iter().map(|token| format!("{}{token}", " ".repeat(rng.usize(..3)))).collect::<String>() + " "
    }

    fn derive(&self, symbol: &Symbol, argument: &Symbol, depth: usize, rng: &mut Rng, tokens: &mut Vec<char>) {
        let choose = |rule: usize, rng: &mut Rng| rng.choice(&self.rules[rule].alternatives).unwrap().clone();
        let (parts, argument) = match symbol {
            _ if depth > 12 || tokens.len() > 60 => return,
            Symbol::Terminal(terminal) => return tokens.push(*terminal),
            Symbol::Special(_) => return,
            Symbol::Rule(rule) => (choose(*rule, rng), argument),
            Symbol::Macro(argument) => (choose(MACRO, rng), &**argument),
            Symbol::Parameter => (vec![argument.clone()], argument),
            Symbol::Group(parts) => (parts.iter().map(|part| part.0.clone()).collect(), argument),
            Symbol::Repeat(item, operator) => {
                let count = rng.usize(usize::from(*operator == '+')..if *operator == '?' { 2 } else { 3 });
                (vec![(**item).clone(); count], argument)
            }
        };
        parts.iter().for_each(|part| self.derive(part, argument, depth + 1, rng, tokens));
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Terminal(terminal) => write!(f, "\"{terminal}\""),
            Self::Rule(rule) => f.write_str(NAMES[*rule]),
            Self::Macro(argument) => write!(f, "{}<{argument}>", NAMES[MACRO]),
            Self::Parameter => f.write_str("T"),
            Self::Group(parts) => {
                let part =
                    |(part, is_chosen): &(Self, bool)| if *is_chosen { format!("<{part}>") } else { part.to_string() };
                write!(f, "({})", parts.iter().map(part).collect::<Vec<_>>().join(" "))
            }
            Self::Repeat(item, operator) => write!(f, "{item}{operator}"),
            Self::Special(text) => f.write_str(text),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "use crate::compare::{{Place, Shown}};\ngrammar;")?;
        if self.has_own_lexer {
            let tokens: String = TERMINALS.rev().map(|terminal| format!("\"{terminal}\" => '{terminal}', ")).collect();
            writeln!(f, "extern {{ type Location = Place; type Error = u8; enum char {{ {tokens}}} }}")?;
        }
        for (number, (rule, name)) in self.rules.iter().zip(NAMES).enumerate() {
            let marker = if number < self.entries {
                "pub "
            } else if rule.is_inline {
                "#[inline] "
            } else {
                ""
            };
            writeln!(f, "{marker}{name}{}: Shown = {{", if number == MACRO { "<T>" } else { "" })?;
            for (index, symbols) in rule.alternatives.iter().enumerate() {
                let bound: String =
                    symbols.iter().enumerate().map(|(at, symbol)| format!("<s{at}:{symbol}> ")).collect();
                let values: String = (0..symbols.len()).map(|at| format!("&s{at}, ")).collect();
                writeln!(f, "    {bound}=> Shown::new(\"{name}.{index}\", &[{values}]),")?;
            }
            writeln!(f, "}};")?;
        }
        Ok(())
    }
}
