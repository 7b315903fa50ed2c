//! Taking keywords out of the automaton, into a perfect hash.
//!
//! A literal whose text a regex matches anyway changes no token's length, only its terminal. So
//! the lexer can look it up after that regex, the *host*, has matched.

use std::collections::{BTreeMap, HashMap, HashSet};

use lr1_rt::internals::Keywords;

use super::alphabet::Alphabet;
use super::dfa::{Dfa, StateId};
use super::outcomes::Outcomes;
use super::priority::Priority;
use crate::base::collections::{Id, IdVec};
use crate::compile::cells::CellBuf;
use crate::grammar::lexicon::{LexemeId, Lexicon};

/// Fewer keywords cost less as states than the look-up does.
const MIN_KEYWORDS: usize = 4;
/// Up to this many keywords get a table sparse enough to need no displacements.
const MAX_UNDISPLACED: usize = 40;
/// The multipliers tried for one size of table.
const SEEDS_PER_SIZE: usize = 2000;

/// The keywords of one host.
pub(super) struct Hosted {
    pub(super) host: LexemeId,
    pub(super) keywords: Vec<LexemeId>,
    ignore_case: bool,
    /// For each start that has the host, which of the keywords it takes.
    active: Vec<Option<Vec<bool>>>,
}

impl Hosted {
    /// Finds the host with the most keywords, and removes them from `starts`. `regexes` is the
    /// automaton of the same starts without their literals.
    pub(super) fn take(
        lexicon: &Lexicon,
        priority: &Priority<'_>,
        alphabet: &Alphabet,
        regexes: &Dfa<Vec<LexemeId>>,
        starts: &mut [Vec<LexemeId>],
    ) -> Option<Self> {
        let candidates = candidates(lexicon, alphabet);
        let can_host = can_host(lexicon, priority);
        let mut hosts: HashMap<StateId, IdVec<LexemeId, Option<LexemeId>>> = HashMap::new();
        let mut groups: BTreeMap<(LexemeId, bool), Vec<LexemeId>> = BTreeMap::new();
        for &start in &regexes.starts {
            hosts.entry(start).or_insert_with(|| {
                let hosts = candidates.enumerate().map(|(id, classes)| {
                    let host = host(regexes, start, classes.as_ref()?)?;
                    (can_host[host] && priority.beats(id, host)).then(|| {
                        groups.entry((host, lexicon.lexemes[id].pattern.ignore_case)).or_default().push(id);
                        host
                    })
                });
                hosts.collect()
            });
        }
        let mut is_used: IdVec<LexemeId, bool> = vec![false; candidates.len()].into();
        for (lexemes, start) in starts.iter().zip(&regexes.starts) {
            let hosts = &hosts[start];
            for &id in lexemes {
                is_used[id] |= hosts[id].is_some();
            }
        }
        for keywords in groups.values_mut() {
            keywords.retain(|&id| is_used[id]);
            keywords.sort();
            keywords.dedup();
        }
        let ((host, ignore_case), keywords) = groups.into_iter().max_by_key(|(_, keywords)| keywords.len())?;
        if keywords.len() < MIN_KEYWORDS {
            return None;
        }
        let mut numbers: IdVec<LexemeId, Option<usize>> = vec![None; candidates.len()].into();
        for (number, &id) in keywords.iter().enumerate() {
            numbers[id] = Some(number);
        }
        let active = starts.iter_mut().zip(&regexes.starts).map(|(lexemes, start)| {
            let (hosts, mut active) = (&hosts[start], vec![false; keywords.len()]);
            lexemes.retain(|&id| {
                let number = numbers[id].filter(|_| hosts[id] == Some(host));
                number.inspect(|&number| active[number] = true).is_none()
            });
            lexemes.contains(&host).then_some(active)
        });
        let active = active.collect::<Vec<_>>();
        Some(Self { host, keywords, ignore_case, active })
    }

    /// Whether `text` is one of the keywords.
    pub(super) fn has(&self, lexicon: &Lexicon, text: &[u8]) -> bool {
        let mut keywords = self.keywords.iter().map(|&id| lexicon.lexemes[id].pattern.text.as_bytes());
        keywords.any(|keyword| keyword == text || (self.ignore_case && keyword.eq_ignore_ascii_case(text)))
    }

    pub(super) fn hash(self, lexicon: &Lexicon, outcomes: &mut Outcomes<'_>) -> KeywordTable {
        let keys: Vec<_> =
            self.keywords.iter().map(|&id| key(&lexicon.lexemes[id].pattern.text, self.ignore_case)).collect();
        let hash = PerfectHash::new(&keys);
        let size = 1 << hash.slot_bits;
        let (mut slot_keys, mut slot_outcomes) = (vec![0; 16 * size], vec![0; size]);
        for ((&id, key), &slot) in self.keywords.iter().zip(keys).zip(&hash.slots) {
            slot_keys[16 * slot..][..16].copy_from_slice(&key.to_le_bytes());
            slot_outcomes[slot] = outcomes.of(&[id, self.host]);
        }
        let mut active = Vec::new();
        if self.active.iter().flatten().flatten().any(|&is_active| !is_active) {
            active.resize((self.active.len() * size).div_ceil(8), 0);
            for (start, taken) in self.active.iter().enumerate() {
                for (&slot, &is_active) in hash.slots.iter().zip(taken.iter().flatten()) {
                    let bit = start * size + slot;
                    active[bit / 8] |= u8::from(is_active) << (bit % 8);
                }
            }
        }
        KeywordTable {
            host: outcomes.of(&[self.host]),
            ignore_case: self.ignore_case,
            seed: hash.seed,
            bucket_bits: hash.bucket_bits,
            slot_bits: hash.slot_bits,
            displacements: CellBuf::new(&hash.displacements),
            keys: slot_keys,
            outcomes: CellBuf::new(&slot_outcomes),
            active,
        }
    }
}

