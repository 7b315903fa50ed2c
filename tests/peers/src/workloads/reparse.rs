use anyhow::{Result, ensure};
use fastrand::Rng;
use lr1_rt::tree::Tree;
use with_lr1_trees::typed_lua::{SyntaxKind, reparse_block, tree_block};
use with_tree_sitter::{Edit, Language};

use super::*;
use crate::goals::Bound::{AtLeast, AtMost};
use crate::race::{LR1, thread_seconds};
use crate::table::{Table, figure};

pub const WORKLOAD: Workload =
    Workload { name: "reparse", about: "type one character at a random place in 1 MB of Lua", is_slow: false, run };

const EDITS: usize = 2000;
/// tree-sitter makes only the first of them, as it takes seconds for some.
const EDITS_OF_PEER: usize = 300;

/// A text, and the same with one more character at `at`.
struct Typed<'a> {
    before: &'a str,
    after: String,
    at: usize,
}

/// Each character is one of the text, so that it comes as often as people type it.
fn typed(text: &str) -> impl Iterator<Item = Typed<'_>> {
    let mut rng = Rng::with_seed(2);
    let mut place =
        move || std::iter::repeat_with(|| rng.usize(..text.len())).find(|&at| text.as_bytes()[at].is_ascii());
    std::iter::from_fn(move || {
        let (at, from) = (place()?, place()?);
        Some(Typed { before: text, after: [&text[..at], &text[from..=from], &text[at..]].concat(), at })
    })
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = thread_seconds();
    work();
    thread_seconds() - start
}

/// The times of the edits, in rising order. Each is taken back before the next.
fn of_lr1(text: &str) -> Result<Vec<f64>> {
    let (mut tree, mut times) = (tree_block(text), Vec::new());
    let first_error = |tree: &Tree<SyntaxKind>| tree.errors().first().map(|error| error.span());
    for (index, Typed { before, after, at }) in typed(text).take(EDITS).enumerate() {
        times.push(seconds(|| reparse_block(&mut tree, &after, at..at)));
        ensure!(index % 50 > 0 || first_error(&tree) == first_error(&tree_block(&after)), "a reparse differs at {at}");
        reparse_block(&mut tree, before, at..at + 1);
    }
    times.sort_by(f64::total_cmp);
    Ok(times)
}

fn of_tree_sitter(text: &str) -> Vec<f64> {
    let mut language = Language::lua();
    let original = language.parse(text);
    let time = |Typed { before, after, at }| {
        // Its trees share their nodes, so the original need not be restored.
        let (mut tree, edit) = (original.clone(), Edit::new(before, at..at, &after));
        seconds(|| language.reparse(&mut tree, &after, &edit))
    };
    let mut times = Vec::from_iter(typed(text).take(EDITS_OF_PEER).map(time));
    times.sort_by(f64::total_cmp);
    times
}

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    let text = lua::joined(1_000_000)?;
    let mut parses = [(); 9].map(|()| seconds(|| drop(tree_block(&text))));
    parses.sort_by(f64::total_cmp);
    let full_parse = parses[parses.len() / 2];

    let (own, peer, broken) = (of_lr1(&text)?, of_tree_sitter(&text), of_lr1(&format!("do\n{text}"))?);
    let part = |times: &[f64], fraction: f64| times[((times.len() - 1) as f64 * fraction) as usize];
    let mut table = Table::new(["parser", "edits", "median µs", "99th percentile", "slowest"]);
    for (name, times) in [(LR1, &own), ("lr1, while an `end` is missing", &broken), (TREE_SITTER, &peer)] {
        let figures = [0.5, 0.99, 1.0].map(|fraction| figure(part(times, fraction) * 1e6));
        table.row([name.to_owned(), times.len().to_string()].into_iter().chain(figures));
    }
    table.print();
    println!("A full parse takes lr1 {} µs.\n", figure(full_parse * 1e6));

    let (lead, slowest) = (part(&peer, 0.5) / part(&own, 0.5), part(&own, 1.0) / full_parse);
    goals.must("reparse: median speed over tree-sitter", lead, AtLeast(2.0));
    goals.aim("reparse: median speed over tree-sitter", lead, AtLeast(10.0));
    goals.must("reparse: the slowest edit, in full parses", slowest, AtMost(3.0));
    goals.aim("reparse: the slowest edit, in full parses", slowest, AtMost(1.0));
    Ok(())
}
