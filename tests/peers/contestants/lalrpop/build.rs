//! Joins each set of rules to each lexer, so that the variants cannot drift apart.

use std::{env, fs, path::PathBuf};

/// The module, the file that declares its tokens, and the file with its rules.
const PARSERS: [[&str; 3]; 11] = [
    ["json_own", "json_own_lexer", "json"],
    ["json_tables", "json_logos", "json"],
    ["json_ascent", "json_logos", "json"],
    ["json_ascent_bare", "json_logos", "json"],
    ["tree_tables", "tree_logos", "tree"],
    ["tree_ascent", "tree_logos", "tree"],
    ["tree_ascent_bare", "tree_logos", "tree"],
    ["expr_own", "expr_own_lexer", "expr"],
    ["expr_tables", "expr_logos", "expr"],
    ["expr_ascent", "expr_logos", "expr"],
    ["expr_ascent_bare", "expr_logos", "expr"],
];

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let read = |name| fs::read_to_string(format!("grammars/{name}.lalrpop")).unwrap();
    for [module, tokens, rules] in PARSERS {
        let mut head = read(tokens);
        if module.contains("ascent") {
            head = head.replacen("grammar", "#[recursive_ascent] grammar", 1);
        }
        if module.contains("bare") {
            head = head.replacen("type Location = usize;", "", 1);
        }
        let path = out.join(module).with_extension("lalrpop");
        fs::write(&path, head + &read(rules)).unwrap();
        lalrpop::Configuration::new().process_file(path).unwrap();
    }
}
