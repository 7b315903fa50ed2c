//! Gives each terminal its spelling and its type, and translates the `match` block into `%token`, `%skip` and `%rank`.
//!
//! A *tier* is one block of `match { … } else { … }`. A pattern in an earlier tier wins over one in a later tier.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use regex_syntax::ast::{Ast, RepetitionKind};

use super::tree::{Grammar, MatchEntry, Symbol, Terminal};
use super::{cfg, code};
use crate::base::diagnostics::{Problem, Problems};
use crate::cli::import::names::Names;
use crate::cli::import::word_list;
use crate::front::syntax::ast::Located;

pub(super) struct TerminalInfo {
    /// How the `.lr` file writes the terminal.
    pub(super) spelling: String,
    /// The type that its value has in LALRPOP.
    pub(super) ty: String,
    /// Whether it gives its value in a `.lr` file even where it is not bound.
    pub(super) has_value: bool,
}

#[derive(Default)]
pub(super) struct Terminals {
    infos: HashMap<Terminal, TerminalInfo>,
    /// The directives for the generated lexer, if the grammar has one.
    pub(super) lexer: String,
    /// Each token's name in the `.lr` file and in LALRPOP, at the index that LALRPOP gives it. A skip has empty names.
    pub(super) in_order: Vec<(String, String)>,
}

impl Terminals {
    pub(super) fn new(grammar: &Grammar, names: &mut Names, problems: &mut Problems) -> Result<Self, Problem> {
        // Each terminal where it is first used, with the name of that rule.
        let (mut uses, mut used) = (Vec::new(), HashSet::new());
        for rule in &grammar.rules {
            rule.walk(&mut |symbol| match &symbol.value {
                Symbol::Terminal(terminal) if used.insert(terminal) => {
                    uses.push((Located { value: terminal.clone(), at: symbol.at }, rule.name.value.as_str()));
                }
                _ => {}
            });
        }
        let mut terminals = Self::default();
        match &grammar.token_type {
            Some(token_type) => terminals.convert(grammar, token_type, names),
            None => terminals.match_text(grammar, &uses, names, problems),
        }
        match uses.iter().find(|(terminal, _)| !terminals.infos.contains_key(&terminal.value)) {
            Some((terminal, _)) => {
                Err(Problem::error("this is neither a rule nor a declared terminal").label(terminal.at, ""))
            }
            None => Ok(terminals),
        }
    }

    pub(super) fn get(&self, terminal: &Terminal) -> &TerminalInfo {
        &self.infos[terminal]
    }

    fn convert(&mut self, grammar: &Grammar, token_type: &str, names: &mut Names) {
        for conversion in &grammar.conversions {
            let has_payload = !conversion.payload_types.is_empty();
            let info = TerminalInfo {
                spelling: spelling(&conversion.terminal, "token", names),
                ty: if has_payload { code::tuple(&conversion.payload_types) } else { token_type.to_owned() },
                has_value: has_payload && !matches!(conversion.terminal, Terminal::Literal(_)),
            };
            self.in_order.push((info.spelling.clone(), conversion.terminal.to_string()));
            self.infos.insert(conversion.terminal.clone(), info);
        }
    }

