//! How errors say what was expected: a phrase for each terminal and group, and for each state which to use.
//!
//! A terminal is judged by the kernel item through which a state shifts it. [`groups`] finds the terminals that are
//! named together, and [`english`] makes words of the grammar's names.

pub(super) mod english;
mod groups;

use std::collections::{BTreeMap, HashMap};

use lr1_rt::internals as rt;

use self::groups::Groups;
use super::cells::CellBuf;
use super::pack::Packed;
use crate::base::collections::IdVec;
use crate::front::expand::Expanded;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::Automaton;
use crate::lr::items::Item;

/// How likely it is that a terminal is the one that was left out, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Rank {
    /// What has to follow a keyword or a sign, as a value does `=`.
    Content,
    /// It finishes a construct soonest, as `)` and `;` do.
    Finishing,
    /// Another way to go on with a construct that is not finished.
    Required,
    /// A separator, or a part that can be left out.
    Optional,
    Operator,
    /// It is left out of the message, unless nothing else is expected.
    Suffix = rt::Phrases::LAST_RANK as isize + 1,
}

/// The line of a terminal's phrase, and its rank. The line [`OWN_LINE`] is that of the terminal itself.
type Hint = (u32, Rank);

const OWN_LINE: u32 = TerminalId::INVALID.0;

/// An owned [`rt::Phrases`].
pub(crate) struct Phrases {
    pub(crate) texts: String,
    pub(crate) hints_of: CellBuf,
    pub(crate) hints: CellBuf,
    pub(crate) messages: Vec<(rt::Terminal, bool, String)>,
}

impl Phrases {
    pub(super) fn new(expanded: &Expanded, analysis: &Analysis, automaton: &Automaton, parser: &Packed) -> Self {
        let grammar = &expanded.grammar;
        let mut builder = Builder {
            grammar,
            analysis,
            groups: Groups::new(grammar, analysis),
            lines: terminal_phrases(expanded),
            group_lines: HashMap::new(),
            rule_lines: vec![None; grammar.nonterminals.len()].into(),
        };
        let (mut hints_of, mut hints, mut starts) = (Vec::new(), Vec::new(), HashMap::new());
        for states in parser.merged_states() {
            let kernels: Vec<_> =
                states.iter().map(|&state| &automaton.kernels[automaton.states[state].kernel][..]).collect();
            hints_of.push(*starts.entry(builder.hints(&kernels)).or_insert_with_key(|list| {
                hints.extend_from_slice(list);
                (hints.len() - list.len()) as u32
            }));
        }
        let texts = builder.lines.iter().map(|line| line.replace('\n', " ") + "\n").collect();
        Self { texts, hints_of: CellBuf::new(&hints_of), hints: CellBuf::new(&hints), messages: Vec::new() }
    }
}

/// The phrase of each terminal, or nothing where that is its name.
fn terminal_phrases(Expanded { grammar, lexicon, .. }: &Expanded) -> Vec<String> {
    let mut has_regex = grammar.terminal_set();
    for lexeme in lexicon.iter().flat_map(|lexicon| lexicon.lexemes.iter()).filter(|lexeme| lexeme.pattern.is_regex) {
        lexeme.terminal.into_iter().for_each(|id| _ = has_regex.insert(id));
    }
    let mut phrases = vec![String::new(); grammar.terminals.len()];
    for id in grammar.input_terminals() {
        let terminal = &grammar.terminals[id];
        let phrase = terminal.literal.as_deref().map(english::of_literal);
        let phrase = phrase.or_else(|| english::of_token(&terminal.name, has_regex.contains(id)));
        phrases[id.0 as usize] = phrase.filter(|phrase| *phrase != terminal.name).unwrap_or_default();
    }
    phrases
}

struct Builder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    groups: Groups<'a>,
    lines: Vec<String>,
    group_lines: HashMap<String, u32>,
    /// The line for the terminals that start each nonterminal, once it is known. It may be [`OWN_LINE`].
    rule_lines: IdVec<NonterminalId, Option<u32>>,
}

