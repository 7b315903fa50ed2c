//! The manual's examples build and run, and its links lead somewhere.
//!
//! A block marked `lr` is a whole grammar. Each `rust` block after it is the body of a function that sees
//! its module as `parser`. `lr,fails` must be refused, and `ignore` marks a fragment.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use lr1_tests::{Folder, root};

fn pages() -> Vec<PathBuf> {
    let mut pages: Vec<_> = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.push(root().join("README.md"));
    pages.sort();
    pages
}

/// Each fenced block's line, mark and text.
fn blocks(page: &str) -> Vec<(usize, &str, String)> {
    let mut lines = page.lines().zip(1..);
    let mut blocks = Vec::new();
    while let Some((line, number)) = lines.next() {
        if let Some(mark) = line.strip_prefix("```") {
            let body = lines.by_ref().take_while(|(line, _)| *line != "```").map(|(line, _)| format!("{line}\n"));
            blocks.push((number, mark, body.collect()));
        }
    }
    blocks
}

#[test]
fn examples_build_and_run() {
    let package = Folder::package("manual", &[]);
    // The crates that the manual shows lr1 with.
    let others = "rowan = \"0.16\"\nariadne = \"0.6\"\nmiette = { version = \"7\", default-features = false }\n";
    package.write("Cargo.toml", package.read("Cargo.toml") + others);
    let (mut build, mut modules, mut calls) = (String::new(), String::new(), String::new());
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let stem = path.file_stem().unwrap().to_string_lossy().to_lowercase().replace('-', "_");
        let mut grammar = None;
        for (line, mark, text) in blocks(&page) {
            let name = format!("{stem}_{line}");
            match mark {
                "lr" => {
                    package.write(&format!("{name}.lr"), text);
                    writeln!(build, "lr1_build::Config::new().output(\"{name}.rs\").compile(\"{name}.lr\").unwrap();")
                        .unwrap();
                    writeln!(modules, "mod {name} {{ include!(concat!(env!(\"OUT_DIR\"), \"/{name}.rs\")); }}")
                        .unwrap();
                    grammar = Some(name);
                }
                "lr,fails" => {
                    package.write(&format!("{name}.lr"), text);
                    crate::lr1(&package, &["check", &format!("{name}.lr")], "").exits(1);
                }
                "rust" => {
                    let grammar = grammar.as_ref().unwrap_or_else(|| panic!("{name} follows no grammar"));
                    writeln!(modules, "fn {name}() {{ use crate::{grammar} as parser; {{\n{text}}} }}").unwrap();
                    writeln!(calls, "eprintln!(\"{name}\"); {name}();").unwrap();
                }
                _ => {}
            }
        }
    }
    assert!(calls.lines().count() > 10, "the examples were not found");
    package.write("build.rs", format!("fn main() {{\n{build}}}"));
    package.write("src/main.rs", format!("#![allow(unused)]\n{modules}fn main() {{\n{calls}}}"));
    package.cargo(&["run"]).exits(0);
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor = |heading: &str| {
        let kept = heading.trim_start_matches('#').trim().chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let prose = page.split("```").step_by(2);
        let links = prose.flat_map(|text| text.split("](").skip(1)).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", path.display());
            let has_heading = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            assert!(
                heading.is_empty() || has_heading(fs::read_to_string(target).unwrap()),
                "{}: {link}",
                path.display()
            );
        }
    }
}

#[test]
fn the_modules_of_the_runtimes_examples_are_up_to_date() {
    for name in ["sum", "flags", "words"] {
        let path = |extension| format!("{}/lr1-rt/doctests/{name}.{extension}", root().display());
        crate::lr1(&Folder::with(&[]), &["generate", &path("lr"), "-o", &path("rs"), "--check"], "").exits(0);
    }
}

#[test]
fn the_worked_example_shows_what_the_commands_print() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let (_, example) = page.split_once("```lr\n").unwrap();
    let (grammar, steps) = example.split_once("```").unwrap();
    let folder = Folder::with(&[("list.lr", grammar)]);
    let commands = [&["table", "list.lr"][..], &["states", "list.lr"], &["parse", "--trace", "list.lr"]];
    let printed: String =
        commands.iter().map(|command| crate::lr1(&folder, command, "[1 2]").exits(0).stdout).collect();
    let steps = steps.replace("\n   ", "\n");
    let blocks: Vec<_> = steps.split("```text\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    assert_eq!(blocks.len(), 4);
    for block in blocks {
        assert!(printed.contains(block), "no command prints:\n{block}");
    }
}
