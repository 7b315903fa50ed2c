//! Takes keywords out of the automaton, so that the lexer looks them up in a hash table instead.
//!
//! A literal whose text a regex matches anyway changes no token's length, only its terminal. So the lexer can let that
//! regex, the *host*, match, and then look the text up. With `"if"`, `"in"` and `NAME = r"[a-z]+"`, the automaton has
//! only the states of `NAME`. It matches `if`, which the table turns into the keyword, and `iffy`, which stays a
//! `NAME`.
//!
//! Only one host is chosen. Any literal that does not qualify stays in the automaton.

use std::collections::{BTreeMap, HashMap, HashSet};

use lr1_rt::internals::Keywords;

use super::alphabet::Alphabet;
use super::dfa::{Dfa, StateId};
use super::priority::Priority;
use crate::base::collections::{IdVec, distinct};
use crate::grammar::TerminalId;
use crate::grammar::lexicon::{LexemeId, Lexicon};

/// With fewer keywords than this, states for them cost less than the lookup does.
const MIN_KEYWORDS: usize = 4;

/// The keywords of one host.
pub(super) struct KeywordSet {
    pub(super) host: LexemeId,
    pub(super) keywords: Vec<LexemeId>,
    pub(super) ignore_case: bool,
    /// For each start, whether each keyword is a token there. It is `None` for a start that lacks the host.
    pub(super) active: Vec<Option<Vec<bool>>>,
}

impl KeywordSet {
    /// Finds the host with the most keywords, and removes them from `starts`. `regexes` is the
    /// automaton of the same starts without their literals.
    pub(super) fn extract(
        lexicon: &Lexicon,
        priority: &Priority<'_>,
        alphabet: &Alphabet,
        regexes: &Dfa<Vec<LexemeId>>,
        starts: &mut [Vec<LexemeId>],
    ) -> Option<Self> {
        let hosts = find_hosts(lexicon, priority, alphabet, regexes);
        let (Group { host, ignore_case }, keywords) = largest_group(lexicon, &hosts, &regexes.starts, starts)?;
        if keywords.len() < MIN_KEYWORDS {
            return None;
        }
        let mut numbers: IdVec<LexemeId, Option<usize>> = vec![None; lexicon.lexemes.len()].into();
        for (number, &id) in keywords.iter().enumerate() {
            numbers[id] = Some(number);
        }
        let active = starts.iter_mut().zip(&regexes.starts).map(|(lexemes, start)| {
            let (hosts, mut active) = (&hosts[start], vec![false; keywords.len()]);
            lexemes.retain(|&id| {
                let number = numbers[id].filter(|_| hosts[id] == Some(host));
                if let Some(number) = number {
                    active[number] = true;
                }
                number.is_none()
            });
            lexemes.contains(&host).then_some(active)
        });
        let active = active.collect();
        Some(Self { host, keywords, ignore_case, active })
    }

    /// Whether `text` is one of the keywords.
    pub(super) fn has(&self, lexicon: &Lexicon, text: &[u8]) -> bool {
        let mut keywords = self.keywords.iter().map(|&id| lexicon.lexemes[id].pattern.text.as_bytes());
        keywords.any(|keyword| keyword == text || (self.ignore_case && keyword.eq_ignore_ascii_case(text)))
    }
}

/// The key under which the runtime looks `text` up.
pub(super) fn key(text: &str, ignore_case: bool) -> u128 {
    let mut bytes = [0; 16];
    bytes[..text.len()].copy_from_slice(text.as_bytes());
    Keywords::key(bytes, text.len(), ignore_case)
}

/// For each start state of the regexes' automaton, the host that each literal would have there.
type Hosts = BTreeMap<StateId, IdVec<LexemeId, Option<LexemeId>>>;

fn find_hosts(lexicon: &Lexicon, priority: &Priority<'_>, alphabet: &Alphabet, regexes: &Dfa<Vec<LexemeId>>) -> Hosts {
    let (candidates, can_host) = (candidates(lexicon, alphabet), can_host(lexicon, priority));
    let mut hosts = Hosts::new();
    for &start in &regexes.starts {
        let host_of = |(id, classes): (LexemeId, &Option<Vec<_>>)| {
            host(regexes, start, classes.as_ref()?).filter(|&host| can_host[host] && priority.beats(id, host))
        };
        hosts.entry(start).or_insert_with(|| candidates.enumerate().map(host_of).collect());
    }
    hosts
}

