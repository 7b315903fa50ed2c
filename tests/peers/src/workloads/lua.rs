use std::hint::black_box;
use std::io;

use anyhow::{Context, Result};
use with_lr1_trees::damage;

use super::*;
use crate::Needs;
use crate::goals::Bound::AtLeast;
use crate::race::{LR1, Race, Unit};

pub const WORKLOAD: Workload =
    Workload { name: "lua", about: "build the typed tree of each file of two Lua libraries", is_slow: false, run };

const FOLDERS: [&str; 2] = ["/usr/share/lua/5.4/pl", "/usr/share/lua/5.4/luarocks"];
const FULL_MOON: &str = "full_moon (hand-written)";

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    let files = files()?;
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

/// The texts of Penlight and LuaRocks.
pub(super) fn files() -> Result<Vec<String>> {
    let folders = FOLDERS.iter().map(|folder| damage::files(folder, "lua"));
    Ok(folders.collect::<io::Result<Vec<_>>>().context(Needs("Debian's lua-penlight and luarocks"))?.concat())
}

/// One text of at least `bytes` bytes, in which each of those files is a block, as often as it takes.
pub(super) fn joined(bytes: usize) -> Result<String> {
    let (files, mut text) = (files()?, String::new());
    for file in files.iter().filter(|file| !file.starts_with('#')).cycle() {
        text += &format!("do\n{file}\nend\n");
        if text.len() >= bytes {
            break;
        }
    }
    Ok(text)
}
