//! Runs Bison, flex and re2c, and compiles their C with `-O2`. Without all three, the crate has no parsers.

use std::path::{Path, PathBuf};
use std::{env, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    println!("cargo::rustc-check-cfg=cfg(tools, corpus)");
    if !["bison", "flex", "re2c"].iter().all(|tool| Command::new(tool).arg("--version").output().is_ok()) {
        return;
    }
    println!("cargo::rustc-cfg=tools");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());

    for language in ["json", "expr", "patterns"] {
        for tool in ["flex", "re2c"] {
            let name = format!("{language}_{tool}");
            let scanner = out.join(format!("{name}_scanner.c"));
            let (options, extension) = match tool {
                "flex" => (vec!["-Cfa".into(), "-8".into(), format!("-P{name}_")], "l"),
                _ => (vec!["--case-ranges".into()], "re"),
            };
            run(Command::new(tool)
                .args(options)
                .arg("-o")
                .arg(&scanner)
                .arg(format!("grammars/{language}.{extension}")));
            let parser = bison(&out, &name, Path::new(&format!("grammars/{language}.y")), &[]);
            compile(&name, &parser, "SCANNER", &scanner);
        }
    }
    for (name, grammar) in data::token_grammars().into_iter().flatten() {
        // The prefix keeps tokens such as `EOF` apart from C's macros.
        let parser = bison(&out, name, &grammar, &["-Dlr.type=ielr", "-Dapi.token.prefix={T_}", "--token-table"]);
        compile(name, Path::new("grammars/tokens.c"), "PARSER", &parser);
    }
}

fn bison(out: &Path, name: &str, grammar: &Path, options: &[&str]) -> PathBuf {
    let parser = out.join(format!("{name}.c"));
    // Bison's GLR parsers know only the older kind of purity.
    let pure = if name.starts_with("patterns") { "-Dapi.pure" } else { "-Dapi.pure=full" };
    let common = ["-Wnone", pure, "-p", &format!("{name}_"), "-o"];
    run(Command::new("bison").args(options).args(common).arg(&parser).arg(grammar));
    parser
}

/// `file` includes the other half by the macro `include`, so that the compiler sees lexer and parser together.
fn compile(name: &str, file: &Path, include: &str, included: &Path) {
    cc::Build::new()
        .file(file)
        .define(include, format!("{included:?}").as_str())
        .define("EXPORT(suffix)", format!("{name}_##suffix").as_str())
        .opt_level(2)
        .warnings(false)
        .compile(name);
}

fn run(command: &mut Command) {
    assert!(command.status().is_ok_and(|status| status.success()), "{command:?} failed");
}