    fn match_text(
        &mut self,
        grammar: &Grammar,
        uses: &[(Located<Terminal>, &str)],
        names: &mut Names,
        problems: &mut Problems,
    ) {
        let users: HashMap<_, _> = uses.iter().map(|(terminal, rule)| (&terminal.value, *rule)).collect();
        // LALRPOP numbers the patterns from the weakest to the strongest, and equally strong ones by their text.
        let strength = |tier, text: &Terminal| (Reverse(tier), matches!(text, Terminal::Literal(_)), text.clone());
        let mut numbered = BTreeMap::new();
        for (tier, entries) in grammar.tiers.iter().enumerate() {
            for entry in entries {
                if let MatchEntry::Skip(skipped) = entry {
                    self.lexer += &format!("%skip {};\n", pattern(skipped, problems));
                    numbered.insert(strength(tier, &skipped.value), Default::default());
                }
            }
        }
        if self.lexer.is_empty() {
            self.lexer += "%skip r\"\\s+\";\n";
        }
        let (mut ranked, mut reserved, mut regex_tiers, mut unions) =
            (Vec::new(), Vec::new(), HashSet::new(), String::new());
        let (predicates, listed) = (cfg::of_terminals(grammar), listed_terminals(grammar));
        let all_patterns = patterns_by_terminal(grammar, uses);
        warn_of_hidden_literals(grammar, &all_patterns, problems);
        for (name, patterns) in all_patterns {
            let is_bare_literal =
                matches!((name, &patterns[..]), (Terminal::Literal(_), [(_, only)]) if only.value == *name);
            let whole = match name {
                Terminal::Literal(text) if !is_bare_literal => token_name(text, names),
                _ => spelling(name, users.get(name).unwrap_or(&"token"), names),
            };
            // A token has one pattern, so a terminal with several becomes a rule over several tokens.
            let (mut parts, mut has_value) = (String::new(), patterns.len() > 1);
            for &(tier, text) in &patterns {
                let token = if patterns.len() > 1 { names.fresh(&whole) } else { whole.clone() };
                // A terminal of the `match` block is a token even if no rule uses it. Any other is one only if used.
                let predicate = predicates.get(name);
                if !is_bare_literal {
                    self.lexer += &cfg::attribute(predicate.filter(|_| !listed.contains(name)), "");
                    self.lexer += &format!("%token {token} = {};\n", pattern(text, problems));
                }
                if matches!(text.value, Terminal::Regex(_)) {
                    has_value = true;
                    regex_tiers.insert(tier);
                    ranked.push((tier, token.clone()));
                }
                numbered.insert(strength(tier, &text.value), (token.clone(), name.to_string()));
                parts += &format!("    text:{token} => text,\n");
                let may_be_unused = !users.contains_key(name) || predicate.is_some() && listed.contains(name);
                reserved.extend(may_be_unused.then_some(token));
            }
            if patterns.len() > 1 && users.contains_key(name) {
                unions += &format!("\n{whole} -> &'input str {{\n{parts}}}\n");
            }
            self.infos.insert(name.clone(), TerminalInfo { spelling: whole, ty: "&'input str".to_owned(), has_value });
        }
        self.in_order = numbered.into_values().collect();
        // Within a tier no two regexes match the same text, so their order there changes nothing.
        if regex_tiers.len() > 1 {
            ranked.sort_by_key(|&(tier, _)| tier);
            self.lexer +=
                &format!("%rank {};\n", Vec::from_iter(ranked.into_iter().map(|(_, token)| token)).join(" > "));
        }
        self.lexer += &(word_list("%reserved", &reserved) + &unions);
    }
}

fn listed_terminals(grammar: &Grammar) -> HashSet<&Terminal> {
    let entries = grammar.tiers.iter().flatten();
    entries.filter_map(|entry| if let MatchEntry::Token { name, .. } = entry { Some(name) } else { None }).collect()
}

/// A terminal's patterns, each with the number of its tier.
type Patterns<'a> = Vec<(usize, &'a Located<Terminal>)>;

/// Lists the patterns of the `match` block by terminal. The block's `_` stands for all that occur only in rules.
fn patterns_by_terminal<'a>(
    grammar: &'a Grammar,
    uses: &'a [(Located<Terminal>, &str)],
) -> Vec<(&'a Terminal, Patterns<'a>)> {
    let (mut all, mut indices) = (Vec::<(_, Patterns)>::new(), HashMap::new());
    let mut tier_of_others = grammar.tiers.is_empty().then_some(0);
    for (tier, entry) in
        grammar.tiers.iter().enumerate().flat_map(|(tier, entries)| entries.iter().map(move |entry| (tier, entry)))
    {
        match entry {
            MatchEntry::Token { pattern, name } => {
                let index = *indices.entry(name).or_insert_with(|| {
                    all.push((name, Vec::new()));
                    all.len() - 1
                });
                all[index].1.push((tier, pattern));
            }
            MatchEntry::Others => tier_of_others = Some(tier),
            MatchEntry::Skip(_) => {}
        }
    }
    for (terminal, _) in uses
        .iter()
        .filter(|(terminal, _)| !indices.contains_key(&terminal.value) && !matches!(terminal.value, Terminal::Name(_)))
    {
        all.extend(tier_of_others.map(|tier| (&terminal.value, vec![(tier, terminal)])));
    }
    all
}

