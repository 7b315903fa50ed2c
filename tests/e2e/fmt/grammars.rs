//! Formatting keeps the meaning of the repository's grammars and of the corpus.

use std::fs;
use std::path::Path;

use lr1_tests::{Folder, corpus, root};

use super::assert_same_content;
use crate::lr1;

/// Lists the `.lr` files under `folder`, by their paths from the repository's root.
fn find_grammars(folder: &Path, found: &mut Vec<String>) {
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let (path, name) = (entry.path(), entry.file_name().display().to_string());
        if name.ends_with(".lr") {
            found.push(path.strip_prefix(root()).unwrap().display().to_string());
        } else if entry.file_type().unwrap().is_dir() && name != "target" && !name.starts_with('.') {
            find_grammars(&path, found);
        }
    }
}

/// Gives what `command` prints. The method is the quickest one that heeds lookaheads.
fn report(folder: &Folder, command: &str, file: &str) -> (Option<i32>, String) {
    let output = lr1(folder, &[command, file, "--json", "--method", "slr"], "");
    (output.code, output.stdout)
}

#[test]
fn the_repositorys_grammars_keep_their_comments_and_tables() {
    let (mut names, before, after) = (Vec::new(), Folder::with(&[]), Folder::with(&[]));
    find_grammars(root(), &mut names);
    for name in &names {
        [&before, &after].iter().for_each(|folder| folder.write(name, fs::read(root().join(name)).unwrap()));
    }
    let run = |command: &[&str]| {
        let arguments: Vec<_> = command.iter().copied().chain(names.iter().map(String::as_str)).collect();
        lr1(&after, &arguments, "").stderr
    };
    let errors = run(&["fmt"]);
    assert!(!errors.contains("bug in lr1") && !errors.contains("panicked"), "{errors}");
    assert!(errors.lines().filter(|line| line.contains("--> ")).all(|line| line.contains("bad-grammars")), "{errors}");
    assert_eq!(run(&["fmt", "--check"]), errors);

    let bytes = |folder: &Folder, name: &str| fs::read(folder.path().join(name)).unwrap();
    let changed: Vec<_> = names.iter().filter(|name| bytes(&before, name) != bytes(&after, name)).collect();
    assert!(!changed.is_empty());
    for name in changed {
        assert_same_content(&before.read(name), &after.read(name));
        assert!(report(&before, "table", name) == report(&after, "table", name), "{name}");
    }
}

#[test]
fn an_import_is_formatted_and_its_layout_does_not_matter() {
    for (name, grammar) in corpus() {
        let folder = Folder::with(&[("grammar.y", &grammar)]);
        let imported = lr1(&folder, &["import", "grammar.y"], "").exits(0).stdout;
        let is_free = |line: &str| !line.is_empty() && !line.contains("//") && !line.ends_with([';', '}']);
        let lines: Vec<_> = imported.lines().map(str::trim).collect();
        let pairs = lines.iter().zip(lines.iter().skip(1).chain(&[""]));
        let joined = pairs.flat_map(|(&line, next)| [line, if is_free(line) && is_free(next) { "  " } else { "\n" }]);
        folder.write("joined.lr", joined.collect::<String>());
        folder.write("formatted.lr", folder.read("joined.lr"));
        folder.write("imported.lr", &imported);
        lr1(&folder, &["fmt", "formatted.lr", "imported.lr"], "").exits(0);
        assert!(folder.read("formatted.lr") == imported && folder.read("imported.lr") == imported, "{name}");
        assert_same_content(&folder.read("joined.lr"), &imported);
        // The largest table takes seconds to print, so its summary stands in for it.
        let command = if imported.len() < 50_000 { "table" } else { "check" };
        let [before, after] = ["joined.lr", "formatted.lr"].map(|file| report(&folder, command, file));
        assert!(!before.1.is_empty() && before == after, "{name}");
    }
}
