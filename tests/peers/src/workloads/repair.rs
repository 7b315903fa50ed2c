#[path = "../../../../examples/lua/tests/mutants/mod.rs"]
pub(super) mod mutants;

use anyhow::{Context, Result, ensure};
use with_lr1::repair::{Terminal, parse_chunk, recover_chunk};

use super::*;
use crate::Needs;
use crate::goals::Bound::{AtLeast, AtMost};
use crate::race::{LR1, thread_seconds};
use crate::table::{Table, figure};

pub const WORKLOAD: Workload =
    Workload { name: "repair", about: "repair Lua files that have one to three token edits", is_slow: true, run };

const BROKEN_FILES: usize = 2000;
pub(super) const GRAMMAR: &str = include_str!("../../contestants/lr1/grammars/repair.lr");

/// What one parser made of all the files.
#[derive(Default)]
struct Score {
    /// The files in which the search repaired every error.
    repaired: usize,
    errors: usize,
    seconds: f64,
}

impl Score {
    /// `parse` says of each error whether the search repaired it.
    fn add(&mut self, parse: impl FnOnce() -> Vec<bool>) {
        let start = thread_seconds();
        let errors = parse();
        self.seconds += thread_seconds() - start;
        self.repaired += usize::from(!errors.contains(&false));
        self.errors += errors.len();
    }

    fn percent(&self) -> f64 {
        100.0 * self.repaired as f64 / BROKEN_FILES as f64
    }
}

fn searched<E>(errors: &[lr1_rt::RepairedError<E>]) -> Vec<bool> {
    errors.iter().map(|error| error.repair.as_ref().is_some_and(|repair| !repair.is_fallback())).collect()
}

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    let files = mutants::files().context(Needs("Debian's lua-penlight and luarocks"))?;
    let grmtools = with_grmtools::Repairer::new(&as_yacc(GRAMMAR));
    let [mut example, mut ours, mut theirs] = <[Score; 3]>::default();
    let (mut broken, mut all_edits) = (0, 0);
    for (texts, edits) in mutants::mutants(&files) {
        let terminals: Vec<_> = texts.iter().map(|text| terminal(text)).collect();
        if parse_chunk(terminals.iter().copied()).is_ok() {
            continue;
        }
        let code = texts.join(" ");
        let lexer = grmtools.lexer(terminals.iter().map(|terminal| terminal.name().trim_matches('"')));
        example.add(|| searched(&example_lua::errors(code.as_bytes())));
        ours.add(|| searched(&recover_chunk(terminals.iter().copied()).errors));
        let before = theirs.errors;
        theirs.add(|| grmtools.repair(&lexer));
        ensure!(theirs.errors > before, "grmtools accepts what lr1 rejects: {code}");
        (broken, all_edits) = (broken + 1, all_edits + edits);
        if broken == BROKEN_FILES {
            break;
        }
    }

    println!("{BROKEN_FILES} broken files with {all_edits} edits. lr1 and grmtools share a grammar and get tokens.\n");
    let per_edit = |score: &Score| score.errors as f64 / all_edits as f64;
    let mut table = Table::new(["parser", "repaired", "errors per edit", "ms per file"]);
    for (name, score) in [("example-lua, from text", &example), (LR1, &ours), (GRMTOOLS, &theirs)] {
        let milliseconds = figure(1e3 * score.seconds / BROKEN_FILES as f64);
        table.row([name.into(), format!("{:.2}%", score.percent()), figure(per_edit(score)), milliseconds]);
    }
    table.print();

    goals.must("repair: % of Lua files without the fallback", example.percent(), AtLeast(98.4));
    goals.must("repair: errors per edit", per_edit(&example), AtMost(1.2));
    goals.must("repair: files beyond grmtools'", ours.repaired as f64 - theirs.repaired as f64, AtLeast(0.0));
    goals.must("repair: speed over grmtools", theirs.seconds / ours.seconds, AtLeast(2.0));
    Ok(())
}

pub(super) fn terminal(text: &str) -> Terminal {
    let name = match text.as_bytes() {
        [b'"' | b'\'', ..] | [b'[', _, ..] => "STRING",
        [b'0'..=b'9', ..] => "NUMERAL",
        _ => &format!("\"{text}\""),
    };
    Terminal::from_name(name).or(Terminal::from_name("NAME")).expect("the grammar has NAME")
}

pub(super) fn as_yacc(grammar: &str) -> String {
    let (declarations, rules) = grammar.split_once("\npub ").expect("the grammar has an entry point");
    let is_shared = |line: &&str| ["%token", "%left", "%right"].iter().any(|start| line.starts_with(start));
    let mut yacc: String = declarations.lines().filter(is_shared).map(|line| line.replace(';', "\n")).collect();
    yacc.push_str("%%\n");
    for word in rules.split_whitespace() {
        yacc.push_str(&match word {
            "{" => ": ".to_owned(),
            "}" => ";\n".to_owned(),
            _ => word.strip_suffix(',').map_or(format!("{word} "), |symbol| format!("{symbol} | ")),
        });
    }
    yacc
}