/// An owned [`Keywords`].
#[derive(Clone)]
pub(super) struct KeywordTable {
    pub(super) host: u32,
    pub(super) ignore_case: bool,
    pub(super) seed: u64,
    pub(super) bucket_bits: u32,
    pub(super) slot_bits: u32,
    pub(super) displacements: CellBuf,
    pub(super) keys: Vec<u8>,
    pub(super) outcomes: CellBuf,
    pub(super) active: Vec<u8>,
}

fn key(text: &str, ignore_case: bool) -> u128 {
    let mut bytes = [0; 16];
    bytes[..text.len()].copy_from_slice(text.as_bytes());
    Keywords::key(bytes, text.len(), ignore_case)
}

/// For each literal that could be a keyword, the classes of its units in both cases. It shares no
/// text with another literal, and no multiplier could tell two keys apart that fold to the same word.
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
            text.bytes().map(|byte| cases(byte).map(|byte| alphabet.class(byte.into()))).collect::<Vec<_>>()
        })
    });
    candidates.collect()
}

/// A host is an ordinary token with one pattern, so its terminal says that it has matched.
fn can_host(lexicon: &Lexicon, priority: &Priority<'_>) -> IdVec<LexemeId, bool> {
    let mut patterns: HashMap<usize, usize> = HashMap::new();
    for terminal in lexicon.lexemes.iter().filter_map(|lexeme| lexeme.terminal) {
        *patterns.entry(terminal.index()).or_default() += 1;
    }
    let can_host = lexicon.lexemes.enumerate().map(|(id, lexeme)| {
        lexeme.terminal.is_some_and(|terminal| patterns[&terminal.index()] == 1)
            && (lexeme.mode_change, lexeme.finisher, priority.is_contextual(id)) == (None, None, false)
    });
    can_host.collect()
}

/// The one regex that matches the text in every case. It must go on in a loop from there, so that
/// its keywords cannot take all its texts.
fn host(regexes: &Dfa<Vec<LexemeId>>, start: StateId, classes: &[[usize; 2]]) -> Option<LexemeId> {
    let end = classes.iter().try_fold(start, |state, &[small, capital]| {
        let row = regexes.row(state);
        (row[small] == row[capital]).then_some(row[small])
    })?;
    let [host] = regexes.matches[end][..] else { return None };
    regexes.row(end).contains(&end).then_some(host)
}

/// Hash and displace (Pagh, 1999): each bucket, the largest first, is moved to where its slots are free.
struct PerfectHash {
    seed: u64,
    bucket_bits: u32,
    slot_bits: u32,
    displacements: Vec<u32>,
    /// The slot of each key.
    slots: Vec<usize>,
}

impl PerfectHash {
    fn new(keys: &[u128]) -> Self {
        let bits = |count: usize| count.next_power_of_two().ilog2();
        let bucket_bits = if keys.len() <= MAX_UNDISPLACED { 0 } else { bits(keys.len()) - 1 };
        let (mut slot_bits, mut seed) = (bits(keys.len() + keys.len() / 8), 1u64);
        loop {
            for _ in 0..SEEDS_PER_SIZE {
                seed = (seed ^ seed >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
                if let Some(hash) = Self::with(keys, seed, bucket_bits, slot_bits) {
                    return hash;
                }
            }
            slot_bits += 1;
        }
    }

    fn with(keys: &[u128], seed: u64, bucket_bits: u32, slot_bits: u32) -> Option<Self> {
        let size = 1 << slot_bits;
        let (mut buckets, mut slots) = (vec![Vec::new(); 1 << bucket_bits], Vec::new());
        for (number, &key) in keys.iter().enumerate() {
            let (bucket, slot) = Keywords::hash(key, seed, bucket_bits, slot_bits);
            if buckets[bucket].iter().any(|&other| slots[other] == slot) {
                return None;
            }
            buckets[bucket].push(number);
            slots.push(slot);
        }
        let mut order: Vec<usize> = (0..buckets.len()).collect();
        order.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
        let (mut is_taken, mut displacements) = (vec![false; size], vec![0; buckets.len()]);
        for bucket in order {
            let fits = |shift: &usize| buckets[bucket].iter().all(|&key| !is_taken[(slots[key] + shift) % size]);
            let shift = (0..size).find(fits)?;
            displacements[bucket] = shift as u32;
            for &key in &buckets[bucket] {
                slots[key] = (slots[key] + shift) % size;
                is_taken[slots[key]] = true;
            }
        }
        Some(Self { seed, bucket_bits, slot_bits, displacements, slots })
    }
}
