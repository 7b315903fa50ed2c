//! Checks that real grammars parse alike once packed, and that their tables are smaller than Bison's.

use std::fs;

use super::{cells, distinct, recogniser, runs};
use crate::compile::pack::{Options, pack};
use crate::grammar::Method;
use crate::grammar::{EntryId, Optimize};
use crate::lr::methods::tests::corpus::{folder, read};
use crate::lr::table::testing::{random_input, table};

#[test]
fn tables_are_right_and_smaller_than_bisons() {
    let Some(folder) = folder() else { return };
    for line in fs::read_to_string(folder.join("bison.tsv")).unwrap().lines().skip(1) {
        let name = line.split('\t').next().unwrap();
        let bisons: usize = line.rsplit('\t').next().unwrap().parse().unwrap();
        let grammar = read(&folder.join(format!("{name}.y")));
        let table = table(&grammar, Method::Minimal);
        let rng = &mut fastrand::Rng::with_seed(1);
        let inputs: Vec<_> = (0..20).map(|len| random_input(&grammar, &table, EntryId(0), len, rng)).collect();
        for optimize in [None, Some(Optimize::Size)] {
            for (options, is_distinct) in [(distinct(&grammar), true), (recogniser(&grammar), false)] {
                let options = Options { optimize, ..options };
                let packed = pack(&grammar, &table, &options);
                let most = if optimize.is_some() { bisons } else { (bisons / 2).max(256 << 10) };
                assert!(packed.byte_len() <= most, "{name}: {} bytes with {optimize:?}", packed.byte_len());
                if is_distinct && optimize.is_some() {
                    cells::check(&grammar, &table, &packed, false);
                }
                for input in &inputs {
                    runs::check(&grammar, &table, &options, &packed, EntryId(0), input);
                }
            }
        }
    }
}
