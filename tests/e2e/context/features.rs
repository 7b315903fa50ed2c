//! Walks the manual's table of the features that go together.

use std::fmt::Write;

use lr1_tests::{Folder, root};

use crate::lr1;

/// For each row of the table: declarations, the alternative of an entry point, a sentence, and the arguments for the `%param`s.
const ROWS: [(&str, &str, &str, &str, &str); 13] = [
    ("look-ahead and anchors", r#"%token A = r"^a(?!a)";"#, "A", "a", ""),
    ("a guard", r#"%token A = a:r"a+" if a.len() == 2;"#, "A", "aa", ""),
    ("a guard that reads `%param`s", r#"%param n: usize; %token A = a:r"a+" if a.len() == n;"#, "A", "aa", ", 2"),
    ("`%finish`", r#"%token A = "a" %finish? crate::finish;"#, "A", "a", ""),
    ("`%switch`", r#"%token "a" %switch M; %mode M { %token "b" %switch main; }"#, r#""a" "b" "a""#, "aba", ""),
    ("`%indent`", "%indent N I D;", r#""a" N I "a" N D"#, "a\n a", ""),
    ("`%line_end`", "%line_end E before;", r#""a" E "a" E"#, "a\na", ""),
    ("`%same_line`", "", r#""a" %same_line "a""#, "aa", ""),
    ("`%heredoc`", r#"%heredoc B after "<<A";"#, r#""<<A" B"#, "<<A\nb\nA", ""),
    ("`%tokenize`", "%tokenize;", r#""a""#, "a", ""),
    ("`%prefix`", "%prefix S;", r#""a""#, "a", ""),
    ("`%fork` and `%glr`", r#"%fork X; X { "a" }"#, r#"(X "a" "a" | "a" "a")"#, "aaa", ""),
    ("`%first_on_line`", r#"%token "a" %first_on_line;"#, r#""a" "a""#, "a\na", ""),
];

/// The same features with a lexer of the user's, where they are spelled differently.
fn with_own_lexer(feature: &str, declarations: &str) -> String {
    match feature {
        "a guard" => "%token A = c if c == 'a';".to_owned(),
        "a guard that reads `%param`s" => "%param n: char; %token A = c if c == n;".to_owned(),
        "`%switch`" | "`%first_on_line`" => declarations.to_owned(),
        _ => format!("{declarations} %token \"a\" = 'a';"),
    }
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn the_table_of_features_is_true() {
    let page = std::fs::read_to_string(root().join("docs/combining.md")).unwrap();
    let lines = page.lines().filter_map(|line| line.strip_prefix("| ")?.strip_suffix(" |"));
    let table: Vec<Vec<_>> = lines.map(|line| line.split(" | ").collect()).collect();
    let columns = ["`recover_`", "`tree_`", "push parser", "no allocator", "`lr1 parse`", "`%lexer`", "`reparse_`"];
    assert_eq!((&table[0][1..], table.len()), (&columns[..], ROWS.len() + 2));

    let packages = ["with_alloc", "without_alloc"].map(|name| Folder::package(name, &[("build.rs", "fn main() {}")]));
    packages[1].edit("Cargo.toml", "lr1-rt = {", "lr1-rt = { default-features = false,");
    let (mut modules, mut calls) = ([String::new(), String::new()], [String::new(), String::new()]);
    for (index, (cells, (feature, declarations, symbols, text, arguments))) in table[2..].iter().zip(ROWS).enumerate() {
        let needs_alloc = cells[4] == "refused";
        let mut yeses = [1, 2, 3, 5].into_iter().chain((!needs_alloc).then_some(4));
        assert!(cells[0] == feature && yeses.all(|column| cells[column].starts_with("yes")), "{cells:?}");
        let (name, rule) = (format!("g{index}"), format!("pub S {{ {symbols} }}"));
        let reparses = cells[7] == "yes";
        let trees = if reparses { "%recover; %tree ast; %incremental;" } else { "%recover; %tree ast;" };
        for (package, asks) in packages.iter().zip([trees, "%max_depth 8; %error u8;"]) {
            package.write("g.lr", format!("{asks} %push_parser; {declarations}\n{rule}"));
            lr1(package, &["generate", "g.lr", "-o", &format!("src/{name}.rs")], "").exits(0);
        }
        lr1(&packages[0], &["parse", "g.lr"], text).exits(0);
        packages[0].write("own.lr", format!("%lexer char; {}\n{rule}", with_own_lexer(feature, declarations)));
        let output = lr1(&packages[0], &["check", "own.lr"], "");
        _ = if cells[6] == "refused" { output.exits(1).says("applies only to text") } else { output.exits(0) };

        if needs_alloc {
            packages[1].write("src/main.rs", format!("mod {name}; fn main() {{}}"));
            packages[1].cargo(&["check"]).exits(101).says("the parser forks");
        }
        let pushed = format!(
            "let mut parser = {name}::SParser::new();\n\
             for byte in {text:?}.bytes() {{ parser.feed([byte]{arguments}).unwrap(); }}\n\
             parser.finish({}).unwrap();\n\
             {name}::parse_s({text:?}{arguments}).unwrap();\n",
            arguments.trim_start_matches(", ")
        );
        for package in 0..if needs_alloc { 1 } else { 2 } {
            writeln!(modules[package], "mod {name};").unwrap();
            calls[package] += &pushed;
        }
        writeln!(calls[0], "assert!({name}::recover_s({text:?}{arguments}).errors.is_empty());").unwrap();
        writeln!(calls[0], "assert!({name}::tree_s({text:?}{arguments}).errors().is_empty());").unwrap();
        if reparses {
            let reparsed =
                format!("let mut tree = {name}::tree_s(\"\"); {name}::reparse_s(&mut tree, {text:?}, 0..0);");
            writeln!(
                calls[0],
                "{reparsed} assert!(tree.root().events().eq({name}::tree_s({text:?}).root().events()));"
            )
            .unwrap();
        } else {
            packages[0].write("g.lr", format!("%incremental; {declarations}\n{rule}"));
            lr1(&packages[0], &["check", "g.lr"], "").exits(1).says("`%incremental` cannot work");
        }
    }
    let finish = "fn finish(_: &str, _: &str) -> lr1_rt::Finish { lr1_rt::Finish::Length(0) }";
    let own = "assert_eq!((g9::tokens(\"aa\").count(), g10::prefix_s(\"ab\").unwrap().1), (2, 1));";
    for ((package, modules), calls) in packages.iter().zip(modules).zip(calls) {
        package.write("src/main.rs", format!("{modules}{finish}\nfn main() {{\n{calls}{own}\n}}\n"));
        package.cargo(&["run"]).exits(0);
    }
}