/// What the keywords of one hash table must have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Group {
    host: LexemeId,
    ignore_case: bool,
}

/// The group with the most keywords. A literal counts only if it has a host in some start that contains it.
fn largest_group(
    lexicon: &Lexicon,
    hosts: &Hosts,
    start_states: &[StateId],
    starts: &[Vec<LexemeId>],
) -> Option<(Group, Vec<LexemeId>)> {
    let mut is_used: IdVec<LexemeId, bool> = vec![false; lexicon.lexemes.len()].into();
    for (lexemes, start) in starts.iter().zip(start_states) {
        let hosts = &hosts[start];
        for &id in lexemes {
            is_used[id] |= hosts[id].is_some();
        }
    }
    let mut groups: BTreeMap<Group, Vec<LexemeId>> = BTreeMap::new();
    for (id, &host) in hosts.values().flat_map(IdVec::enumerate) {
        if let Some(host) = host
            && is_used[id]
        {
            groups.entry(Group { host, ignore_case: lexicon.lexemes[id].pattern.ignore_case }).or_default().push(id);
        }
    }
    let groups = groups.into_iter().map(|(group, keywords)| (group, distinct(keywords.into_iter())));
    groups.max_by_key(|(_, keywords)| keywords.len())
}

/// For each literal that could be a keyword, the classes of its characters in lower and in upper case.
///
/// Such a literal is short and ASCII, and differs from every other literal by more than case. Its key must also fold
/// to a word of its own, because no seed of the hash could separate two keys that fold alike.
fn candidates(lexicon: &Lexicon, alphabet: &Alphabet) -> IdVec<LexemeId, Option<Vec<[usize; 2]>>> {
    let folded = |text: &str| text.chars().map(|c| super::pattern::cases(c)[0]).collect::<String>();
    let mut counts: HashMap<String, usize> = HashMap::new();
    for lexeme in lexicon.lexemes.iter().filter(|lexeme| !lexeme.pattern.is_regex) {
        *counts.entry(folded(&lexeme.pattern.text)).or_default() += 1;
    }
    let mut words = HashSet::new();
    let candidates = lexicon.lexemes.iter().map(|lexeme| {
        let (text, ignore_case) = (&lexeme.pattern.text, lexeme.pattern.ignore_case);
        let fits = !lexeme.pattern.is_regex && text.len() <= Keywords::MAX_LEN && text.is_ascii();
        (fits && counts[&folded(text)] == 1 && words.insert(Keywords::fold(key(text, ignore_case)))).then(|| {
            let cases =
                |byte: u8| if ignore_case { [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()] } else { [byte; 2] };
            text.bytes().map(|byte| cases(byte).map(|byte| alphabet.class(byte.into()))).collect()
        })
    });
    candidates.collect()
}

/// Whether each lexeme may be a host. A host must be an ordinary token with one pattern, so that its terminal alone
/// tells the runtime that it has matched.
fn can_host(lexicon: &Lexicon, priority: &Priority<'_>) -> IdVec<LexemeId, bool> {
    let mut patterns: HashMap<TerminalId, usize> = HashMap::new();
    for terminal in lexicon.lexemes.iter().filter_map(|lexeme| lexeme.terminal) {
        *patterns.entry(terminal).or_default() += 1;
    }
    let can_host = lexicon.lexemes.enumerate().map(|(id, lexeme)| {
        lexeme.terminal.is_some_and(|terminal| patterns[&terminal] == 1)
            && (lexeme.mode_change, lexeme.finisher, priority.is_contextual(id)) == (None, None, false)
            && !lexeme.is_conditional()
    });
    can_host.collect()
}

/// The one regex that matches a literal, however its letters are cased. That regex must be able to go on in a loop,
/// so that it is sure to have texts that are not keywords.
fn host(regexes: &Dfa<Vec<LexemeId>>, start: StateId, classes: &[[usize; 2]]) -> Option<LexemeId> {
    let end = classes.iter().try_fold(start, |state, &[small, capital]| {
        let row = regexes.row(state);
        (row[small] == row[capital]).then_some(row[small])
    })?;
    let [host] = regexes.matches[end][..] else { return None };
    regexes.row(end).contains(&end).then_some(host)
}
