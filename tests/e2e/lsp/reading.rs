//! Hover, completion, symbols, folding, semantic tokens and formatting.

use std::collections::BTreeSet;
use std::fs;

use lr1_tests::root;
use serde_json::{Value, json};

use super::client::{Client, list, marked, string};

const GRAMMAR: &str = r#"%fragment DIGIT = r"[0-9]";
/// A number.
%token NUM = r"{DIGIT}+";
%token PLUS = "+";
%left "+";
%left "*";
%mode Text {
    %token END = "'" %pop;
}

// Two lines
// of comment.
/// A sum.
pub Sum -> i64 {
    l:Sum Op r:Sum => {
        l % r
    }
    Group<NUM> => 1,
}
Group<T> { "(" T ")" }
%inline Op { PLUS, "*" }
Unused { NUM? }
"#;

fn hover(client: &mut Client, cursor: &str) -> String {
    client.ask_at("hover", "g.lr", cursor, json!({})).unwrap()["contents"]["value"].as_str().unwrap_or("").to_owned()
}

fn labels(client: &mut Client, text: &str) -> Vec<String> {
    client.set("g.lr", &text.replace('^', ""));
    let items = client.ask_at("completion", "g.lr", text, json!({})).unwrap();
    list(&items).iter().map(|item| string(&item["label"]).to_owned()).collect()
}

#[test]
fn hover_describes_names_and_directives() {
    let mut client = Client::with(GRAMMAR);
    let facts = "FIRST:    \"(\"\nFOLLOW:   PLUS \"*\" $\nshortest: \"(\" NUM \")\"";
    assert_eq!(hover(&mut client, "l:^Sum"), format!("```lr\npub Sum -> i64\n```\n\nA sum.\n\n```lr\n{facts}\n```"));
    for (cursor, expected) in [
        ("^Op r", "FIRST:    PLUS \"*\""),
        ("^Group<NUM>", "Group<NUM>\nFIRST"),
        ("^Unused", "FIRST:    NUM ε"),
        ("<^NUM>", "%token NUM = r\"{DIGIT}+\";\n```\n\nA number.\n\nIt has no precedence."),
        ("^PLUS,", "level 1 of 2"),
        (", ^\"*\"", "%left \"*\";"),
        ("{^DIGIT}", "[0-9]"),
        ("^END", "```lr\n%token END = \"'\" %pop;\n```"),
        ("\" ^T", "parameter"),
        ("^%left", "later lines bind tighter"),
        ("%po^p", "stack of modes"),
    ] {
        let text = hover(&mut client, cursor);
        assert!(text.contains(expected), "{cursor}: {text}");
    }
    assert_eq!(hover(&mut client, "l ^% r"), "");

    client.diagnostics("g.lr");
    client.set("g.lr", &GRAMMAR.replace("\")\" }", "("));
    let text = hover(&mut client, "l:^Sum");
    assert!(text.contains(facts) && text.contains("the last version"), "{text}");
}

#[test]
fn every_directive_has_its_line_of_the_manual() {
    // Line breaks and the targets of links are no part of a line's words.
    let words = |text: &str| {
        let mut pieces = text.split("](");
        let unlinked: String =
            pieces.next().into_iter().chain(pieces.map(|it| it.split_once(')').map_or(it, |it| it.1))).collect();
        unlinked.replace(['[', ']'], "").replace(" — ", " | ").split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let page = |path: &str| fs::read_to_string(root().join(path)).unwrap();
    let mut client = Client::with("%");
    let items = client.ask_at("completion", "g.lr", "%^", json!({})).unwrap();
    for item in list(&items) {
        let text = string(&item["documentation"]["value"]);
        assert!(text.contains(string(&item["label"])), "{item}");
        for (line, path) in text.split("\n\n").map(|it| it.strip_suffix(')').unwrap().rsplit_once(" (").unwrap()) {
            assert!(
                words(&page(path)).contains(&words(line)),
                "{path} no longer says this, so renew directives.txt: {line}"
            );
        }
    }

    // The reader lists the directives that start an item. The manual's examples have the others.
    client.set("g.lr", "%qqqqqqqq;");
    let mut known =
        string(&client.diagnostics("g.lr")[0]["message"]).split_once("the directives are").unwrap().1.to_owned();
    for entry in root().join("docs").read_dir().unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap_or_default();
        known.extend(text.split("```lr\n").skip(1).map(|block| block.split("```").next().unwrap()));
    }
    let name = |rest: &str| format!("%{}", rest.split(|c: char| !c.is_ascii_lowercase() && c != '_').next().unwrap());
    let offered: BTreeSet<_> = list(&items).iter().map(|item| string(&item["label"])).chain(["%"]).collect();
    let missing: BTreeSet<_> = known.split('%').skip(1).map(name).filter(|it| !offered.contains(it.as_str())).collect();
    assert!(missing.is_empty(), "directives.txt lacks {missing:?}");
}

