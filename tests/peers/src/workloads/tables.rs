use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::*;
use crate::goals::Bound::AtMost;
use crate::scratch::{self, Profile};
use crate::table::{Table, figure};
use crate::{inputs, process};

pub const WORKLOAD: Workload =
    Workload { name: "tables", about: "the bytes of the parser tables of real grammars", is_slow: true, run };

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    let figures = fs::read_to_string(inputs::corpus_file("bison.tsv")?)?;
    let mut rows = figures.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let column = rows.next().and_then(|head| head.iter().position(|&name| name == "ielr_table_bytes"));
    let column = column.context("bison.tsv has no column ielr_table_bytes")?;
    let lr1 = scratch::lr1(Profile::Release)?;

    let mut table = Table::new(["grammar", "Bison", "lr1", "of Bison's", "%optimize size", "of Bison's"]);
    let mut worst = 0f64;
    for row in rows {
        let (name, bison) = (row[0], row[column].parse::<f64>()?);
        let grammar = inputs::corpus_file(&format!("{name}.y"))?;
        let for_size = scratch::folder("tables")?.join(format!("{name}.lr"));
        let imported = process::output(Command::new(&lr1).arg("import").arg(&grammar))?;
        fs::write(&for_size, imported + "\n%optimize size;\n")?;
        let (usual, small) = (table_bytes(&lr1, &grammar)?, table_bytes(&lr1, &for_size)?);

        let [usual_share, small_share] = [usual, small].map(|bytes| figure(bytes / bison));
        table.row([name.into(), bison.to_string(), usual.to_string(), usual_share, small.to_string(), small_share]);
        worst = worst.max(small / bison);
        if name == "postgres" {
            goals.must("tables: postgres, share of Bison's bytes", usual / bison, AtMost(0.5));
        }
    }
    table.print();
    goals.must("tables: the largest share of Bison's bytes with %optimize size", worst, AtMost(1.0));
    Ok(())
}

fn table_bytes(lr1: &Path, grammar: &Path) -> Result<f64> {
    let summary = process::output(Command::new(lr1).args(["check", "--json"]).arg(grammar))?;
    serde_json::from_str::<serde_json::Value>(&summary)?["table_bytes"].as_f64().context("no table_bytes")
}