/// Warns where the meaning changes: in LALRPOP a regex wins over a literal of a later tier, but in a `.lr` file the
/// literal always wins.
fn warn_of_hidden_literals(grammar: &Grammar, terminals: &[(&Terminal, Patterns)], problems: &mut Problems) {
    let tokens: Patterns = terminals.iter().flat_map(|(_, patterns)| patterns).copied().collect();
    let skips = grammar.tiers.iter().enumerate().flat_map(|(tier, entries)| {
        entries
            .iter()
            .filter_map(move |entry| if let MatchEntry::Skip(pattern) = entry { Some((tier, pattern)) } else { None })
    });
    for (tier, regex) in skips.chain(tokens.iter().copied()).filter(|(tier, _)| tier + 1 < grammar.tiers.len()) {
        let Terminal::Regex(text) = &regex.value else { continue };
        // regex-lite knows no Unicode classes, but takes the ranges that they are printed as.
        let whole =
            regex_syntax::parse(text).ok().and_then(|parsed| regex_lite::Regex::new(&format!("^(?:{parsed})$")).ok());
        let Some(whole) = whole else { continue };
        for (_, literal) in tokens.iter().filter(|(later, _)| *later > tier) {
            if matches!(&literal.value, Terminal::Literal(text) if whole.is_match(text)) {
                let warning = Problem::warning("this literal now wins over a regex of a higher tier")
                    .label(literal.at, "LALRPOP never matches this")
                    .label(regex.at, "because this takes its text");
                problems.push(warning.help("to lex as before, remove the literal and the alternatives that have it"));
            }
        }
    }
}

/// Gives a terminal's spelling. A regex has no name in LALRPOP, so it is named after the `rule` that first uses it.
fn spelling(terminal: &Terminal, rule: &str, names: &mut Names) -> String {
    match terminal {
        Terminal::Name(name) if name == "error" => names.fresh(name),
        Terminal::Name(name) => names.keep(name),
        Terminal::Literal(text) => format!("{text:?}"),
        Terminal::Regex(_) => token_name(rule, names),
    }
}

/// `StringLiteral` gives `STRING_LITERAL`.
fn token_name(preferred: &str, names: &mut Names) -> String {
    let (mut name, mut after_lowercase) = (String::new(), false);
    for c in preferred.chars() {
        name.extend((after_lowercase && c.is_uppercase()).then_some('_'));
        name.extend(c.to_uppercase());
        after_lowercase = c.is_lowercase();
    }
    names.fresh(if name.contains(char::is_alphabetic) { &name } else { "TOKEN" })
}

fn pattern(pattern: &Located<Terminal>, problems: &mut Problems) -> String {
    let regex = match &pattern.value {
        Terminal::Regex(regex) => regex,
        Terminal::Name(text) | Terminal::Literal(text) => return format!("{text:?}"),
    };
    // LALRPOP's manual recommends skipping `\s*`. A pattern in lr1 must not match the empty text, so `*` becomes `+`.
    let regex = match &regex_syntax::ast::parse::Parser::new().parse(regex) {
        Ok(Ast::Repetition(all)) if all.op.kind == RepetitionKind::ZeroOrMore && regex.ends_with('*') => {
            format!("{}+", &regex[..regex.len() - 1])
        }
        _ => regex.clone(),
    };
    if regex_syntax::parse(&regex).is_ok_and(|parsed| parsed.properties().minimum_len() == Some(0)) {
        let warning =
            Problem::warning("this regex matches the empty text, which a token must not").label(pattern.at, "");
        problems.push(warning.help("in the imported grammar, make it take at least one character"));
    }
    let mut hashes = String::new();
    while regex.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{regex}\"{hashes}")
}
