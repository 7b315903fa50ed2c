use std::hint::black_box;

use actions::Value;
use anyhow::Result;

use super::*;
use crate::goals::Bound::AtLeast;
use crate::inputs;
use crate::race::{LR1, Race, Unit};

pub const WORKLOAD: Workload =
    Workload { name: "tree", about: "build a JSON value that owns its text, and drop it", is_slow: false, run };

const SERDE: &str = "serde_json Value (hand-written)";

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    let input = inputs::json()?;
    let text = || black_box(input.text.as_str());
    let of_value = |value: &Value| Some(checksum(value));

    let mut race = Race::new(options);
    race.enter_with(LR1, || with_lr1::tree(text()), of_value);
    race.enter_with(LALRPOP_TABLES, || with_lalrpop::tree_tables(text()), of_value);
    race.enter_with(LALRPOP_ASCENT, || with_lalrpop::tree_ascent(text()), of_value);
    race.enter_with(LALRPOP_BARE, || with_lalrpop::tree_ascent_bare(text()), of_value);
    race.enter_with(SERDE, || by_hand::json_tree(text()), |value| of_value(&from_serde(value)));
    let times = race.run(Unit::Bytes(input.text.len()), None)?;

    let lead = times.lead_over(&[LALRPOP_TABLES, LALRPOP_ASCENT]);
    goals.must("tree: speed over the faster LALRPOP + logos", lead, AtLeast(1.25));
    goals.aim("tree: speed over LALRPOP with no locations", times.lead_over(&[LALRPOP_BARE]), AtLeast(1.25));
    goals.aim("tree: speed over serde_json", times.lead_over(&[SERDE]), AtLeast(1.0));
    Ok(())
}

fn from_serde(value: &serde_json::Value) -> Value {
    use serde_json::Value as Serde;
    match value {
        Serde::Null => Value::Null,
        Serde::Bool(truth) => Value::Bool(*truth),
        Serde::Number(number) => Value::Number(number.as_f64().unwrap_or(f64::NAN)),
        Serde::String(text) => Value::String(text.clone()),
        Serde::Array(items) => Value::Array(items.iter().map(from_serde).collect()),
        Serde::Object(map) => Value::Object(map.iter().map(|(key, value)| (key.clone(), from_serde(value))).collect()),
    }
}

/// Blind to the order of members and to a number's last bits, as serde_json sorts the one and rounds the other.
fn checksum(value: &Value) -> u64 {
    let mix = |hash: u64, part: u64| (hash.rotate_left(5) ^ part).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let of_text = |text: &str| text.bytes().map(u64::from).fold(3, mix);
    match value {
        Value::Null => 0,
        Value::Bool(truth) => 1 + u64::from(*truth),
        Value::Number(number) => u64::from((*number as f32).to_bits()),
        Value::String(text) => of_text(text),
        Value::Array(items) => items.iter().map(checksum).fold(4, mix),
        Value::Object(members) => {
            members.iter().map(|(key, value)| mix(of_text(key), checksum(value))).fold(5, u64::wrapping_add)
        }
    }
}
