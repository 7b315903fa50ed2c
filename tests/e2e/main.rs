//! lr1 as its users meet it: through Cargo, through generated parsers and on the command line.

mod actions;
mod attributes;
mod awkward_text;
mod bad_grammars;
mod broken_inputs;
mod cargo;
mod checked_in;
mod cli;
mod combinations;
mod context;
mod docs;
mod errors;
mod fmt;
mod forks;
mod generate;
mod generics;
mod guards;
mod import;
mod language;
mod layers;
mod limits;
mod lints;
mod locations;
mod lsp;
mod messages;
mod no_alloc;
mod package;
mod pictures;
mod push;
mod recovery;
mod released;
mod repair;
mod rustc_lines;
mod sample;
mod trees;
mod usize_width;

use lr1_tests::{Folder, Output};

/// Runs the `lr1` command in `folder`.
fn lr1(folder: &Folder, arguments: &[&str], input: &str) -> Output {
    Output::of(folder.command(env!("CARGO_BIN_EXE_lr1-under-test")).args(arguments), input.as_bytes())
}