impl Builder<'_> {
    fn group_line(&mut self, phrase: String) -> u32 {
        *self.group_lines.entry(phrase).or_insert_with_key(|phrase| {
            self.lines.push(phrase.clone());
            self.lines.len() as u32 - 1
        })
    }

    fn rule_line(&mut self, id: NonterminalId) -> u32 {
        let line =
            self.rule_lines[id].unwrap_or_else(|| self.groups.phrase(id).map_or(OWN_LINE, |it| self.group_line(it)));
        *self.rule_lines[id].insert(line)
    }

    /// The hints of a state that stands for these kernels, in the runtime's encoding.
    fn hints(&mut self, kernels: &[&[Item]]) -> Vec<u32> {
        let (mut listed, mut rules) = (BTreeMap::<TerminalId, Hint>::new(), Vec::new());
        for kernel in kernels {
            for (item, next, rank) in self.ranked(kernel) {
                let terminals = match next {
                    Symbol::Terminal(id) => vec![id],
                    Symbol::Nonterminal(id) => {
                        let is_operator = item.dot == 1 && self.groups.has_operators(item.production);
                        if !is_operator && self.groups.sizes[id] > 3 {
                            rules.push((id, rank));
                            continue;
                        }
                        self.analysis.first[id].iter().collect()
                    }
                };
                for terminal in terminals {
                    let hint = match self.groups.is_operator(item.production, item.dot, terminal) {
                        _ if rank == Rank::Suffix => (OWN_LINE, rank),
                        true if self.groups.has_many_operators => {
                            (self.group_line("an operator".to_owned()), Rank::Operator)
                        }
                        true => (OWN_LINE, Rank::Operator),
                        false => (OWN_LINE, rank),
                    };
                    let known = listed.entry(terminal).or_insert(hint);
                    *known = if hint.1 < known.1 { hint } else { *known };
                }
            }
        }
        // The largest rule stands for all that is not listed. Of any other, one terminal is enough to have it named.
        rules.sort_by_key(|&(id, rank)| (std::cmp::Reverse(self.groups.sizes[id]), rank));
        rules.dedup_by_key(|rule| rule.0);
        let default = match rules[..] {
            [(largest, rank), ref others @ ..] => {
                for &(id, rank) in others.iter().take(3) {
                    let (first, covered) = (&self.analysis.first[id], &self.analysis.first[largest]);
                    if let Some(own) = first.iter().find(|&it| !covered.contains(it) && !listed.contains_key(&it)) {
                        listed.insert(own, (self.rule_line(id), rank));
                    }
                }
                (self.rule_line(largest), rank)
            }
            [] => listed.values().copied().max_by_key(|hint| hint.1).unwrap_or((OWN_LINE, Rank::Required)),
        };
        let hints = listed.into_iter().filter(|&(_, hint)| hint != default).chain([(TerminalId::INVALID, default)]);
        hints.flat_map(|(terminal, (line, rank))| [terminal.0, line, rank as u32]).collect()
    }

    /// Each item of a kernel that is not complete, with its next symbol and the rank of that.
    fn ranked(&self, kernel: &[Item]) -> Vec<(Item, Symbol, Rank)> {
        let grammar = self.grammar;
        let left = |item: &Item| grammar.productions[item.production].rhs.len() - item.dot as usize;
        let is_recursive = |item: &Item| {
            let production = &grammar.productions[item.production];
            item.dot == 1 && production.rhs[0] == Symbol::Nonterminal(production.lhs)
        };
        let soonest = kernel.iter().filter(|item| !is_recursive(item)).map(left).min();
        let rank = |item: &Item, next: Symbol| {
            let before = grammar.productions[item.production].rhs[..item.dot as usize].last();
            let is_literal =
                |symbol: Symbol| symbol.terminal().is_some_and(|id| grammar.terminals[id].literal.is_some());
            if soonest == Some(0) || is_recursive(item) {
                if self.groups.starts_suffix(item.production, item.dot) { Rank::Suffix } else { Rank::Optional }
            } else if !is_literal(next) && before.is_none_or(|&before| is_literal(before)) {
                Rank::Content
            } else if soonest == Some(left(item)) && next.terminal().is_some() {
                Rank::Finishing
            } else {
                Rank::Required
            }
        };
        kernel.iter().filter_map(|item| item.next(grammar).map(|next| (*item, next, rank(item, next)))).collect()
    }
}
