use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::*;
use crate::goals::Bound::{AtLeast, AtMost};
use crate::inputs;
use crate::process::{self, Cost};
use crate::scratch::{self, Package, Profile};
use crate::table::{Table, figure};

pub const WORKLOAD: Workload =
    Workload { name: "generate", about: "generating parsers for real grammars, beside Bison", is_slow: true, run };

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    process::installed("bison")?;
    let postgres = inputs::corpus_file("postgres.y")?;
    let (awk, ruby) = (inputs::corpus_file("awk.y")?, inputs::corpus_file("ruby.y")?);
    let (optimised, unoptimised) = (scratch::lr1(Profile::Release)?, scratch::lr1(Profile::Dev)?);
    let module = scratch::folder("generate")?.join("parser.rs");

    let lr1 = |program: &Path, grammar: &Path, method: &str| {
        // An old module would be read, to see whether it has changed.
        let _ = fs::remove_file(&module);
        process::cost(Command::new(program).args(["generate", "--method", method, "-o"]).arg(&module).arg(grammar))
    };
    let bison = |grammar: &Path, method: &str| {
        let options = ["-Wnone", &format!("-Dlr.type={method}"), "-o"];
        process::cost(Command::new("bison").args(options).arg(module.with_extension("c")).arg(grammar))
    };
    let mut table = Table::new(["job", "CPU s", "peak MB"]);
    let mut row = |job: &str, cost: Cost| {
        table.row([job.into(), figure(cost.seconds), figure(cost.peak_megabytes)]);
        cost
    };

    let bison_ielr = row("postgres: Bison, IELR", bison(&postgres, "ielr")?).seconds;
    let fast = row("postgres: lr1, optimised", lr1(&optimised, &postgres, "minimal")?);
    goals.must("generate: postgres, speed over Bison's IELR", bison_ielr / fast.seconds, AtLeast(5.0));
    goals.must("generate: postgres, peak MB", fast.peak_megabytes, AtMost(40.0));
    goals.aim("generate: postgres, peak MB", fast.peak_megabytes, AtMost(24.0));
    let slow = row("postgres: lr1, unoptimised", lr1(&unoptimised, &postgres, "minimal")?);
    goals.must("generate: postgres unoptimised, share of Bison's time", slow.seconds / bison_ielr, AtMost(2.0));
    goals.must("generate: postgres unoptimised, peak MB", slow.peak_megabytes, AtMost(500.0));
    let rustc = row("postgres: rustc on lr1's module, dev", compile(&module)?);
    goals.must("generate: rustc on postgres, share of Bison's time", rustc.seconds / bison_ielr, AtMost(2.0));

    let tenfold = module.with_file_name("tenfold.y");
    fs::write(&tenfold, copies(&fs::read_to_string(&postgres)?, 10)?)?;
    let large = row("ten copies of postgres: lr1, optimised", lr1(&optimised, &tenfold, "minimal")?);
    row("ten copies of postgres: lr1, unoptimised", lr1(&unoptimised, &tenfold, "minimal")?);
    goals.aim("generate: time for ten copies of postgres", large.seconds / fast.seconds, AtMost(15.0));
    goals.aim("generate: memory for ten copies of postgres", large.peak_megabytes / fast.peak_megabytes, AtMost(11.0));

    let bison_canonical = row("awk: Bison, canonical", bison(&awk, "canonical-lr")?).seconds;
    let fast = row("awk: lr1, canonical", lr1(&optimised, &awk, "canonical")?);
    goals.must("generate: awk, speed over Bison's canonical", bison_canonical / fast.seconds, AtLeast(10.0));

    // Bison does not finish this one in two minutes, so it is not tried.
    let canonical_ruby = lr1(&optimised, &ruby, "canonical").map(|cost| row("ruby: lr1, canonical", cost));
    goals.must(
        "generate: ruby under canonical finishes (1) or not (0)",
        f64::from(canonical_ruby.is_ok()),
        AtLeast(1.0),
    );
    table.print();
    canonical_ruby.map(drop)
}

/// A Yacc grammar with `count` copies of the rules of one that has no actions, each behind a token of its own.
fn copies(grammar: &str, count: usize) -> Result<String> {
    let (head, rules) = grammar.split_once("%%").context("no rules")?;
    let (head, start) = head.split_once("%start").context("no %start")?;
    let names: HashSet<_> = rules.lines().filter(|line| line.starts_with(char::is_alphabetic)).collect();
    let (mut tokens, mut body) = (String::new(), String::new());
    for copy in 0..count {
        tokens += &format!("%token COPY_{copy}\n");
        body += &format!("copies: COPY_{copy} {}_{copy};\n", start.trim());
        for word in rules.split_whitespace() {
            body += &if names.contains(word) { format!("{word}_{copy} ") } else { format!("{word} ") };
        }
    }
    Ok(format!("{head}{tokens}%%\n{body}"))
}

/// A dev build of a program that calls the parser of postgres, with lr1-rt already built.
fn compile(module: &Path) -> Result<Cost> {
    let package = Package::new("postgres-module", &format!("[dependencies]\n{}", scratch::dependency("lr1-rt")))?;
    process::output(&mut package.cargo("clean"))?;
    process::output(&mut package.cargo("build"))?;
    fs::copy(module, package.path("src/parser.rs"))?;
    package.write(
        "src/main.rs",
        r#"mod parser { include!("parser.rs"); }
        fn main() {
            let tokens = std::env::args().filter_map(|name| parser::Terminal::from_name(&name));
            println!("{}", parser::parse_parse_toplevel(tokens).is_ok());
        }"#,
    )?;
    process::cost(&mut package.cargo("build"))
}
