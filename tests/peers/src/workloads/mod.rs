//! A workload is a file here, with a `WORKLOAD` that [`ALL`] lists.

#[cfg(feature = "lua")]
mod closers;
mod conflicts;
mod crate_cost;
mod expr;
mod forks;
mod generate;
mod imported;
#[cfg(feature = "languages")]
mod javascript;
mod json;
mod lsp;
#[cfg(feature = "lua")]
mod lua;
#[cfg(feature = "languages")]
mod python;
mod regenerate;
#[cfg(feature = "lua")]
mod repair;
#[cfg(feature = "lua")]
mod reparse;
mod scale;
mod startup;
mod tables;
#[cfg(feature = "tokens")]
mod tokens;
mod tree;
#[cfg(feature = "lua")]
mod trees;

use crate::Bench;

pub struct Workload {
    pub name: &'static str,
    pub about: &'static str,
    /// Slow workloads run only when they are asked for.
    pub is_slow: bool,
    /// Prints its tables, and adds its goals.
    pub run: fn(&mut Bench) -> anyhow::Result<()>,
}

pub const ALL: &[Workload] = &[
    #[cfg(feature = "languages")]
    python::WORKLOAD,
    #[cfg(feature = "languages")]
    javascript::WORKLOAD,
    json::WORKLOAD,
    expr::WORKLOAD,
    tree::WORKLOAD,
    forks::WORKLOAD,
    #[cfg(feature = "lua")]
    lua::WORKLOAD,
    #[cfg(feature = "lua")]
    trees::WORKLOAD,
    #[cfg(feature = "lua")]
    reparse::WORKLOAD,
    #[cfg(feature = "tokens")]
    tokens::WORKLOAD,
    #[cfg(feature = "lua")]
    repair::WORKLOAD,
    #[cfg(feature = "lua")]
    closers::WORKLOAD,
    startup::WORKLOAD,
    scale::WORKLOAD,
    tables::WORKLOAD,
    generate::WORKLOAD,
    regenerate::WORKLOAD,
    lsp::WORKLOAD,
    conflicts::WORKLOAD,
    crate_cost::WORKLOAD,
    imported::WORKLOAD,
];

// The contestants that several workloads have.
const LALRPOP_OWN: &str = "LALRPOP, own lexer";
const LALRPOP_TABLES: &str = "LALRPOP tables + logos";
const LALRPOP_ASCENT: &str = "LALRPOP recursive ascent + logos";
const LALRPOP_BARE: &str = "LALRPOP recursive ascent + logos, no locations";
const GRMTOOLS: &str = "grmtools";
#[cfg(any(feature = "lua", feature = "languages"))]
const TREE_SITTER: &str = "tree-sitter";
const BISON_FLEX: &str = "Bison + flex";
const BISON_RE2C: &str = "Bison + re2c";

/// Those whose errors have a place, as lr1's do.
const RUST_GENERATORS: &[&str] = &[LALRPOP_OWN, LALRPOP_TABLES, LALRPOP_ASCENT, GRMTOOLS];
