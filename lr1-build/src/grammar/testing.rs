//! Builds a [`Grammar`] from a short notation, so that tests of later stages do not need the front end.

use super::*;

/// Reads `%left + -; S = a S b | ; T = x %prec +`. Spaces separate the symbols, a name with no
/// rule is a terminal, and the first rule is the entry point.
pub(crate) fn grammar(text: &str) -> Grammar {
    let statements: Vec<Vec<&str>> = text.split(';').map(|s| s.split_whitespace().collect()).collect();
    let (lines, rules): (Vec<_>, Vec<_>) =
        statements.iter().filter(|words| !words.is_empty()).partition(|words| words[0].starts_with('%'));
    let mut grammar = Grammar {
        terminals: IdVec::new(),
        nonterminals: IdVec::new(),
        productions: IdVec::new(),
        entries: IdVec::new(),
        error: None,
    };
    terminal(&mut grammar, "$");
    terminal(&mut grammar, "<invalid>");
    for (level, words) in lines.iter().enumerate() {
        let associativity = match words[0] {
            "%left" => Associativity::Left,
            "%right" => Associativity::Right,
            "%nonassoc" => Associativity::Non,
            "%token" => {
                words[1..].iter().for_each(|name| _ = terminal(&mut grammar, name));
                continue;
            }
            _ => Associativity::Unspecified,
        };
        for name in &words[1..] {
            let id = terminal(&mut grammar, name);
            grammar.terminals[id].precedence =
                Some(Precedence { level: level as u32, associativity, at: Location::START });
        }
    }
    let start = nonterminal(&mut grammar, &format!("{}'", rules[0][0]), Origin::Start);
    let left_sides: Vec<_> = rules.iter().map(|words| nonterminal(&mut grammar, words[0], Origin::Rule)).collect();
    let production = add_production(&mut grammar, start, &rules[0][..1]);
    grammar.entries.push(Entry { rule: left_sides[0], production });
    for (words, lhs) in rules.iter().zip(left_sides) {
        for alternative in words[2..].split(|&word| word == "|") {
            add_production(&mut grammar, lhs, alternative);
        }
    }
    grammar
}

fn terminal(grammar: &mut Grammar, name: &str) -> TerminalId {
    let known = grammar.terminals.ids().find(|&id| grammar.terminals[id].name == name);
    known.unwrap_or_else(|| {
        let name = name.to_owned();
        grammar.terminals.push(Terminal {
            name,
            literal: None,
            display_name: None,
            precedence: None,
            at: Location::START,
        })
    })
}

fn nonterminal(grammar: &mut Grammar, name: &str, origin: Origin) -> NonterminalId {
    if let Some(known) = grammar.nonterminals.ids().find(|&id| grammar.nonterminals[id].name == name) {
        return known;
    }
    let name = name.to_owned();
    grammar.nonterminals.push(Nonterminal {
        name,
        display_name: None,
        origin,
        productions: Vec::new(),
        at: Location::START,
    })
}

fn add_production(grammar: &mut Grammar, lhs: NonterminalId, words: &[&str]) -> ProductionId {
    let (mut rhs, mut precedence, mut after_prec) = (Vec::new(), None, false);
    for &word in words {
        if word == "%prec" {
            after_prec = true;
        } else if let Some(id) = grammar.nonterminals.ids().find(|&id| grammar.nonterminals[id].name == word) {
            rhs.push(Symbol::Nonterminal(id));
        } else {
            let id = terminal(grammar, word);
            precedence = grammar.terminals[id].precedence;
            rhs.extend((!after_prec).then_some(Symbol::Terminal(id)));
        }
    }
    let id = grammar.productions.push(Production { precedence, ..Production::new(lhs, rhs, Location::START) });
    grammar.nonterminals[lhs].productions.push(id);
    id
}
