//! Lays out the keywords' hash table. `lr1-rt/src/tables/keywords.rs` documents its format.

use lr1_rt::internals::Keywords;

use super::keywords::{KeywordSet, key};
use super::outcomes::Outcomes;
use super::perfect_hash::PerfectHash;
use crate::compile::cells::CellBuf;
use crate::grammar::lexicon::Lexicon;

/// An owned [`Keywords`].
#[derive(Clone)]
pub(super) struct KeywordTable {
    host: u32,
    ignore_case: bool,
    seed: u64,
    bucket_bits: u32,
    slot_bits: u32,
    displacements: CellBuf,
    keys: Vec<u8>,
    outcomes: CellBuf,
    active: Vec<u8>,
}

impl KeywordTable {
    pub(super) fn new(set: &KeywordSet, lexicon: &Lexicon, outcomes: &mut Outcomes<'_>) -> Self {
        let keys: Vec<_> =
            set.keywords.iter().map(|&id| key(&lexicon.lexemes[id].pattern.text, set.ignore_case)).collect();
        let hash = PerfectHash::new(&keys);
        let size = 1 << hash.slot_bits;
        let (mut slot_keys, mut slot_outcomes) = (vec![0; 16 * size], vec![0; size]);
        for ((&id, key), &slot) in set.keywords.iter().zip(keys).zip(&hash.slots) {
            slot_keys[16 * slot..][..16].copy_from_slice(&key.to_le_bytes());
            slot_outcomes[slot] = outcomes.of(&[id, set.host]);
        }
        let mut active = Vec::new();
        if set.active.iter().flatten().flatten().any(|&is_active| !is_active) {
            active.resize((set.active.len() * size).div_ceil(8), 0);
            for (start, flags) in set.active.iter().enumerate() {
                for (&slot, &is_active) in hash.slots.iter().zip(flags.iter().flatten()) {
                    let bit = start * size + slot;
                    active[bit / 8] |= u8::from(is_active) << (bit % 8);
                }
            }
        }
        Self {
            host: outcomes.of(&[set.host]),
            ignore_case: set.ignore_case,
            seed: hash.seed,
            bucket_bits: hash.bucket_bits,
            slot_bits: hash.slot_bits,
            displacements: CellBuf::new(&hash.displacements),
            keys: slot_keys,
            outcomes: CellBuf::new(&slot_outcomes),
            active,
        }
    }

    pub(super) fn view(&self) -> Keywords<'_> {
        Keywords {
            host: self.host,
            ignore_case: self.ignore_case,
            seed: self.seed,
            bucket_bits: self.bucket_bits,
            slot_bits: self.slot_bits,
            displacements: self.displacements.view(),
            keys: &self.keys,
            outcomes: self.outcomes.view(),
            active: &self.active,
        }
    }
}
