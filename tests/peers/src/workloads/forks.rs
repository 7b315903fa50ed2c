use std::hint::black_box;

use anyhow::{Result, anyhow};
use fastrand::Rng;

use super::*;
use crate::goals::Bound::{AtLeast, AtMost};
use crate::goals::Goals;
use crate::race::{LR1, Options, Race, Unit};
use crate::table::{Table, figure};
use crate::{heap, inputs};

pub const WORKLOAD: Workload =
    Workload { name: "forks", about: "lists beside patterns, which one token cannot tell apart", is_slow: false, run };

const DETERMINISTIC: &str = "lr1, without the rules for patterns";
const GLR_FLEX: &str = "Bison's GLR + flex";
const GLR_RE2C: &str = "Bison's GLR + re2c";
const INPUT_BYTES: usize = 2_000_000;
const SMALL_STACK_BYTES: usize = 64 << 10;

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    println!("Input that never forks.\n");
    let input = inputs::expr()?;
    let mut race = with_bison_glr(options, &input.text);
    race.enter(DETERMINISTIC, || with_lr1::no_patterns(black_box(&input.text)));
    let times = race.run(Unit::Bytes(input.text.len()), input.checksum)?;
    goals.must(
        "forks: speed with no fork, over the deterministic grammar",
        times.lead_over(&[DETERMINISTIC]),
        AtLeast(0.95),
    );

    println!("A fork in every statement, which lasts for about half of its tokens.\n");
    let text = statements();
    let times = with_bison_glr(options, &text).run(Unit::Bytes(text.len()), None)?;
    goals.must("forks: speed over Bison's GLR parser", times.lead_over(&[GLR_FLEX, GLR_RE2C]), AtLeast(2.0));

    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(SMALL_STACK_BYTES);
        thread.spawn_scoped(scope, || nested(options, goals))?.join().map_err(|_| anyhow!("the parse has panicked"))?
    })
}

fn with_bison_glr<'a>(options: &'a Options, text: &'a str) -> Race<'a> {
    let mut race = Race::new(options);
    race.enter(LR1, move || with_lr1::patterns(black_box(text)));
    race.enter_if_built(GLR_FLEX, with_bison::patterns_flex().map(|parser| parser.on(text)));
    race.enter_if_built(GLR_RE2C, with_bison::patterns_re2c().map(|parser| parser.on(text)));
    race
}

/// Statements such as `[a, [bc, d]] = 12 + e;` and `[a, bc] * 3;`.
fn statements() -> String {
    fn name(rng: &mut Rng) -> String {
        (0..rng.usize(1..=6)).map(|_| rng.lowercase()).collect()
    }
    fn list(rng: &mut Rng) -> String {
        let items: Vec<_> =
            (0..rng.usize(1..=3)).map(|_| if rng.u8(..8) == 0 { list(rng) } else { name(rng) }).collect();
        format!("[{}]", items.join(", "))
    }
    let (rng, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < INPUT_BYTES {
        text += &list(rng);
        for index in 0..rng.usize(1..=4) {
            let operator = if index == 0 && rng.bool() { "=" } else { ["+", "-", "*", "|"][rng.usize(..4)] };
            text += &format!(" {operator} {}", if rng.bool() { name(rng) } else { rng.u16(..1000).to_string() });
        }
        text += ";\n";
    }
    text
}

/// In `[a = [a = 1]]`, each list may be a pattern, and stands in both readings of the one around it.
fn nested(options: &Options, goals: &mut Goals) -> Result<()> {
    let sizes = [("lr1, 2,000 nested choices", 2_000), ("lr1, 20,000 nested choices", 20_000)];
    let texts = sizes.map(|(_, depth)| format!("{}1{};", "[a = ".repeat(depth), "]".repeat(depth)));
    // Until glibc has freed a large block, it gives such blocks back at once. Only the larger input would pay for new pages.
    drop(black_box(vec![1u8; 30 << 20]));
    let mut race = Race::new(options);
    sizes.iter().zip(&texts).for_each(|((name, _), text)| race.enter(name, || with_lr1::patterns(black_box(text))));
    let times = race.run_quietly()?;
    let mut table = Table::new(["on a thread with a stack of 64 KB", "ms", "peak heap, MB"]);
    for ((name, _), text) in sizes.into_iter().zip(&texts) {
        let bytes = heap::measure(|| with_lr1::patterns(text)).peak_bytes as f64;
        table.row([name.into(), times.median(name).map_or("-".into(), |time| figure(time * 1e3)), figure(bytes / 1e6)]);
    }
    table.print();
    let growth = times.median(sizes[1].0).zip(times.median(sizes[0].0)).map(|(large, small)| large / small);
    goals.must("forks: time for ten times as many nested choices", growth, AtMost(15.0));
    Ok(())
}
