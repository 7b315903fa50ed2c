//! Each quick fix makes the edit that its help describes, and its diagnostic then goes.

use serde_json::{Value, json};

use super::DANGLING_ELSE;
use super::client::{Client, list, string};

fn actions(client: &mut Client, name: &str, range: &Value) -> Vec<Value> {
    list(&client.ask("codeAction", name, json!({"range": range, "context": {"diagnostics": []}})).unwrap()).to_vec()
}

/// Applies the fix of the first diagnostic whose title starts so. The result must hold `expected`, and be flawless.
#[track_caller]
fn check(client: &mut Client, text: &str, title: &str, expected: &str) {
    client.set("g.lr", text);
    let diagnostic = client.diagnostics("g.lr").remove(0);
    let offered = actions(client, "g.lr", &diagnostic["range"]);
    let action = offered.iter().find(|it| string(&it["title"]).starts_with(title));
    let action = action.unwrap_or_else(|| panic!("{diagnostic} has only {offered:?}"));
    assert_eq!((&action["kind"], &action["diagnostics"][0]["range"]), (&json!("quickfix"), &diagnostic["range"]));
    let fixed = client.apply_part("g.lr", &action["edit"]);
    assert!(fixed.contains(expected), "{fixed}");
    assert_eq!(client.headlines("g.lr"), [""; 0], "{fixed}");
}

#[test]
fn conflicts() {
    let mut client = Client::new(&[]);
    let mut check = |text: &str, title, expected| check(&mut client, text, title, expected);
    check(DANGLING_ELSE, "Write `%shift", "\"if\" Stmt %shift \"else\",");
    let operators = "// Sums.\n/// Docs.\npub E { E \"+\" E, E \"*\" E, E \"=\" E, \"1\" }\n";
    check(operators, "Declare", "%right \"=\";\n%left \"+\";\n%left \"*\";\n// Sums.\n/// Docs.\npub E");
    check(&operators.replace('\n', "\r\n"), "Declare", "%right \"=\";\r\n%left \"+\";\r\n");
    check(
        "#[cfg(true)]\n%left \"+\"; // Sums.\npub E { E \"+\" E, E \"-\" E, E \"*\" E, E \"<\" E, \"1\" }",
        "Declare",
        "%left \"<\";\n#[cfg(true)]\n%left \"+\" \"-\"; // Sums.\n%left \"*\";\n",
    );
    check("//! Sums.\npub E { E \"+\" E, \"1\" }", "Declare", "//! Sums.\n%left");
    check(r#"pub E { E E, "1" }"#, "Declare", r#"E E %prec "1""#);
    let levels = r#"%left "+"; %left "*";"#;
    check(&format!(r#"{levels} pub E {{ E Op E, "1" }} Op {{ "+", "*" }}"#), "Write `%inline", "%inline Op");
    check(&format!(r#"{levels} pub E {{ E "+" "n"? E, E "*" "n"? E, "1" }}"#), "Write `%prec", r#"E %prec "*""#);
    check(r#"pub S { A ":" "a", B ":" "b" } A { "x" } B { "x" }"#, "Write `%inline", "%inline A");
    let recursive = "pub S { A \":\" \"a\", B \":\" \"b\" }\nA { \"x\", \"(\" A }\nB { \"x\", \"(\" B }";
    check(recursive, "Add `%fork", "\n%fork A B;\nA {");
    check(r#"pub S { A, B } A { "x" } B { "x" }"#, "Prefer `B`", "B %prefer 1 } %fork A B;");
    check(r#"%glr; pub S { A, B } A { "x" } B { "x" }"#, "Prefer `A`", "A %prefer 1,");
    check(r#"%method lr0; pub S { "a", "a" "b" }"#, "Write `%method", "%method slr;");
}

#[test]
fn slips() {
    let mut client = Client::new(&[]);
    for (text, title, expected) in [
        ("%skip \" \" // Spaces.\npub S { \"a\" }", "Add the missing `;`", "\" \"; // Spaces."),
        ("pub S -> u8 {\n\"a\" => 1\n\"b\" => 2 }", "Add the missing `,`", "1,\n"),
        (r#"pub S { "a" | "b" }"#, "Change", r#""a", "b""#),
        (r#"pub S { 'if' }"#, "Change", r#"{ "if" }"#),
        (r#"pub S { Lst<"a"> } List<T> { T }"#, "Change to `List`", r#"List<"a">"#),
        (r#"%skp " "; pub S { "a" }"#, "Change to `%skip`", "%skip"),
        (r#"%fragment D = r"\d"; %token N = r"{d}+"; pub S { N }"#, "Change", "{D}+"),
        (r#"%token N = "\\d+"; pub S { N }"#, "Make it a regex", r#"r"\d+""#),
        (r#"pub S { Itme Itme, L<"b"> } Item { "a" } L<Itme> { Itme }"#, "Change", "Item Item,"),
        ("%method lalrr; pub S { \"a\" }", "Change", "%method lalr;"),
        ("%token A -> u8 = \"a\" => 1\n%token B = \"b\"; pub S { A B }", "Add the missing `;`", "1;\n"),
        (r#"S { "a" }"#, "Write `pub`", "pub S"),
        (r#"%inline I { "i" } L<T> { T } A { L<I> } S { S A, A }"#, "Write `pub`", "pub S"),
        ("%glr; // Why.\npub S { \"a\" }", "Remove", "// Why.\npub"),
        (r#"%token A = r"[ab]"; %token B = r"[bc]"; pub S { A B }"#, "Add `%rank B > A", "; %rank B > A; pub"),
        (
            "%left \"a\" \"b\";\n%left \"+\" \"c\";\npub E { E \"+\" E, \"a\" \"b\" \"c\" }",
            "Remove",
            "%left \"+\";\npub",
        ),
        ("// Top.\n%glr;\npub S { \"a\" }", "Remove", "// Top.\npub"),
    ] {
        check(&mut client, text, title, expected);
    }
}

#[test]
fn a_fix_may_change_an_included_file_but_only_the_text_that_was_checked() {
    let mut client = Client::new(&[("levels.lr", "%left \"+\";\r\n")]);
    client.set("g.lr", "%include \"levels.lr\";\npub E { E \"+\" E, E \"*\" E, \"1\" }");
    let range = client.diagnostics("g.lr")[0]["range"].clone();
    let only_refactorings = json!({"range": range, "context": {"diagnostics": [], "only": ["refactor"]}});
    assert_eq!(client.ask("codeAction", "g.lr", only_refactorings), Ok(json!([])));
    let edit = actions(&mut client, "g.lr", &range)[0]["edit"].clone();

    client.folder.write("levels.lr", "\n%left \"+\";\r\n");
    assert!(actions(&mut client, "g.lr", &range).is_empty());
    client.folder.write("levels.lr", "%left \"+\";\r\n");
    assert_eq!(client.apply_part("levels.lr", &edit), "%left \"+\";\r\n%left \"*\";\r\n");
    client.await_diagnostics("g.lr", <[_]>::is_empty);
}
