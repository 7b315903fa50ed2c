// The subcommands, flags, exit codes and JSON of the `lr1` command.

use serde_json::{Value, json};

/// Whether `new` holds all that `old` does. An object may have gained keys, and `"<text>"` stands for any wording.
fn holds(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| holds(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
        }
        (Value::String(_), _) if old == "<text>" => true,
        _ => new == old,
    }
}

#[track_caller]
fn assert_holds(new: &Value, old: Value) {
    assert!(holds(new, &old), "{new}\ndoes not hold\n{old}");
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn every_subcommand_takes_the_common_options() {
    let folder = grammars();
    for command in ["check", "conflicts", "table", "states", "parse", "sample", "import", "generate", "dot", "report"] {
        let call = |rest: &str| lr1(&folder, &format!("{command} {rest}"), "id");
        call("format1_textbook.bnf --method lalr --start T --max-states 99 --max-lexer-states 99").exits(0);
        call("--help").exits(0);
        call("-h").exits(0);
        call("absent.y").exits(2);
        call("format1_textbook.bnf --method best").exits(2);
        if command != "import" {
            call("undefined.lr").exits(1);
            call("sums.lr --max-states 3").exits(1);
            call("sums.lr --max-lexer-states 2").exits(1);
        }
    }
}

#[test]
fn calls_give_their_exit_codes() {
    let folder = grammars();
    folder.write("text.txt", "1 + 2\n");
    folder.write("names.txt", "NUM + NUM\n");
    for (call, input, code) in [
        ("--help", "", 0),
        ("-h", "", 0),
        ("help parse", "", 0),
        ("--version", "", 0),
        ("-V", "", 0),
        ("unheard-of", "", 2),
        ("check sums.lr --unheard-of", "", 2),
        ("check sums.lr --message-format human", "", 0),
        ("check ambiguous.lr", "", 1),
        ("check format1_yacc.y", "", 0),
        ("conflicts ambiguous.lr", "", 0),
        ("table ambiguous.lr", "", 0),
        ("states ambiguous.lr", "", 0),
        ("generate ambiguous.lr", "", 1),
        ("parse sums.lr text.txt", "", 0),
        ("parse sums.lr", "1 +", 1),
        ("parse sums.lr --tokens", "NUM \"+\" ( NUM )", 0),
        ("parse sums.lr --lines", "1\n2\n", 0),
        ("parse sums.lr --trace", "1", 0),
        ("parse sums.lr --recover", "(1", 1),
        ("parse sums.lr --recover --trace", "1", 2),
        ("dot ambiguous.lr --state 1 --depth 2", "", 0),
        ("dot ambiguous.lr --conflict 1", "", 0),
        ("report ambiguous.lr", "", 0),
        ("report sums.lr --input text.txt", "", 0),
        ("report sums.lr --input names.txt --tokens", "", 0),
    ] {
        assert_eq!(lr1(&folder, call, input).code, Some(code), "{call}");
    }
}

#[test]
fn output_goes_to_a_file_or_to_standard_output() {
    let folder = grammars();
    for (call, file) in
        [("generate sums.lr", "out.rs"), ("report sums.lr", "out.html"), ("import format1_yacc.y", "out.lr")]
    {
        let printed = lr1(&folder, call, "").exits(0).stdout;
        for flag in ["-o", "--output"] {
            folder.write(file, "old");
            lr1(&folder, &format!("{call} {flag} {file}"), "").exits(0);
            assert_eq!(folder.read(file), printed, "{call}");
        }
    }
    assert_eq!(folder.read("out.lr.old1"), "old");
}

#[test]
fn check_counts() {
    let folder = grammars();
    for (call, code, [productions, states, shift_reduce, reduce_reduce]) in [
        ("sums.lr", 0, [4, 9, 0, 0]),
        ("sums.lr --method canonical", 0, [4, 16, 0, 0]),
        ("ambiguous.lr", 1, [2, 5, 1, 0]),
        ("split.lr --method lr0", 1, [6, 13, 0, 6]),
        ("split.lr --method slr", 1, [6, 13, 0, 2]),
        ("split.lr --method lalr", 1, [6, 13, 0, 2]),
        ("split.lr --method minimal", 0, [6, 14, 0, 0]),
        ("format1_yacc.y", 0, [13, 26, 1, 0]),
        ("format1_textbook.bnf", 0, [7, 17, 0, 0]),
    ] {
        let summary = lr1(&folder, &format!("check --json {call}"), "").exits(code).json();
        let old = json!({"productions": productions, "states": states, "shift_reduce": shift_reduce, "reduce_reduce": reduce_reduce});
        assert_holds(&summary, old);
        // The size belongs to the format of the tables.
        assert!(summary["table_bytes"].as_u64() > Some(0), "{summary}");
    }
}

#[test]
fn check_gives_messages_as_rustc_does() {
    let folder = grammars();
    let span = json!({
        "file_name": "undefined.lr", "line_start": 2, "column_start": 13, "line_end": 2, "column_end": 20,
        "is_primary": true, "label": "<text>",
    });
    let old = json!({"level": "error", "message": "<text>", "rendered": "<text>", "spans": [span]});
    let message = lr1(&folder, "check undefined.lr --message-format json", "").exits(1).json();
    assert_holds(&message, old.clone());
    assert_holds(&message["children"][0], json!({"level": "<text>", "message": "<text>"}));
    let beside_summary = lr1(&folder, "check undefined.lr --message-format json --json", "").exits(1);
    assert_holds(&json_lines(&beside_summary.stderr)[0], old);
}

#[test]
fn check_finds_a_packages_grammars_and_runs_cargo() {
    let library = r#"include!(concat!(env!("OUT_DIR"), "/parser.rs"));"#;
    let package = package(&[("grammar.lr", "pub S -> u8 { \"x\" => 1 }\n"), ("src/lib.rs", library)]);
    assert_holds(
        &lr1(&package, "check --json --cargo", "").exits(0).json(),
        json!({"file": "grammar.lr", "productions": 1}),
    );

    package.write("grammar.lr", "pub S -> u8 { \"x\" => true }\n");
    let messages = json_lines(&lr1(&package, "check --cargo --message-format json", "").exits(1).stdout);
    let span = json!({"file_name": "grammar.lr", "line_start": 1, "column_start": 22, "column_end": 26});
    assert_eq!(messages[0]["level"], "error");
    assert_holds(&messages[0]["spans"][0], span);
}

#[test]
fn table_and_conflicts() {
    let folder = grammars();
    let json = |call| lr1(&folder, call, "").exits(0).json();
    let table = json("table ambiguous.lr --json");
    let (x, plus) = ("\"x\"", "\"+\"");
    let action =
        json!([{x: "s2"}, {plus: "s3", "$": "acc"}, {plus: "r2", "$": "r2"}, {x: "s2"}, {plus: "s3/r1", "$": "r1"}]);
    assert_eq!((&table["action"], &table["goto"]), (&action, &json!([{"E": 1}, {}, {}, {"E": 4}, {}])));

    assert_eq!(json("conflicts sums.lr --json"), json!([]));
    let example = r#""x" "+" "x" • "+" "x""#;
    let old = json!([{
        "conflict": 1, "state": 4, "token": plus, "actions": ["r1", "s"], "examples": [example, example],
        "ambiguous": true, "allowed": true, "rules_ambiguous": true,
    }]);
    assert_holds(&json("conflicts ambiguous.lr --json"), old);
    let old = json!({
        "conflict": 2, "state": 6, "token": "\"z\"", "actions": ["r5", "r6"],
        "examples": [r#""q" "x" • "z""#, r#""p" "x" • "z""#], "ambiguous": false, "allowed": true, "rules_ambiguous": false,
    });
    assert_holds(&json("conflicts split.lr --json --method lalr")[1], old);
}

#[test]
fn parse_gives_the_right_parse_or_the_wrong_token() {
    let folder = grammars();
    for (grammar, input, right_parse) in [
        ("sums.lr", "1+(2)", json!([3, 2, 3, 2, 4, 1])),
        ("sums.lr --start Term", "1", json!([3])),
        ("format1_textbook.bnf", "id+id", json!([5, 5, 3, 2, 1])),
        ("format1_yacc.y", "= NUM + NUM ;", json!([1, 13, 13, 10, 7, 2])),
    ] {
        let result = lr1(&folder, &format!("parse --json {grammar}"), input).exits(0).json();
        assert_holds(&result, json!({"accepted": true, "right_parse": right_parse}));
    }
    let results = json_lines(&lr1(&folder, "parse sums.lr --json --lines", "1\n1+\n1 ?\n").exits(1).stdout);
    let old = json!([
        {"accepted": true, "right_parse": [3, 2]},
        {"accepted": false, "token": 2, "expected": ["\"(\"", "NUM"]},
        {"accepted": false, "token": 1, "expected": ["\"+\"", "$"]},
    ]);
    assert_holds(&results.into(), old);
}

#[test]
fn parse_lists_repairs() {
    let folder = grammars();
    let recover = |input, code| lr1(&folder, "parse sums.lr --json --recover", input).exits(code).json();
    assert_holds(&recover("1", 0), json!({"accepted": true, "right_parse": [3, 2], "errors": [], "repaired": ["NUM"]}));
    let expected = ["\")\"", "\"+\""];
    let error = json!({
        "message": "<text>", "start": 2, "end": 2, "line": 1, "column": 3, "found": "$", "expected": expected,
        "repair": "<text>", "fallback": false, "edits": [{"kind": "insert", "terminal": "\")\"", "start": 2, "end": 2}],
    });
    let old = json!({"accepted": false, "token": 2, "expected": expected, "errors": [error], "repaired": ["\"(\"", "NUM", "\")\""]});
    assert_holds(&recover("(1", 1), old);
    let error = json!({"found": null, "edits": [{"kind": "delete", "terminal": null, "start": 2, "end": 3}]});
    assert_holds(&recover("1 ?", 1), json!({"errors": [error], "repaired": ["NUM"]}));
}

#[test]
fn samples_are_sentences() {
    let folder = grammars();
    let sample = |flags: &str| lr1(&folder, &format!("sample sums.lr {flags}"), "").exits(0).stdout;
    assert_eq!(sample("--seed 7 --count 3"), sample("--seed 7 -n 3"));
    assert_eq!([sample("--seed 0").lines().count(), sample("-n 3").lines().count()], [10, 3]);
    assert_eq!([sample("--tokens --size 1 -n 2 --null"), sample("--tokens --size 1 -n 2 -z")], ["NUM\0NUM\0"; 2]);
    lr1(&folder, "parse sums.lr --lines", &(sample("--cover") + &sample("--size 9"))).exits(0);
}

#[test]
fn imported_grammars_parse() {
    let folder = grammars();
    for (call, input, code) in [
        ("format1_yacc.y", "IF NUM { } ELSE = NUM ;", 0),
        ("format1_textbook.bnf", "id + id", 0),
        ("list.lalrpop --features more", "x , x", 0),
        ("list.lalrpop", "x x", 1),
    ] {
        lr1(&folder, &format!("import {call} -o imported.lr"), "").exits(0);
        lr1(&folder, "parse imported.lr --tokens", input).exits(code);
    }
}

#[test]
fn grammars_are_read_in_each_encoding() {
    let (folder, text) = (grammars(), "\u{feff}// A comment.\r\npub S { \"é\" }\r\n");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let (little, big) = (utf16(u16::to_le_bytes), utf16(u16::to_be_bytes));
    for bytes in [text.as_bytes(), &little, &big, &little[2..], &big[2..]] {
        folder.write("encoded.lr", bytes);
        lr1(&folder, "parse encoded.lr", "é").exits(0);
    }
}

#[test]
fn rare_forms_keep_their_meaning() {
    let folder = grammars();
    for (grammar, accepted, refused) in [
        (r#"pub S { Sep<"a", "b"> } Sep<X, Y> { Y X }"#, "ba", "aba"),
        (r#"pub S { error ";" } error { "e" }"#, "e;", ";"),
        (r#"%skip r"[ #]"; %token MARK = r"[#!]"; %rank MARK; pub S { MARK }"#, " #", "!#"),
        (r#"%token WORD = r"[a-z]+"; %rank WORD > "if"; pub S { WORD, "if" "!" }"#, "if", "if!"),
        (r#"%input &[u8]; %token LETTER = r"(?u)\p{Greek}"; pub S { LETTER }"#, "λ", "l"),
        (r#"pub S { "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "." }"#, "agh.", "ha."),
    ] {
        folder.write("rare.lr", grammar);
        lr1(&folder, "parse rare.lr", accepted).exits(0);
        lr1(&folder, "parse rare.lr", refused).exits(1);
    }
}
