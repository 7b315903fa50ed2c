use std::hint::black_box;

use anyhow::Result;
use with_lr1_trees::{lua as plain_lua, typed_json, typed_lua};
use with_tree_sitter::Language;

use super::*;
use crate::goals::Bound::{AtLeast, AtMost};
use crate::race::{LR1, Race, Unit};
use crate::table::figure;
use crate::{heap, inputs};

pub const WORKLOAD: Workload =
    Workload { name: "trees", about: "build and drop a lossless tree that can be reparsed", is_slow: false, run };

const PLAIN: &str = "lr1, with a plain tree and no checkpoints";

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    let (small, large) = (lua::joined(1_000_000)?, lua::joined(10_000_000)?);
    // tree-sitter-json takes no plus sign in an exponent.
    let json = inputs::json()?.text.replace("e+", "e-").replace("E+", "E-");
    for (name, text) in [("1 MB of Lua", &small), ("10 MB of Lua", &large), ("4 MB of JSON", &json)] {
        println!("{name}.\n");
        let (mut race, is_json) = (Race::new(options), name.ends_with("JSON"));
        let is_correct = |errors: usize| (errors == 0).then_some(0);
        if is_json {
            race.enter(LR1, || is_correct(typed_json::tree_value(black_box(text)).errors().len()));
        } else {
            race.enter(LR1, || is_correct(typed_lua::tree_block(black_box(text)).errors().len()));
            race.enter(PLAIN, || is_correct(plain_lua::tree_chunk(black_box(text)).errors().len()));
        }
        let mut language = if is_json { Language::json() } else { Language::lua() };
        race.enter(TREE_SITTER, move || language.parse(black_box(text)).is_correct().then_some(0));
        let lead = race.run(Unit::Bytes(text.len()), None)?.lead_over(&[TREE_SITTER]);
        goals.must(&format!("trees: speed over tree-sitter, {name}"), lead, AtLeast(10.0));
        goals.aim(&format!("trees: speed over tree-sitter, {name}"), lead, AtLeast(20.0));
    }

    let usages = [heap::measure(|| typed_lua::tree_block(&small)), heap::measure(|| plain_lua::tree_chunk(&small))];
    let per_byte = |bytes: isize| bytes as f64 / small.len() as f64;
    for (name, usage) in ["typed", "plain"].into_iter().zip(usages) {
        let [kept, peak] = [usage.live_bytes, usage.peak_bytes].map(|bytes| figure(per_byte(bytes)));
        println!("For each byte of Lua, the {name} tree takes {kept} bytes, and {peak} while it is built.\n");
    }
    goals.must("trees: bytes for each byte of Lua", per_byte(usages[0].live_bytes), AtMost(5.0));
    goals.aim("trees: bytes for each byte of Lua", per_byte(usages[0].live_bytes), AtMost(3.0));
    Ok(())
}
