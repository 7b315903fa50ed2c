//! Definition, references and rename.

use serde_json::{Value, json};

use super::client::{Client, list, marked, string};

/// `@` stands for the name that is renamed. The word `Old` means something else, and must stay.
#[track_caller]
fn check_rename(template: &str) {
    let mut client = Client::with(&template.replace('@', "Old"));
    for (offset, _) in template.match_indices('@') {
        let cursor = format!("{}^", template[..offset].replace('@', "Old"));
        client.set("g.lr", &template.replace('@', "Old"));
        let range = client.ask_at("prepareRename", "g.lr", &cursor, json!({})).unwrap();
        assert_eq!(marked(&client.text("g.lr"), &range), "Old");
        let edit = client.ask_at("rename", "g.lr", &cursor, json!({"newName": "Nëw"})).unwrap();
        assert_eq!(client.apply_part("g.lr", &edit), template.replace('@', "Nëw"));
    }
}

#[test]
fn every_kind_of_name_is_renamed() {
    check_rename(
        r#"%fork @; %prefix @; %name @ "Old"; %enum E = @; %message "m" for @ "x"; %gap_order @?; // Old
        pub @ -> Old { Old:@ "Old" => Old::new(|a, b| Old), Sep<(@ | "a")*, ","> %as Old }
        Hides<Old> { Old }
        #[cfg(false)] Off { @, #[cfg(false)] @ }"#,
    );
    check_rename(
        r#"%token @ = r"Old"; %left @; %rank @ > B; %contextual @; %reserved @; %brackets @ B; %line_end E after @;
        %heredoc H after @; %message "m" found @; pub S { @ %prec @ %shift @ }"#,
    );
    check_rename(r#"%enum @ = T; pub @ { @ T %as Both, T }"#);
    check_rename(r#"%precedence @; pub S { "-" S %prec @ }"#);
    check_rename(r#"%indent @ B C; pub S { @ }"#);
    check_rename(r#"List<@> -> Vec<@> { x:@ => vec![<@>::from(a::Old { Old: 1 })] } Other<Old> { Old } Old { "a" }"#);
    check_rename(
        r#"%token "a" %push @; %inclusive @; %mode @, B { %token "b" %switch @; } %mode @ { %skip " "; } Old { "a" }"#,
    );
    check_rename(r#"%fragment @ = r"a"; %fragment B = r"é{@}"; %token Old = r"{@}\{Old}\p{Old}"; %skip r"{@}";"#);
}

#[test]
fn a_half_typed_grammar_is_renamed_too() {
    check_rename(
        "pub S {\n    (@ \"a\n}\n@ { \"b\" }\nT -> u8 { x:@ => Old::new(1 +), @ | @ }\nU -> { @ }\n%left , @;",
    );
    check_rename("@ { \"a\" }\nS {\n    \"b\" => { 1 + }\n    @ => 2,\n}");

    let mut client = Client::with("A { \"a\" }\nS -> u8 {\n    \"b\" => f(1,\n    A => 2,\n}");
    let error = client.ask_at("rename", "g.lr", "^A", json!({"newName": "B"})).unwrap_err();
    assert_eq!(error["message"], "a syntax error hides what `A` means in line 4 of g.lr; mend it first");
}

#[test]
fn a_bad_or_taken_name_is_refused() {
    let mut client = Client::with(
        r#"%token NUM = r"\d"; %token "'" %push Text; %mode Text { %token "x" %push main; }
        pub S { NUM List<S> Sep<S, ","> Missing } List<T> -> Vec<T> { T NUM } pub AllOf { S } %enum Both = S;"#,
    );
    let mut refusal = |cursor, name: &str| {
        let error = client.ask_at("rename", "g.lr", cursor, json!({"newName": name})).unwrap_err();
        assert_eq!(error["code"], -32803);
        string(&error["message"]).to_owned()
    };
    for name in ["", "1a", "a b", "a-b", " a", "_", "pub", "\"a\"", "a//"] {
        assert!(refusal("^NUM", name).contains("not a valid name"), "{name}");
    }
    assert!(refusal("<^T>", "type").contains("not a valid name"));
    for (cursor, name) in
        [("^NUM", "S"), ("^NUM", "r#S"), ("^NUM", "Sep"), ("^NUM", "T"), ("<^T>", "Vec"), ("^Text", "main")]
    {
        assert!(refusal(cursor, name).contains("is taken"), "{name}");
    }
    assert!(refusal("pub ^S", "all_of").contains("is taken") && refusal("pub ^S", "Both").contains("is taken"));
    for cursor in ["^Sep", "^Missing", "^main", "^\",\""] {
        assert!(client.ask_at("prepareRename", "g.lr", cursor, json!({})).is_err(), "{cursor}");
    }
    assert_eq!(client.ask_at("prepareRename", "g.lr", "^Vec", json!({})), Ok(Value::Null));
}

#[test]
fn names_reach_across_includes() {
    let grammar = "%include \"tökens.lr\";\npub S { NUM }\n";
    let tokens = "%token NUM = r\"\\d\";\n";
    let mut client = Client::new(&[("a.lr", grammar), ("b.lr", grammar), ("tökens.lr", tokens), ("c.lr", tokens)]);
    client.set("a.lr", grammar);
    for cursor in ["NUM^", "\"t^ökens"] {
        assert_eq!(client.ask_at("definition", "a.lr", cursor, json!({})).unwrap()[0]["uri"], client.uri("tökens.lr"));
    }
    for (cursor, with_declaration, count) in [("^NUM", true, 3), ("^NUM", false, 2), ("^S", true, 1)] {
        let params = json!({"context": {"includeDeclaration": with_declaration}});
        assert_eq!(list(&client.ask_at("references", "a.lr", cursor, params).unwrap()).len(), count);
    }
    let edit = client.ask_at("rename", "a.lr", "^NUM", json!({"newName": "DIGIT"})).unwrap();
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);
    for (name, text) in [("a.lr", grammar), ("b.lr", grammar), ("tökens.lr", tokens)] {
        assert_eq!(client.apply_part(name, &edit), text.replace("NUM", "DIGIT"));
    }
}

#[test]
fn a_named_literal_is_found_under_both_spellings() {
    let text = r#"%token PLUS = "+"; %left PLUS; pub E { E "+" E, "1" }"#;
    let mut client = Client::with(text);
    for cursor in ["%left ^PLUS", "E ^\"+\""] {
        let found =
            client.ask_at("references", "g.lr", cursor, json!({"context": {"includeDeclaration": false}})).unwrap();
        let words: Vec<_> = list(&found).iter().map(|at| marked(text, &at["range"])).collect();
        assert_eq!(words, ["PLUS", "\"+\""]);
    }
}
