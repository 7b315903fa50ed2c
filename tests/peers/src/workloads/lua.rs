use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result};

use super::*;
use crate::Needs;
use crate::goals::Bound::AtLeast;
use crate::race::{LR1, Race, Unit};

pub const WORKLOAD: Workload =
    Workload { name: "lua", about: "build the typed tree of each file of two Lua libraries", is_slow: false, run };

const FOLDERS: [&str; 2] = ["/usr/share/lua/5.4/pl", "/usr/share/lua/5.4/luarocks"];
const FULL_MOON: &str = "full_moon (hand-written)";

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    let mut paths = Vec::new();
    for folder in FOLDERS {
        find_lua_files(Path::new(folder), &mut paths).context(Needs("Debian's lua-penlight and luarocks"))?;
    }
    paths.sort();
    let files = paths.iter().map(fs::read_to_string).collect::<io::Result<Vec<_>>>()?;
    let bytes = files.iter().map(String::len).sum();
    println!("{bytes} bytes in {} files.\n", files.len());

    // Each tree is dropped before the next file; the checksum is the number of top-level statements.
    let total = |count: fn(&str) -> Option<usize>| {
        black_box(&files).iter().map(|file| count(file).map(|count| count as u64)).sum::<Option<u64>>()
    };
    let mut race = Race::new(options);
    race.enter(LR1, || {
        total(|file| Some(example_lua::parse(example_lua::code(file.as_bytes())).ok()?.block.statements.len()))
    });
    race.enter(FULL_MOON, || total(|file| Some(by_hand::lua_statement_count(&by_hand::lua_tree(file)?))));
    let lead = race.run(Unit::Bytes(bytes), None)?.lead_over(&[FULL_MOON]);

    goals.must("lua: speed over full_moon", lead, AtLeast(1.0));
    goals.aim("lua: speed over full_moon", lead, AtLeast(2.0));
    Ok(())
}

fn find_lua_files(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            find_lua_files(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "lua") {
            found.push(path);
        }
    }
    Ok(())
}
