use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use anyhow::Result;
use serde_json::Value;

use super::*;
use crate::goals::Bound::AtMost;
use crate::scratch::{self, Profile};
use crate::table::{Table, figure};
use crate::{inputs, process};

pub const WORKLOAD: Workload =
    Workload { name: "conflicts", about: "ambiguities proved, beside bison -Wcounterexamples", is_slow: true, run };

/// Bison is stopped after this much CPU time on one grammar; what it has proved by then counts.
const BISON_SECONDS: u32 = 150;

/// A production that is reduced at the dot of an input with two parses, and the token after the dot.
type Ambiguity = (u64, String);

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    process::installed("bison")?;
    let (lr1, folder) = (scratch::lr1(Profile::Release)?, scratch::folder("conflicts")?);
    let mut table = Table::new(["grammar", "Bison proves", "seconds", "lr1 proves", "seconds", "Bison alone proves"]);
    let (mut bison_total, mut lr1_total, mut missed_total) = (0.0, 0.0, 0);
    for name in ["awk", "promql", "java", "c11", "mruby"] {
        let (grammar, log) = (inputs::corpus_file(&format!("{name}.y"))?, folder.join(format!("{name}.txt")));
        let script = format!(
            "ulimit -t {BISON_SECONDS}; LC_ALL=C.UTF-8 bison -Wcounterexamples -o \"$1.c\" \"$2\" 2>\"$1\"; true"
        );
        let bison = process::cost(Command::new("sh").args(["-c", &script, "sh"]).arg(&log).arg(&grammar))?;
        let theirs = proved_by_bison(&String::from_utf8_lossy(&fs::read(&log)?));

        let command = || {
            let mut command = Command::new(&lr1);
            command.args(["conflicts", "--json", "--method", "lalr"]).arg(&grammar);
            command
        };
        let seconds = process::cost(&mut command())?.seconds;
        let ours = proved_by_lr1(&serde_json::from_str::<Vec<Value>>(&process::output(&mut command())?)?);
        let missed: Vec<_> = theirs.difference(&ours).collect();
        for (production, token) in &missed {
            println!("Bison alone proves {name}, production {production} before {token}.\n");
        }
        let [proves, own, alone] = [theirs.len(), ours.len(), missed.len()].map(|count| count.to_string());
        table.row([name.into(), proves, figure(bison.seconds), own, figure(seconds), alone]);
        bison_total += bison.seconds;
        lr1_total += seconds;
        missed_total += missed.len();
    }
    table.print();
    goals.must("conflicts: ambiguities that Bison alone proves", missed_total as f64, AtMost(0.0));
    goals.must("conflicts: share of Bison's time", lr1_total / bison_total, AtMost(0.1));
    Ok(())
}

/// Bison heads one input with two parses `Example:`, and two inputs `First example:`. In its
/// derivations a reduction is `↳ 12: symbols •`, with no symbol after the dot.
fn proved_by_bison(log: &str) -> BTreeSet<Ambiguity> {
    let mut proved = BTreeSet::new();
    for report in log.split(" conflict on token").skip(1).filter(|report| report.contains("\n  Example: ")) {
        let Some((tokens, derivations)) = report.trim_start_matches('s').split_once(" [-W") else { continue };
        for step in derivations.lines().flat_map(|line| line.split('↳').skip(1)) {
            let number = step.split_once(':').and_then(|(number, _)| number.trim().parse::<u64>().ok());
            if let Some(number) = number.filter(|_| step.trim_end().ends_with('•')) {
                proved.extend(tokens.trim().split(", ").map(|token| (number, bare(&token.replace("$end", "$")))));
            }
        }
    }
    proved
}

/// Bison does not check its examples against precedence, so the like of its proof is `rules_ambiguous`.
fn proved_by_lr1(cases: &[Value]) -> BTreeSet<Ambiguity> {
    let mut proved = BTreeSet::new();
    for case in cases.iter().filter(|case| case["rules_ambiguous"] == true) {
        let actions = case["actions"].as_array().into_iter().flatten();
        let numbers = actions.filter_map(|action| action.as_str()?.strip_prefix('r')?.parse().ok());
        proved.extend(numbers.map(|number| (number, bare(case["token"].as_str().unwrap_or_default()))));
    }
    proved
}

fn bare(token: &str) -> String {
    token.trim_matches(['\'', '"']).to_owned()
}
