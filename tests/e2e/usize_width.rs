//! Targets whose `usize` has 16 bits. Stable Rust ships no `core` for them, so rustc instead evaluates each `usize`
//! constant with `usize` standing for `u16`. That says nothing of the arithmetic inside functions.

use std::fs;
use std::path::Path;

use lr1_tests::{Folder, Output, root};

use crate::lr1;

/// A module with the constants of `source` that have the type `usize`.
fn constants(source: &str) -> String {
    let definitions = source.split("const ").skip(1).filter_map(|rest| {
        let (name, value) = rest.split_once(';')?.0.split_once(": usize =")?;
        let is_name = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        is_name.then(|| format!("const {name}: usize ={};\n", value.replace("Self::", "")))
    });
    format!("const _: () = {{\n{}}};\n", definitions.collect::<String>())
}

fn constants_in(folder: &Path) -> String {
    let of =
        |path: &Path| if path.is_dir() { constants_in(path) } else { constants(&fs::read_to_string(path).unwrap()) };
    folder.read_dir().unwrap().map(|entry| of(&entry.unwrap().path())).collect()
}

#[test]
fn the_constants_of_the_runtime_and_of_a_module_fit_16_bits() {
    let grammar = "%recover; %tree ast; %incremental; %push_parser; %token \"(\" %push M; %mode M { %token \")\" %pop; } pub S { \"(\" \")\" }";
    let folder = Folder::with(&[("grammar.lr", grammar)]);
    let module = lr1(&folder, &["generate", "grammar.lr"], "").exits(0).stdout;
    let all = constants_in(&root().join("lr1-rt/src")) + &constants(&module);
    assert!(all.contains("__MAX_DEPTH") && all.contains("MOST_NODES"));

    let base = fs::read_to_string(root().join("lr1-rt/src/base/mod.rs")).unwrap();
    let function = &base[base.find("pub const fn saturating_len").unwrap()..];
    let function = &function[..=function.find("\n}").unwrap() + 1];
    let compile = |constants: &str| {
        let narrow = "#![allow(dead_code, non_camel_case_types)]\ntype usize = u16;\ntype isize = i16;\n\
                      extern crate self as __rt;\nextern crate self as base;\nconst _: () = assert!(saturating_len(1 << 20) == 32767);";
        folder.write("narrow.rs", [narrow, function, constants].join("\n"));
        let arguments = ["--edition=2024", "--crate-type=lib", "--emit=metadata", "narrow.rs"];
        Output::of(folder.command("rustc").args(arguments), b"")
    };
    compile(&all).exits(0);
    compile(&constants("const A: usize = 1 << 18;")).exits(1).says("overflow");
    compile(&constants("const A: usize = 1000000;")).exits(1).says("out of range");
}
