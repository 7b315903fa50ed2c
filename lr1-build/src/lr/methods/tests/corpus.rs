//! Real grammars against what Bison makes of them.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::promise::Built;
use crate::grammar::Method;
use crate::grammar::testing::grammar;
use crate::grammar::{EntryId, Grammar, Symbol};

/// The corpus is plain enough to be put in the tests' notation word by word.
pub(crate) fn read(path: &Path) -> Grammar {
    let text = fs::read_to_string(path).unwrap().replace(" ' '", " 'space'").replace("';'", "'semicolon'");
    let (declarations, rules) = text.split_once("\n%%\n").unwrap();
    let start = declarations.lines().find_map(|line| line.strip_prefix("%start ")).unwrap();
    let is_precedence = |line: &&str| !line.starts_with("%token") && !line.starts_with("%start");
    let lines: Vec<_> = declarations.lines().filter(is_precedence).collect();
    let mut grammar = grammar(&format!("{}; {}", lines.join(";"), rules.replace("%empty", "")));
    let entry = &mut grammar.entries[EntryId(0)];
    entry.rule = grammar.nonterminals.ids().find(|&id| grammar.nonterminals[id].name == start).unwrap();
    grammar.productions[entry.production].rhs = vec![Symbol::Nonterminal(entry.rule)];
    grammar
}

#[test]
fn counts_equal_bisons() {
    let Some(folder) = std::env::var_os("LR1_CORPUS").map(PathBuf::from).filter(|folder| folder.is_dir()) else {
        return writeln!(std::io::stderr(), "skipped: LR1_CORPUS names no folder").unwrap();
    };
    for line in fs::read_to_string(folder.join("bison.tsv")).unwrap().lines().skip(1) {
        let (name, figures) = line.split_once('\t').unwrap();
        let figures: Vec<Option<usize>> = figures.split('\t').map(|figure| figure.parse().ok()).collect();
        let grammar = read(&folder.join(format!("{name}.y")));
        assert_eq!(Some(grammar.productions.len() - 1), figures[0], "{name}");
        let counts =
            |Built { table, .. }: &Built| [table.state_count(), table.shift_reduce(), table.reduce_reduce()].map(Some);
        assert_eq!(counts(&Built::new(&grammar, Method::Lalr)), figures[1..4], "{name}");
        let minimal = Built::new(&grammar, Method::Minimal);
        let (states, ielr) = (minimal.table.state_count(), figures[4].unwrap());
        assert!(states * 100 <= ielr * 102, "{name}: {states} states against {ielr}");
        if figures[5].is_some() {
            let canonical = Built::new(&grammar, Method::Canonical);
            assert_eq!(counts(&canonical), figures[5..8], "{name}");
            if states != figures[1].unwrap() {
                minimal.assert_equivalent(&canonical, &grammar, name);
            }
        }
    }
}
