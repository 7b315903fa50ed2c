use std::hint::black_box;

use anyhow::Result;

use super::*;
use crate::goals::Bound::{AtLeast, AtMost};
use crate::heap;
use crate::race::{LR1, Race, Unit};
use crate::table::Table;

pub const WORKLOAD: Workload =
    Workload { name: "startup", about: "20 bytes of JSON, the parser's set-up included", is_slow: false, run };

const INPUT: &str = r#"{"id":7,"tags":[42]}"#;
const VALUES: u64 = 4;

type Parse = fn(&str) -> Option<u64>;

const PARSERS: [(&str, Parse); 4] = [
    (LR1, with_lr1::json),
    (LALRPOP_OWN, |input| with_lalrpop::json_own_lexer()(input)),
    (LALRPOP_ASCENT, with_lalrpop::json_ascent),
    (GRMTOOLS, |input| with_grmtools::json()(input)),
];

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    let mut race = Race::new(options);
    for (name, parse) in PARSERS {
        race.enter(name, move || parse(black_box(INPUT)));
    }
    let times = race.run(Unit::Nanoseconds, Some(VALUES))?;
    goals.must("startup: speed over LALRPOP with its own lexer", times.lead_over(&[LALRPOP_OWN]), AtLeast(200.0));
    goals.must("startup: speed over LALRPOP's recursive ascent", times.lead_over(&[LALRPOP_ASCENT]), AtLeast(1.0));
    goals.aim("startup: speed over LALRPOP's recursive ascent", times.lead_over(&[LALRPOP_ASCENT]), AtLeast(1.5));

    let mut table = Table::new(["parser", "allocations", "peak heap bytes"]);
    for (name, parse) in PARSERS {
        let usage = heap::measure(|| parse(black_box(INPUT)));
        table.row([name.into(), usage.allocations.to_string(), usage.peak_bytes.to_string()]);
        if name == LR1 {
            goals.must("startup: allocations", usage.allocations as f64, AtMost(0.0));
        }
    }
    table.print();
    Ok(())
}
