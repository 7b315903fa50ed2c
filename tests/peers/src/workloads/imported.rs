use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::*;
use crate::goals::Bound::{AtLeast, AtMost};
use crate::process;
use crate::scratch::{self, Package, Profile};
use crate::table::{Table, figure};

pub const WORKLOAD: Workload = Workload {
    name: "imported",
    about: "unoptimised generation for the grammars of LALRPOP's users, beside LALRPOP",
    is_slow: true,
    run,
};

/// The crate, its version, and the name of its grammar in `src`.
const GRAMMARS: [[&str; 3]; 2] = [["solang-parser", "0.3.5", "solidity"], ["rustpython-parser", "0.4.0", "python"]];

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    let lr1 = scratch::lr1(Profile::Dev)?;
    let lalrpop = Package::new("run-lalrpop", "[dependencies]\nlalrpop = \"0.23\"\n")?;
    lalrpop.write(
        "src/main.rs",
        r#"fn main() {
            let grammar = std::env::args().nth(1).unwrap();
            lalrpop::Configuration::new().force_build(true).process_file(grammar).unwrap();
        }"#,
    )?;
    let lalrpop = lalrpop.program("run-lalrpop", Profile::Dev, &[])?;
    let folder = scratch::folder("imported")?;

    let mut table = Table::new(["grammar", "LALRPOP, CPU s", "lr1, CPU s", "LALRPOP's module, KB", "lr1's module, KB"]);
    for [package, version, name] in GRAMMARS {
        let file = |extension| folder.join(name).with_extension(extension);
        fs::write(file("lalrpop"), fs::read(fetch(package, version)?.join(format!("src/{name}.lalrpop")))?)?;
        fs::write(file("lr"), process::output(Command::new(&lr1).arg("import").arg(file("lalrpop")))?)?;

        let theirs = process::cost(Command::new(&lalrpop).arg(file("lalrpop")).env_remove("OUT_DIR"))?.seconds;
        let ours =
            process::cost(Command::new(&lr1).arg("generate").arg(file("lr")).arg("-o").arg(file("lr1.rs")))?.seconds;
        let kilobytes = |extension| fs::metadata(file(extension)).map(|module| module.len() as f64 / 1e3);
        let (their_size, our_size) = (kilobytes("rs")?, kilobytes("lr1.rs")?);

        table.row([name.into(), figure(theirs), figure(ours), figure(their_size), figure(our_size)]);
        goals.must(&format!("imported: {name}, speed over LALRPOP"), theirs / ours, AtLeast(10.0));
        goals.must(&format!("imported: {name}, share of LALRPOP's module"), our_size / their_size, AtMost(0.2));
    }
    table.print();
    Ok(())
}

/// Has Cargo download a crate, and gives its folder.
fn fetch(name: &str, version: &str) -> Result<PathBuf> {
    let user = Package::new(&format!("uses-{name}"), &format!("[dependencies]\n{name} = \"={version}\"\n"))?;
    let metadata = process::output(user.cargo("metadata").args(["--format-version", "1"]))?;
    let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
    let package = metadata["packages"].as_array().into_iter().flatten().find(|package| package["name"] == name);
    let folder = package.and_then(|package| Path::new(package["manifest_path"].as_str()?).parent());
    Ok(folder.with_context(|| format!("Cargo does not list {name}"))?.into())
}
