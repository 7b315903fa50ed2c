use std::hint::black_box;

use anyhow::Result;

use super::*;
use crate::goals::Bound::AtMost;
use crate::race::Race;
use crate::table::{Table, figure};
use crate::{heap, inputs};

pub const WORKLOAD: Workload = Workload { name: "scale", about: "lr1 on ten times the input", is_slow: false, run };

const ONCE: &str = "lr1, once";
const TENFOLD: &str = "lr1, tenfold";

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    let (json, expr) = (inputs::json()?.text, inputs::expr()?.text);
    // Both sizes nest equally deep, and the actions allocate nothing: the heap is the parser's own.
    let json = [1, 10].map(|copies| format!("[0,{}]", vec![json.as_str(); copies].join(",")));
    let expr = [1, 10].map(|copies| expr.repeat(copies));

    let mut table = Table::new(["input", "ms once", "ms tenfold", "heap bytes once", "heap bytes tenfold"]);
    for (name, parse, texts) in [("json", with_lr1::json as fn(&str) -> _, json), ("expr", with_lr1::expr, expr)] {
        let mut race = Race::new(options);
        race.enter(ONCE, || parse(black_box(&texts[0])));
        race.enter(TENFOLD, || parse(black_box(&texts[1])));
        let times = race.run_quietly()?;
        let Some((once, tenfold)) = times.median(ONCE).zip(times.median(TENFOLD)) else { continue };
        let heap = texts.each_ref().map(|text| heap::measure(|| parse(text)).peak_bytes);

        table.row([name.into(), figure(once * 1e3), figure(tenfold * 1e3), heap[0].to_string(), heap[1].to_string()]);
        goals.must(&format!("scale: time for ten times the {name}"), tenfold / once, AtMost(11.0));
        goals.must(
            &format!("scale: more heap bytes for ten times the {name}"),
            (heap[1] - heap[0]) as f64,
            AtMost(0.0),
        );
    }
    table.print();
    Ok(())
}