#[test]
fn completion_offers_what_can_stand_at_the_cursor() {
    let mut client = Client::new(&[("part.lr", GRAMMAR)]);
    let mut labels = |text: &str| labels(&mut client, &format!("%include \"part.lr\";\n{text}")).join(" ");
    assert_eq!(labels("New<P> { (P N^"), "END Group NUM New Op PLUS Sum Unused P Sep Sep1 SepEnd error");
    assert_eq!(labels("%precedence NEG; New { Sum %prec ^ }"), r#"END NEG NUM PLUS "'" "(" ")" "*" "+""#);
    assert!(labels("New<P> { P ^").contains(" P "));
    assert_eq!(labels("#[^"), "cfg allow expect warn deny");
    assert_eq!(labels("%token \"'\" %push ^"), "Text main");
    assert_eq!(labels("%token X = r\"{D^"), "DIGIT");
    assert_eq!(labels("%method ^;"), "lr0 slr lalr minimal canonical");
    assert!(labels("%le^").contains("%left %lexer"));
    for text in ["// S^", "New { \"S^\" }", "New -> u8 { NUM => S^ }", "New -> u8 { NUM => 7 %^ }"] {
        assert_eq!(labels(text), "");
    }
}

#[test]
fn symbols_and_folds_survive_an_unbalanced_bracket() {
    for text in [GRAMMAR.to_owned(), GRAMMAR.replace("{ \"(\" T \")\" }", "{ (\"(\" T")] {
        let mut client = Client::with(&text);
        let symbols = client.ask("documentSymbol", "g.lr", json!({})).unwrap();
        let names: Vec<_> = list(&symbols).iter().map(|symbol| marked(&text, &symbol["selectionRange"])).collect();
        assert_eq!(names, ["DIGIT", "NUM", "PLUS", "Text", "Sum", "Group", "Op", "Unused"]);
        assert_eq!((&symbols[3]["children"][0]["name"], &symbols[4]["detail"]), (&json!("END"), &json!("i64")));
        assert_eq!(marked(&text, &symbols[6]["range"]), "%inline Op { PLUS, \"*\" }");
        let folds = client.ask("foldingRange", "g.lr", json!({})).unwrap();
        let lines: Value = list(&folds).iter().map(|fold| json!([fold["startLine"], fold["endLine"]])).collect();
        assert_eq!(lines, json!([[6, 7], [10, 12], [13, 17], [14, 15]]));
    }
}

#[test]
fn semantic_tokens_neither_overlap_nor_span_lines() {
    let text = "/* 😀\r\nb */ %token N = r\"a{D}\";\r\npub S<T> { x:N T S \"é\" => x %y }";
    let mut client = Client::start(&[("g.lr", text)], &[]);
    let result = client.request("initialize", json!({"capabilities": {}})).unwrap();
    let types = &result["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    let tokens = client.ask("semanticTokens/full", "g.lr", json!({})).unwrap();
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for token in list(&tokens["data"]).chunks(5) {
        let [down, right, length, class] = [0, 1, 2, 3].map(|index| token[index].as_u64().unwrap() as usize);
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let range =
            json!({"start": {"line": line, "character": column}, "end": {"line": line, "character": column + length}});
        found.push(format!("{}={}", marked(text, &range), string(&types[class])));
    }
    let expected = "/* 😀=comment b */=comment %token=keyword N=enumMember r\"a{=regexp D=macro }\"=regexp pub=keyword \
        S=function T=typeParameter x=variable N=enumMember T=typeParameter S=function \"é\"=string";
    assert_eq!(found.join(" "), expected);
}

#[test]
fn formatting_is_that_of_fmt() {
    let text = "\u{feff}// é\r\n%left   \"+\" ;\r\npub  S{S \"+\" S,\"1\"}\r\n// End.\r\n";
    let mut client = Client::new(&[("g.lr", text)]);
    let format = |client: &mut Client| {
        client.ask("formatting", "g.lr", json!({"options": {"tabSize": 4, "insertSpaces": true}})).unwrap()
    };
    let edits = format(&mut client);
    let formatted = client.apply("g.lr", &edits);
    crate::lr1(&client.folder, &["fmt", "g.lr"], "").exits(0);
    assert_eq!(formatted, client.folder.read("g.lr"));
    assert_eq!(format(&mut client), json!([]));
    client.set("g.lr", "pub  S { (");
    assert_eq!(format(&mut client), Value::Null);
}
