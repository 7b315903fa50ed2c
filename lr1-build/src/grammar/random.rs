//! Makes random grammars for property tests. The same seed always gives the same grammar.

use fastrand::Rng;

use super::testing::grammar;
use super::{Entry, Grammar, Nonterminal, NonterminalId, Origin, Production, ProductionId, Symbol};

const TERMINALS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];
const NONTERMINALS: [&str; 6] = ["S", "A", "B", "C", "D", "E"];

/// Makes a small grammar with no useless rule, and its text for a failing test to print. The grammar may have
/// conflicts, cycles and a second entry point. `with_precedence` adds precedence lines, `%prec` and `%shift`.
pub(crate) fn random_grammar(seed: u64, with_precedence: bool) -> (Grammar, String) {
    let rng = &mut Rng::with_seed(seed);
    loop {
        let terminals = &TERMINALS[..rng.usize(2..=TERMINALS.len())];
        let mut rules =
            if rng.bool() { unstructured_rules(rng, terminals) } else { rules_with_contexts(rng, terminals) };
        let mut text = String::new();
        if with_precedence {
            text = precedence_lines(rng, terminals);
            for alternative in rules.iter_mut().flatten() {
                if rng.u8(..4) == 0 {
                    alternative.extend(["%prec", pick(rng, terminals)]);
                }
            }
        }
        for (name, alternatives) in NONTERMINALS.iter().zip(&rules) {
            let alternatives: Vec<_> = alternatives.iter().map(|symbols| symbols.join(" ")).collect();
            text += &format!("{name} = {}; ", alternatives.join(" | "));
        }
        let mut grammar = grammar(&text);
        if grammar.terminals.len() == 2 || !is_reduced(&grammar) {
            continue;
        }
        if with_precedence && rng.u8(..4) == 0 {
            let production = ProductionId(rng.u32(1..grammar.productions.len() as u32));
            let terminal = super::TerminalId(rng.u32(2..grammar.terminals.len() as u32));
            grammar.productions[production].yields_to.push(terminal);
            text += &format!("(production {} yields to {}) ", production.0, grammar.terminals[terminal].name);
        }
        if rng.u8(..6) == 0 {
            let rule = NonterminalId(rng.u32(2..grammar.nonterminals.len() as u32));
            add_entry(&mut grammar, rule);
            text += &format!("({} is an entry point too)", grammar.nonterminals[rule].name);
        }
        return (grammar, text);
    }
}

/// Makes `rule` one more entry point.
pub(crate) fn add_entry(grammar: &mut Grammar, rule: NonterminalId) {
    let Nonterminal { name, at, .. } = grammar.nonterminals[rule].clone();
    let production = ProductionId(grammar.productions.len() as u32);
    let (name, productions) = (format!("{name}'"), vec![production]);
    let lhs =
        grammar.nonterminals.push(Nonterminal { name, display_name: None, origin: Origin::Start, productions, at });
    let rhs = vec![Symbol::Nonterminal(rule)];
    grammar.productions.push(Production::new(lhs, rhs, at));
    grammar.entries.push(Entry { rule, production });
}

/// The alternatives of each of the first `NONTERMINALS`.
type Rules = Vec<Vec<Vec<&'static str>>>;

fn pick(rng: &mut Rng, names: &[&'static str]) -> &'static str {
    names[rng.usize(..names.len())]
}

/// Makes rules in which every symbol is drawn at random.
fn unstructured_rules(rng: &mut Rng, terminals: &[&'static str]) -> Rules {
    let nonterminals = &NONTERMINALS[..rng.usize(2..=5)];
    let alternative = |rng: &mut Rng| {
        let len = [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)];
        (0..len).map(|_| if rng.u8(..5) < 2 { pick(rng, nonterminals) } else { pick(rng, terminals) }).collect()
    };
    nonterminals.iter().map(|_| (0..rng.usize(1..=3)).map(|_| alternative(rng)).collect()).collect()
}

/// Makes rules with similar right sides that are followed by different terminals in different places, as in `S = a A c
/// | a B d | b A d | b B c; A = e; B = e`. Such grammars tell LALR(1) from LR(1), which unstructured ones hardly ever
/// do.
fn rules_with_contexts(rng: &mut Rng, terminals: &[&'static str]) -> Rules {
    let inner = &NONTERMINALS[1..rng.usize(2..=NONTERMINALS.len())];
    let mut start = Vec::new();
    let mut closers = terminals.to_vec();
    closers.truncate(rng.usize(2..=3));
    for &opener in &terminals[..rng.usize(2..=terminals.len().min(3))] {
        rng.shuffle(&mut closers);
        for (&rule, &closer) in inner.iter().take(2).zip(&closers) {
            let mut symbols = vec![opener, rule];
            symbols.extend((rng.u8(..8) > 0).then_some(closer));
            start.push(symbols);
        }
    }
    let shared_prefix = pick(rng, terminals);
    let mut rules = vec![start];
    for index in 0..inner.len() {
        let alternative = |rng: &mut Rng| {
            let later = pick(rng, &inner[(index + 2).min(inner.len() - 1)..]);
            match rng.u8(..12) {
                0..4 => vec![shared_prefix],
                4 | 5 => vec![shared_prefix, pick(rng, terminals)],
                6 | 7 => vec![shared_prefix, later],
                8 => vec![later],
                9 => vec![pick(rng, inner), pick(rng, terminals), later],
                10 => vec![pick(rng, terminals), pick(rng, &NONTERMINALS[..=inner.len()])],
                _ => Vec::new(),
            }
        };
        let mut alternatives: Vec<_> = (0..[1, 1, 2, 2, 3][rng.usize(..5)]).map(|_| alternative(rng)).collect();
        alternatives.dedup();
        rules.push(alternatives);
    }
    rules
}

fn precedence_lines(rng: &mut Rng, terminals: &[&'static str]) -> String {
    let mut terminals = terminals.to_vec();
    rng.shuffle(&mut terminals);
    terminals.truncate(terminals.len() - rng.usize(..2));
    let kinds = ["%left", "%left", "%left", "%right", "%nonassoc", "%precedence"];
    terminals.chunks(rng.usize(1..=2)).map(|line| format!("{} {}; ", pick(rng, &kinds), line.join(" "))).collect()
}

/// Says whether every rule is reachable and derives a sentence.
fn is_reduced(grammar: &Grammar) -> bool {
    let count = grammar.nonterminals.len();
    let (mut productive, mut reached) = (vec![false; count], vec![false; count]);
    reached[0] = true;
    for production in (0..count).flat_map(|_| grammar.productions.iter()) {
        let (lhs, mut derives) = (production.lhs.0 as usize, true);
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(id) = symbol {
                derives &= productive[id.0 as usize];
                reached[id.0 as usize] |= reached[lhs];
            }
        }
        productive[lhs] |= derives;
    }
    !productive.contains(&false) && !reached.contains(&false)
}
