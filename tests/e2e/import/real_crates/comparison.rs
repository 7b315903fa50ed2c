//! Imported parsers against the crates' own.
//!
//! A grammar uses its crate's private modules, so the imported parser goes into a copy of the crate, beside the original.
//! The copy also gets the file of `program/` that has its name, which calls either parser. `program/main.rs` compares them.

use std::fs;
use std::path::{Path, PathBuf};

use lr1_tests::{Folder, may_fetch, root};

use super::{fetch, files, import};
use crate::lr1;

/// Each crate's name, its grammar, and its features.
const COMPARED: [(&str, &str, &[&str]); 6] = [
    ("candid_parser", "src/grammar.lalrpop", &[]),
    ("glsl-lang", "src/parser.lalrpop", &[]),
    ("gluon_parser", "src/grammar.lalrpop", &[]),
    ("rustpython-parser", "src/python.lalrpop", &["num-bigint"]),
    ("solang-parser", "src/solidity.lalrpop", &[]),
    ("wgsl-parse", "src/wgsl.lalrpop", &["attributes", "condcomp", "imports", "naga-ext", "wesl"]),
];

/// LALRPOP's modules for Solidity and Python have 2.3 and 2.5 MB.
const MAX_MODULE_BYTES: usize = 800_000;

#[test]
fn imported_parsers_give_the_same_values_locations_and_errors() {
    if !may_fetch("the crates whose parsers are compared") {
        return;
    }
    let mut manifest = "[package]\nname = \"compared\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n[workspace]\nexclude = [\"crates\"]\n\n\
                        [profile.dev]\ndebug = false\n\n[dependencies]\nfastrand = \"2\"\n"
        .to_owned();
    for (name, grammar, features) in COMPARED {
        copy_with_imported_parser(name, grammar, features);
        // By default rustpython-parser has big integers that are slow to compile.
        let defaults = name != "rustpython-parser";
        manifest += &format!(
            "{name} = {{ path = \"crates/{name}\", default-features = {defaults}, features = {features:?} }}\n"
        );
    }
    write("Cargo.toml", manifest);
    write("src/main.rs", own_file("program/main.rs"));
    if !package().join("Cargo.lock").exists() {
        write("Cargo.lock", fs::read(root().join("Cargo.lock")).unwrap());
    }

    let (manifest, inputs) = (package().join("Cargo.toml"), inputs());
    let run = inputs.cargo(&["run", "--quiet", "--manifest-path", manifest.to_str().unwrap()]).exits(0);
    println!("{}", run.stdout);
    let counts = run.json();
    for (name, counts) in counts.as_object().unwrap() {
        let count = |outcome: &str| counts[outcome].as_u64().unwrap();
        let has_recovery = ["gluon", "solidity"].contains(&name.as_str());
        // A parser with `!` recovers from most errors, and so refuses fewer inputs.
        assert!(count("accepted") >= 20 && count("refused") >= if has_recovery { 10 } else { 20 }, "{name}: {counts}");
        assert!(count("warned") <= 5, "{name}: {counts}");
        assert_eq!(count("recovered") >= 50, has_recovery, "{name}: {counts}");
    }
}

/// The folder of the program. It is kept between runs, as LALRPOP takes minutes to generate the originals.
fn package() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("real_crates")
}

/// Writes a file of the package. One that is unchanged keeps its date, so that Cargo does not build it again.
fn write(name: &str, content: impl AsRef<[u8]>) {
    let path = package().join(name);
    if !fs::read(&path).is_ok_and(|old| old == content.as_ref()) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
}

fn own_file(name: &str) -> String {
    fs::read_to_string(root().join("tests/e2e/import/real_crates").join(name)).unwrap()
}

fn copy_with_imported_parser(name: &str, grammar: &str, features: &[&str]) {
    let source = fetch(name);
    let runtime = format!("\n[dependencies.lr1-rt]\npath = {:?}\n", root().join("lr1-rt"));
    for path in files(&source) {
        let file = path.strip_prefix(&source).unwrap().to_str().unwrap().replace('\\', "/");
        let added = match file.as_str() {
            "Cargo.toml" => runtime.as_str(),
            "src/lib.rs" => "\n#[allow(warnings)]\nmod imported;\n#[allow(missing_docs)]\npub mod compared;\n",
            _ => "",
        };
        write(&format!("crates/{name}/{file}"), [&fs::read(&path).unwrap(), added.as_bytes()].concat());
    }
    let folder = import(&source.join(grammar));
    lr1(&folder, &["generate", "grammar.lr", "--features", &features.join(","), "-o", "imported.rs"], "").exits(0);
    let module = folder.read("imported.rs");
    assert!(module.len() <= MAX_MODULE_BYTES, "{name}: {} bytes", module.len());
    write(&format!("crates/{name}/src/imported.rs"), module);
    write(&format!("crates/{name}/src/compared/mod.rs"), own_file(&format!("program/{name}.rs")));
    write(&format!("crates/{name}/src/compared/outcome.rs"), own_file("program/outcome.rs"));
}

/// Makes a folder of inputs for each parser: a sample, and what its crate tests itself with.
fn inputs() -> Folder {
    let folder = Folder::with(&[]);
    for (parser, sample) in [
        ("candid", "sample.did"),
        ("candid-values", "values.did"),
        ("glsl", "sample.glsl"),
        ("gluon", "sample.glu"),
        ("python", "sample.py"),
        ("solidity", "sample.sol"),
        ("wgsl", "sample.wgsl"),
    ] {
        folder.write(&format!("{parser}/sample"), own_file(&format!("inputs/{sample}")));
    }
    for path in files(&fetch("glsl-lang").join("data/tests")) {
        folder.write(&format!("glsl/{}", path.file_name().unwrap().display()), fs::read(&path).unwrap());
    }
    // These crates hold their programs in the raw strings of their tests and their documentation.
    for (parser, name, place) in [
        ("candid", "candid_parser", "src/lib.rs"),
        ("candid-values", "candid_parser", "src/lib.rs"),
        ("gluon", "gluon_parser", "tests"),
        ("python", "rustpython-parser", "src/parser.rs"),
        ("solidity", "solang-parser", "src/tests.rs"),
    ] {
        let place = fetch(name).join(place);
        for path in if place.is_dir() { files(&place) } else { vec![place] } {
            for (index, program) in raw_strings(&fs::read_to_string(&path).unwrap()).iter().enumerate() {
                folder.write(&format!("{parser}/{}-{index}", path.file_stem().unwrap().display()), program);
            }
        }
    }
    folder
}

/// Gives the contents of each `r#"…"#` in Rust code that is not blank, without the marks of doc comments.
fn raw_strings(code: &str) -> Vec<String> {
    let unmarked = |line| ["//! #", "//! ", "//!", "/// ", "///"].iter().find_map(|mark| str::strip_prefix(line, mark));
    let code = Vec::from_iter(code.lines().map(|line| unmarked(line).unwrap_or(line))).join("\n");
    let strings = code.split("r#\"").skip(1).filter_map(|rest| Some(rest.split_once("\"#")?.0));
    strings.filter(|text| !text.trim().is_empty()).map(str::to_owned).collect()
}
