//! Real grammars against what Bison makes of them.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::promise::Built;
use crate::base::diagnostics::{Problems, Sources};
use crate::front::files::Disk;
use crate::front::{expand, syntax};
use crate::grammar::{Grammar, Method};

/// The folder that `LR1_CORPUS` names. Without one, a test is skipped and says so, or fails if `LR1_NO_SKIP` is set.
pub(crate) fn folder() -> Option<PathBuf> {
    let folder = std::env::var_os("LR1_CORPUS").map(PathBuf::from).filter(|folder| folder.is_dir());
    if folder.is_none() {
        assert!(std::env::var_os("LR1_NO_SKIP").is_none(), "LR1_CORPUS names no folder, and LR1_NO_SKIP is set");
        // The test harness would swallow `eprintln!`.
        writeln!(std::io::stderr(), "skipped: LR1_CORPUS names no folder").unwrap();
    }
    folder
}

/// Reads and expands a grammar, as a build does.
pub(crate) fn read(path: &Path) -> Grammar {
    let (name, mut sources, mut problems) = (path.display().to_string(), Sources::default(), Problems::default());
    let file = syntax::read(&Disk, path, &name, &Default::default(), &mut sources, &mut problems).complete();
    let expanded = file.and_then(|file| expand::expand(&file, None, &mut problems)).filter(|_| !problems.has_errors());
    expanded.unwrap_or_else(|| panic!("{name} has errors")).grammar
}

/// A row of `bison.tsv`, whose first line names the columns.
struct Figures<'a> {
    header: &'a str,
    row: &'a str,
}

impl Figures<'_> {
    fn text(&self, column: &str) -> Option<&str> {
        self.header.split('\t').zip(self.row.split('\t')).find(|&(name, _)| name == column).map(|(_, text)| text)
    }

    /// `None` if the file has no such column, or if Bison did not finish.
    fn get(&self, column: &str) -> Option<usize> {
        self.text(column)?.parse().ok()
    }

    /// The shift/reduce and reduce/reduce conflicts under one of Bison's methods.
    fn conflicts(&self, method: &str) -> Option<[usize; 2]> {
        Some([self.get(&format!("{method}_sr"))?, self.get(&format!("{method}_rr"))?])
    }
}

fn conflicts(built: &Built) -> [usize; 2] {
    [built.table.shift_reduce(), built.table.reduce_reduce()]
}

#[test]
fn counts_equal_bisons() {
    let Some(folder) = folder() else { return };
    let text = fs::read_to_string(folder.join("bison.tsv")).unwrap();
    let (header, rows) = text.split_once('\n').unwrap();
    for row in rows.lines() {
        let bison = Figures { header, row };
        let name = bison.text("name").unwrap();
        let grammar = read(&folder.join(format!("{name}.y")));
        assert_eq!(Some(grammar.productions.len() - 1), bison.get("productions"), "{name}");

        let lalr = Built::new(&grammar, Method::Lalr);
        assert_eq!(Some(lalr.table.state_count()), bison.get("lalr_states"), "{name}");
        assert_eq!(Some(conflicts(&lalr)), bison.conflicts("lalr"), "{name}");

        let minimal = Built::new(&grammar, Method::Minimal);
        assert_eq!(Some(minimal.table.state_count()), bison.get("ielr_states"), "{name}");
        assert_eq!(conflicts(&minimal), ielr_conflicts(&bison, name), "{name}");

        if let Some(states) = bison.get("canonical_states") {
            let canonical = Built::new(&grammar, Method::Canonical);
            assert_eq!(canonical.table.state_count(), states, "{name}");
            assert_eq!(Some(conflicts(&canonical)), bison.conflicts("canonical"), "{name}");
            minimal.assert_equivalent(&canonical, &grammar, name);
        }
    }
}

/// Bison's conflicts under IELR(1), from the columns `ielr_sr` and `ielr_rr`.
///
/// Without those columns they are the LALR(1) figures: Bison 3.8.2 reports the same with `-Dlr.type=ielr` for every
/// grammar but Awk's, where a split state has copied two conflicts.
fn ielr_conflicts(bison: &Figures<'_>, name: &str) -> [usize; 2] {
    let without_columns = || if name == "awk" { Some([46, 85]) } else { bison.conflicts("lalr") };
    bison.conflicts("ielr").or_else(without_columns).expect(name)
}
