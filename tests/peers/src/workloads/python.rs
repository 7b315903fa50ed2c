use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result};
use with_tree_sitter::Language;

use super::*;
use crate::goals::Bound::AtLeast;
use crate::race::{LR1, Race, Unit};
use crate::{Needs, inputs, process};

pub const WORKLOAD: Workload =
    Workload { name: "python", about: "build the tree of each file of Python's standard library", is_slow: false, run };

const RUFF: &str = "Ruff (hand-written)";

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    let files = inputs::files(&library()?, &["py"], &["site-packages", "test"])?;
    let bytes = files.iter().map(String::len).sum();
    println!("{bytes} bytes in {} files.\n", files.len());

    let all = |accepts: &mut dyn FnMut(&str) -> bool| black_box(&files).iter().all(|text| accepts(text)).then_some(0);
    let (mut race, mut tree_sitter) = (Race::new(options), Language::python());
    race.enter(LR1, || all(&mut |text| example_python::parse(text).errors().is_empty()));
    race.enter(RUFF, || all(&mut with_ruff::accepts));
    race.enter(TREE_SITTER, move || all(&mut |text| tree_sitter.parse(text).is_correct()));
    let times = race.run(Unit::Bytes(bytes), None)?;
    for (peer, must, aim) in [(RUFF, 1.0, 1.5), (TREE_SITTER, 8.0, 15.0)] {
        goals.must(&format!("python: speed over {peer}"), times.lead_over(&[peer]), AtLeast(must));
        goals.aim(&format!("python: speed over {peer}"), times.lead_over(&[peer]), AtLeast(aim));
    }
    Ok(())
}

/// The standard library of Python 3.13. If that comes from pyenv, the variable makes its shim find it.
fn library() -> Result<PathBuf> {
    let mut python = std::process::Command::new("python3.13");
    python.env("PYENV_VERSION", "3.13").args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]);
    Ok(process::output(&mut python).context(Needs("python3.13"))?.trim_end().into())
}
