use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::*;
use crate::goals::Bound::AtLeast;
use crate::race::{LR1, Race, Unit};
use crate::scratch::{self, Profile};
use crate::{Needs, inputs, process};

pub const WORKLOAD: Workload =
    Workload { name: "tokens", about: "recognise token streams of C11 and PostgreSQL", is_slow: false, run };

const BISON: &str = "Bison (IELR, C)";
const SAMPLE_OPTIONS: [&str; 7] = ["--tokens", "--seed", "1", "--count", "2000", "--size", "400"];

fn run(bench: &mut Bench) -> Result<()> {
    race(bench, "c11", with_lr1_corpus::c11, with_bison::c11())?;
    race(bench, "postgres", with_lr1_corpus::postgres, with_bison::postgres())
}

fn race(
    Bench { options, goals }: &mut Bench,
    name: &str,
    lr1: fn(&[Vec<&str>]) -> Option<with_lr1_corpus::CountAccepted>,
    bison: Option<with_bison::TokenParser>,
) -> Result<()> {
    let grammar = inputs::corpus_file(&format!("{name}.y"))?;
    let bison = bison.context(Needs("bison, flex, re2c and LR1_CORPUS when the benchmark is built"))?;
    let text = scratch::kept(&format!("{name}{}", SAMPLE_OPTIONS.concat()), || {
        process::output(Command::new(scratch::lr1(Profile::Dev)?).arg("sample").arg(grammar).args(SAMPLE_OPTIONS))
    })?;

    // A settled conflict takes some sentences out of the language. Bison decides which, and lr1 must accept the rest.
    let (mut sentences, mut numbered) = (Vec::new(), Vec::new());
    let mut numbers = std::collections::HashMap::new();
    for line in text.lines() {
        let names: Vec<&str> = line.split_whitespace().collect();
        let mut number = |name| *numbers.entry(name).or_insert_with(|| bison.number(name));
        let tokens: Option<Vec<u16>> = names.iter().map(|&name| number(name)).chain([Some(0)]).collect();
        let tokens = tokens.with_context(|| format!("Bison does not know a token of: {line}"))?;
        if bison.count_accepted(std::slice::from_ref(&tokens)) == 1 {
            sentences.push(names);
            numbered.push(tokens);
        }
    }
    let tokens = sentences.iter().map(Vec::len).sum();
    ensure!(tokens > 0, "Bison accepts no sentence of {name}");
    println!("{name}: {tokens} tokens in {} sentences.\n", sentences.len());

    let lr1 = lr1(&sentences).context(Needs("LR1_CORPUS when the benchmark is built"))?;
    let mut race = Race::new(options);
    race.enter(LR1, || Some(lr1() as u64));
    race.enter(BISON, || Some(bison.count_accepted(&numbered) as u64));
    let lead = race.run(Unit::Tokens(tokens), Some(sentences.len() as u64))?.lead_over(&[BISON]);

    let figure = format!("tokens: speed over Bison on {name}");
    goals.must(&figure, lead, AtLeast(1.75));
    goals.aim(&figure, lead, AtLeast(2.5));
    Ok(())
}
