//! Crates outside the checkout, built by Cargo.

use lr1_tests::Folder;

const GRAMMAR: &str = r#"%skip r" +";
%include "parts/number.lr";
%left "+";
%left "*";
pub Expr -> i64 { l:Expr "+" r:Expr => l + r, l:Expr "*" r:Expr => l * r, Number }
"#;
const NUMBER: &str = "%token NUM = r\"[0-9]+\";\nNumber -> i64 { n:NUM =>? n.parse() }\n";
const MAIN: &str = r#"mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
fn main() { println!("{}", parser::parse_expr("1 + 2 * 3").unwrap()); }
"#;

fn calculator(name: &str) -> Folder {
    let files = [("grammar.lr", GRAMMAR), ("parts/number.lr", NUMBER), ("src/main.rs", MAIN), ("README.md", "")];
    Folder::package(name, &files)
}

fn value(package: &Folder) -> String {
    package.cargo(&["run"]).exits(0).stdout.trim().to_owned()
}

#[test]
fn editing_the_grammar_changes_the_parser_and_nothing_else_does() {
    let package = calculator("edited");
    assert_eq!(value(&package), "7");
    package.write("README.md", "touched");
    package.write("unrelated.lr", "touched");
    package.cargo(&["build", "-v"]).exits(0).says("Fresh edited");
    package.edit("grammar.lr", "l + r", "l - r");
    assert_eq!(value(&package), "-5");
    package.edit("parts/number.lr", "n.parse()", "n.repeat(2).parse()");
    assert_eq!(value(&package), (11 - 22 * 33).to_string());
}

#[test]
fn a_broken_grammar_fails_every_build() {
    let package = calculator("broken");
    assert_eq!(value(&package), "7");
    package.edit("grammar.lr", "Number }", "Numbr }");
    for _ in 0..2 {
        package.cargo(&["build"]).exits(101).says("--> grammar.lr:5:75").says("=> l * r, Numbr }").says("`Number`");
    }
    // Even a build script that ignores the error gets no older parser.
    package.write("build.rs", "fn main() { let _ = lr1_build::compile(\"grammar.lr\"); }");
    package.cargo(&["build"]).exits(101).says("lr1 made no parser of grammar.lr");
    package.edit("grammar.lr", "Numbr", "Number");
    assert_eq!(value(&package), "7");
}

#[test]
fn options_apply_and_errors_are_structured() {
    let package = calculator("options");
    package.write("grammar.lr", "pub Expr { \"a\", \"a\" \"b\" }\nUnused { \"a\" }\n");
    package.write("src/main.rs", "fn main() {}");
    package.cargo(&["build"]).exits(0).says("warning: options@0.1.0:").says("grammar.lr:2:1");
    let script = r#"fn main() {
        let error = lr1_build::Config::new().method(lr1_build::Method::Lr0).compile("grammar.lr").unwrap_err();
        let all = error.downcast_ref::<lr1_build::Diagnostics>().unwrap();
        let first = all.iter().find(|it| it.severity() == lr1_build::Severity::Error).unwrap();
        panic!("{:?} line {:?}: {}", first.file(), first.line(), first.message());
    }"#;
    package.write("build.rs", script);
    package.cargo(&["build"]).exits(101).says("Some(\"grammar.lr\") line Some(1): ").says("conflict");
}

#[test]
fn each_grammar_needs_its_own_output() {
    let package = calculator("outputs");
    package.write("other.lr", "pub Other { \"x\" }");
    package.edit("build.rs", ".unwrap();", ".unwrap();\nlr1_build::Config::new().compile(\"other.lr\").unwrap();");
    package.cargo(&["build"]).exits(101).says("other.lr are compiled to parser.rs");
    package.edit("build.rs", "new()", "new().output(\"more/other.rs\")");
    package.edit(
        "src/main.rs",
        "fn main() {",
        "include!(concat!(env!(\"OUT_DIR\"), \"/more/other.rs\"));\nfn main() { parse_other(\"x\").unwrap();",
    );
    assert_eq!(value(&package), "7");
}

