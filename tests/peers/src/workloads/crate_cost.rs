use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use super::*;
use crate::goals::Bound::AtMost;
use crate::process;
use crate::scratch::{self, Package, Profile};
use crate::table::{Table, figure};

pub const WORKLOAD: Workload =
    Workload { name: "crate", about: "what a JSON parser costs a crate, in build time and size", is_slow: true, run };

const LR1_GRAMMAR: &str = include_str!("../../contestants/lr1/grammars/json.lr");
const LALRPOP_GRAMMAR: &str = concat!(
    include_str!("../../contestants/lalrpop/grammars/json_own_lexer.lalrpop"),
    include_str!("../../contestants/lalrpop/grammars/json.lalrpop")
);

/// Cargo compiles a registry's crates, such as LALRPOP, without the incremental cache that it keeps for a path's.
const AS_FROM_A_REGISTRY: [&str; 4] = [
    "--config",
    "profile.dev.package.lr1-build.incremental=false",
    "--config",
    "profile.dev.package.lr1-rt.incremental=false",
];

/// The clean builds of each package, of which the quickest counts.
const BUILDS: usize = 3;

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    let bare = Package::new("json-bare", "")?;
    write_main(&bare, "", "input.parse::<u64>()")?;
    let bare_bytes = stripped_bytes(&bare, "json-bare", "4")?;

    let (runtime, generator) = (scratch::dependency("lr1-rt"), scratch::dependency("lr1-build"));
    let lr1 = Package::new("json-lr1", &format!("[dependencies]\n{runtime}[build-dependencies]\n{generator}"))?;
    lr1.write("grammar.lr", LR1_GRAMMAR)?;
    lr1.write("build.rs", r#"fn main() { lr1_build::compile("grammar.lr").unwrap(); }"#)?;
    write_main(
        &lr1,
        r#"mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }"#,
        "parser::parse_value(&input)",
    )?;

    let checked_in = Package::new("json-checked-in", &format!("[dependencies]\n{runtime}"))?;
    let mut generate = Command::new(scratch::lr1(Profile::Dev)?);
    process::output(
        generate.arg("generate").arg(lr1.path("grammar.lr")).arg("-o").arg(checked_in.path("src/parser.rs")),
    )?;
    write_main(&checked_in, "mod parser;", "parser::parse_value(&input)")?;

    let lalrpop = Package::new(
        "json-lalrpop",
        r#"[dependencies]
        lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }
        [build-dependencies]
        lalrpop = "0.23""#,
    )?;
    lalrpop.write("src/parser.lalrpop", LALRPOP_GRAMMAR)?;
    lalrpop.write("build.rs", "fn main() { lalrpop::process_src().unwrap(); }")?;
    write_main(&lalrpop, "lalrpop_util::lalrpop_mod!(parser);", "parser::ValueParser::new().parse(&input)")?;

    let mut table = Table::new(["generator", "clean dev build, CPU s", "added to a stripped release binary, KB"]);
    let contestants: [(&str, &Package, &[&str]); 4] = [
        ("lr1", &lr1, &AS_FROM_A_REGISTRY),
        ("lr1, as a path dependency", &lr1, &[]),
        ("lr1, with the module checked in", &checked_in, &AS_FROM_A_REGISTRY[2..]),
        (LALRPOP_OWN, &lalrpop, &[]),
    ];
    let mut seconds = [f64::INFINITY; 4];
    for _ in 0..BUILDS {
        for ((label, package, options), best) in contestants.iter().zip(&mut seconds) {
            process::output(package.cargo("clean").args(["--profile", "dev"]))?;
            eprintln!("building with {label} (dev)");
            *best = best.min(process::cost(package.cargo("build").arg("--offline").args(*options))?.seconds);
        }
    }
    let added = |package, name| stripped_bytes(package, name, "[1, 2, 3]").map(|bytes| (bytes - bare_bytes) / 1e3);
    let kilobytes = added(&lr1, "json-lr1")?;
    let sizes = [kilobytes, kilobytes, added(&checked_in, "json-checked-in")?, added(&lalrpop, "json-lalrpop")?];
    for (index, (label, ..)) in contestants.into_iter().enumerate() {
        table.row([label.into(), figure(seconds[index]), figure(sizes[index])]);
    }
    let [seconds, _, checked_in_seconds, lalrpop_seconds] = seconds;
    table.print();

    let (time, size) = ("crate: clean dev build, share of LALRPOP's time", "crate: KB added to a stripped binary");
    goals.must(time, seconds / lalrpop_seconds, AtMost(0.8));
    goals.aim("crate: the same with the module checked in", checked_in_seconds / lalrpop_seconds, AtMost(0.05));
    goals.must(size, kilobytes, AtMost(24.0));
    goals.aim(size, kilobytes, AtMost(16.0));
    Ok(())
}

/// A program that prints what `parse` makes of its argument, or the error's message.
fn write_main(package: &Package, module: &str, parse: &str) -> Result<()> {
    let main = format!(
        r#"{module}
        fn main() {{
            let input = std::env::args().nth(1).unwrap_or_default();
            match {parse} {{
                Ok(count) => println!("{{count}}"),
                Err(error) => eprintln!("{{error}}"),
            }}
        }}"#
    );
    package.write("src/main.rs", &main)
}

/// The size of the package's program, once it has shown that it counts four values in `input`.
fn stripped_bytes(package: &Package, name: &str, input: &str) -> Result<f64> {
    let program = package.program(name, Profile::Release, &["--config", "profile.release.strip=true"])?;
    ensure!(process::output(Command::new(&program).arg(input))? == "4\n", "{name} miscounts {input}");
    Ok(fs::metadata(program)?.len() as f64)
}
