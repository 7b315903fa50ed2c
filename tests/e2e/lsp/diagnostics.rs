//! What is published, for which file, and at which columns.

use serde_json::{Value, json};

use super::DANGLING_ELSE;
use super::client::{Client, marked, string};

const NONE: [&str; 0] = [];

#[test]
fn they_are_those_of_check() {
    let mut client = Client::new(&[("g.lr", DANGLING_ELSE)]);
    client.set("g.lr", DANGLING_ELSE);
    let checked = crate::lr1(&client.folder, &["check", "g.lr", "--message-format", "json"], "").stdout;
    let message = |line| string(&serde_json::from_str::<Value>(line).unwrap()["message"]).to_owned();
    // The count of the conflicts has no place to mark.
    let placed = checked.lines().map(message).filter(|message| message != "the grammar has 1 shift/reduce conflict");
    assert_eq!(client.headlines("g.lr"), placed.collect::<Vec<_>>());

    let conflict = &client.diagnostics("g.lr")[0];
    assert!(string(&conflict["message"]).contains(r#""if" "if" "go" • "else" "go""#), "{conflict}");
    assert_eq!(marked(DANGLING_ELSE, &conflict["range"]), r#""if" Stmt"#);
    let related = &conflict["relatedInformation"][0]["location"];
    assert_eq!(marked(DANGLING_ELSE, &related["range"]), r#""if" Stmt "else" Stmt"#);

    client.set("g.lr", "pub S { \"a\" }\nUnused { \"b\" }");
    assert_eq!(client.diagnostics("g.lr")[0]["severity"], 2);
    client.close("g.lr");
    assert!(client.diagnostics("g.lr").is_empty());
}

#[test]
fn an_included_file_is_checked_with_its_includer() {
    let (main, part) = ("deep/down/mäin file.lr", "shared/tökens 😀.lr");
    let mut client = Client::new(&[(main, "%include \"../../shared/tökens 😀.lr\";\npub S { NUM }"), (part, "")]);
    client.set(part, "%token NUM = r\"[0-9]+\";");
    assert_eq!(client.headlines(part), NONE);
    client.set(part, "%token OTHER = r\"[0-9]+\";");
    assert_eq!(client.headlines(main), ["`NUM` is neither a rule nor a token"]);
    client.set(part, "%token NUM = r\"[0-9]+\";");
    client.await_diagnostics(main, <[_]>::is_empty);

    // Once nothing includes it, it is a grammar of its own.
    client.set(main, "pub S { \"a\" }");
    client.await_diagnostics(part, |found| !found.is_empty());
    assert_eq!(client.headlines(part), ["the grammar has no rules"]);
}

#[test]
fn a_file_that_changes_on_the_disk_is_read_again() {
    let mut client = Client::new(&[("part.lr", "A { Missing }")]);
    client.set("g.lr", "%include \"part.lr\"; pub S { A }");
    assert_eq!(client.headlines("part.lr"), ["`Missing` is neither a rule nor a token"]);
    client.folder.write("part.lr", "A { \"a\" }");
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": client.uri("part.lr"), "type": 2}]}));
    client.await_diagnostics("part.lr", <[_]>::is_empty);
}

#[test]
fn includes_that_cannot_be_read_are_errors() {
    let mut client = Client::new(&[("a.lr", "%include \"b.lr\"; pub S { \"a\" }"), ("folder/file", "")]);
    client.set("b.lr", "%include \"a.lr\"; %include \"folder\"; %include \"missing.lr\";");
    let found = client.headlines("b.lr");
    assert!(found[0].ends_with("includes itself") && found[1].ends_with("not a plain file"), "{found:?}");
    assert!(found[2].starts_with("cannot read"), "{found:?}");
}

#[test]
fn columns_count_utf16_units_however_the_file_is_saved() {
    let plain = "/* é😀 */ pub S { \"😀\" Nme }\nName { \"é\" Othr }\nOther { \"x\" }\n";
    for text in [plain.to_owned(), plain.replace('\n', "\r\n"), format!("\u{feff}{plain}")] {
        let mut client = Client::new(&[]);
        client.set("untitled:Untitled-1", &text);
        let found = client.diagnostics("untitled:Untitled-1");
        assert_eq!([0, 1].map(|index| marked(&text, &found[index]["range"])), ["Nme", "Othr"]);
        let edits =
            json!([{"range": found[0]["range"], "newText": "Name"}, {"range": found[1]["range"], "newText": "Other"}]);
        let text = client.apply("untitled:Untitled-1", &edits);
        assert_eq!(client.headlines("untitled:Untitled-1"), NONE);
        let definition = client.ask_at("definition", "untitled:Untitled-1", "\" ^Name", json!({})).unwrap();
        assert_eq!(marked(&text, &definition[0]["range"]), "Name");
    }
}

#[test]
fn a_saved_file_may_be_utf16() {
    let mut client = Client::new(&[]);
    let units = "\u{feff}A { \"😀\" Missing }\r\n".encode_utf16();
    client.folder.write("part.lr", units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    client.set("g.lr", "%include \"part.lr\"; pub S { A }");
    assert_eq!(client.diagnostics("part.lr")[0]["range"]["start"], json!({"line": 0, "character": 9}));
}

#[test]
fn options_choose_the_features() {
    let mut client = Client::start(&[], &["--features", "on"]).initialized();
    client.set("g.lr", "pub S { A }\n#[cfg(feature = \"on\")]\nA { \"a\" }");
    assert_eq!(client.headlines("g.lr"), NONE);
}