#[test]
fn the_grammars_text_is_never_a_directive() {
    let grammar = "%token UNUSED = \"\ncargo:rustc-cfg=injected\ncargo::error=injected\n\";\npub S { \"a\" }";
    let main = "#![allow(unexpected_cfgs)]\n#[cfg(injected)]\ncompile_error!(\"injected\");\nfn main() {}";
    Folder::package("directives", &[("grammar.lr", grammar), ("src/main.rs", main)])
        .cargo(&["build"])
        .exits(0)
        .says("UNUSED");
}

#[test]
fn a_module_of_another_format_is_refused() {
    let package = calculator("misfit");
    crate::lr1(&package, &["generate", "grammar.lr", "-o", "src/parser.rs"], "").exits(0);
    package.write("src/main.rs", MAIN.replace(MAIN.lines().next().unwrap(), "mod parser;"));
    assert_eq!(value(&package), "7");
    package.edit("src/parser.rs", "require_format!(2)", "require_format!(3)");
    package.cargo(&["build"]).exits(101).says("use the same version of lr1-build and lr1-rt");
}

#[test]
fn output_is_the_same_from_anywhere_and_untouched_when_unchanged() {
    let modules: Vec<_> = (0..20)
        .map(|round| {
            let folder = Folder::with(&[("grammar.lr", GRAMMAR), ("parts/number.lr", NUMBER)]);
            let absolute = folder.path().join("grammar.lr");
            let grammar = if round % 2 == 0 { "grammar.lr" } else { absolute.to_str().unwrap() };
            crate::lr1(&folder, &["generate", grammar, "-o", "out.rs"], "").exits(0);
            let modified = || folder.path().join("out.rs").metadata().unwrap().modified().unwrap();
            let first = modified();
            crate::lr1(&folder, &["generate", grammar, "-o", "out.rs"], "").exits(0);
            assert_eq!(modified(), first);
            assert_eq!(folder.path().read_dir().unwrap().count(), 3);
            folder.read("out.rs")
        })
        .collect();
    assert!(modules.iter().all(|module| *module == modules[0] && !module.contains("lr1 test")));
}

#[test]
fn output_is_the_same_however_the_grammar_was_saved() {
    let text = "%skip \" \";\npub Größe -> &'static str {\n\t\"é\" => \"two\nlines\",\n}\n";
    let module = |text: &str| {
        let folder = Folder::with(&[("my grammars/größe.lr", text)]);
        crate::lr1(&folder, &["generate", "my grammars/größe.lr"], "").exits(0).stdout
    };
    let plain = module(text);
    assert!(plain.contains("pub fn parse_größe"));
    assert_eq!(module(&format!("\u{feff}{}", text.replace('\n', "\r\n"))), plain);
}

#[test]
fn an_error_overwrites_only_what_lr1_wrote() {
    let package = calculator("elsewhere");
    package.write("src/main.rs", "fn main() {}");
    package.write("bad.lr", "pub S { Missing }");
    package.write("mine.rs", "// mine");
    let script = r#"fn main() {
        let root = std::env::current_dir().unwrap();
        let compile = |grammar: &str, output: &str| lr1_build::Config::new().output(root.join(output)).compile(grammar);
        compile("bad.lr", "mine.rs").unwrap_err();
        compile("bad.lr", "src/../mine.rs").unwrap_err();
        compile("bad.lr", "absent.rs").unwrap_err();
        compile("grammar.lr", "src/../fresh.rs").unwrap();
        eprintln!("{}", compile("grammar.lr", "parts/number.lr").unwrap_err());
        std::fs::copy("fresh.rs", "stale.rs").unwrap();
        compile("bad.lr", "stale.rs").unwrap_err();
        compile("grammar.lr", "shared.rs").unwrap();
        eprintln!("{}", compile("bad.lr", "src/../shared.rs").unwrap_err());
        panic!("the script is done");
    }"#;
    package.write("build.rs", script);
    let output = package.cargo(&["check"]).says("the script is done");
    output.says("number.lr is the grammar itself").says("bad.lr are compiled to shared.rs");
    assert_eq!([package.read("mine.rs"), package.read("parts/number.lr")], ["// mine", NUMBER]);
    assert!(package.read("fresh.rs").contains("pub fn parse_expr"));
    for file in ["absent.rs", "stale.rs"] {
        assert!(package.read(file).contains("lr1 made no parser of bad.lr"));
    }
}
