//! The commands `check`, `table`, `states` and `parse`.

use lr1_tests::Folder;
use serde_json::json;

use crate::lr1;

const EXPR: &str = r#"%skip r"\s+";
%token id = r"[a-z]+";
pub E { E "+" T, T }
T { T "*" F, F }
F { "(" E ")", id }
"#;
const DANGLING: &str = "%token if else other;\npub S { if S, if S else S, other }\n";

fn grammars() -> Folder {
    Folder::with(&[("expr.lr", EXPR), ("dangling.lr", DANGLING)])
}

#[test]
fn check_counts_also_when_conflicts_remain() {
    let folder = grammars();
    for (method, states) in [("slr", 12), ("lalr", 12), ("minimal", 12), ("canonical", 22)] {
        let summary = lr1(&folder, &["check", "expr.lr", "--json", "--method", method], "").exits(0).json();
        assert_eq!((&summary["productions"], &summary["states"]), (&json!(6), &json!(states)));
    }
    let summary = lr1(&folder, &["check", "dangling.lr", "--json"], "").exits(1).says("else").json();
    assert_eq!((&summary["shift_reduce"], &summary["reduce_reduce"]), (&json!(1), &json!(0)));
    assert!(summary["table_bytes"].as_u64().unwrap() > 0);
}

#[test]
fn expect_means_exactly() {
    let folder = grammars();
    for (count, code) in [(0, 1), (1, 0), (2, 1)] {
        folder.write("expect.lr", format!("%expect {count};\n{DANGLING}"));
        let summary = lr1(&folder, &["check", "expect.lr"], "").exits(code).stdout;
        assert_eq!(summary.contains("expected conflicts: 1 shift/reduce"), code == 0, "{summary}");
    }
    folder.write("expect.lr", format!("%expect 1;\n{DANGLING}"));
    let parse = lr1(&folder, &["parse", "expect.lr", "--json"], "if if other else other").exits(0).json();
    assert_eq!(parse["right_parse"], json!([3, 3, 2, 1]));
}

#[test]
fn table_and_states_show_conflicts() {
    let folder = grammars();
    let table = lr1(&folder, &["table", "dangling.lr", "--json"], "").exits(0).json();
    assert_eq!((&table["action"][1], &table["goto"][0]), (&json!({"$": "acc"}), &json!({"S": 1})));
    assert_eq!(table["action"][4], json!({"else": "s5/r1", "$": "r1"}));
    assert!(lr1(&folder, &["table", "dangling.lr"], "").exits(0).stdout.contains("s5/r1"));
    let states = lr1(&folder, &["states", "expr.lr"], "").exits(0).stdout;
    for part in ["FIRST(F) = id \"(\"", "FOLLOW(E) = \"+\" \")\" $", "E → E • \"+\" T", "T → • F  [\"+\" \"*\" $]"]
    {
        assert!(states.contains(part), "no {part} in\n{states}");
    }
}

#[test]
fn parse_takes_text_names_and_lines() {
    let folder = grammars();
    let accepted = json!({"accepted": true, "right_parse": [6, 4, 2, 6, 4, 6, 3, 1]});
    assert_eq!(lr1(&folder, &["parse", "expr.lr", "--json"], "a+b*c\n").exits(0).json(), accepted);
    assert_eq!(lr1(&folder, &["parse", "expr.lr", "--json", "--tokens"], "id + id \"*\" id").exits(0).json(), accepted);
    let rejected = json!({"accepted": false, "token": 2, "expected": ["\"(\"", "id"]});
    for text in ["id + *", "id +", "id + unknown"] {
        assert_eq!(lr1(&folder, &["parse", "expr.lr", "--json", "--tokens"], text).exits(1).json(), rejected);
    }
    let lines = lr1(&folder, &["parse", "expr.lr", "--lines", "--start", "T"], "a*b\r\n(\n").exits(1).stdout;
    let error = "<stdin>:2:2: error: expected a name or \"(\", found end of input";
    assert_eq!(lines, format!("(T (T (F id \"a\")) \"*\" (F id \"b\"))\n{error}\n"));
    lr1(&folder, &["parse", "expr.lr"], "a +\n  * b").exits(1).says("<stdin>:2:3");
}

#[test]
fn parse_prints_trees_of_any_depth_and_traces() {
    let folder = grammars();
    assert_eq!(lr1(&folder, &["parse", "expr.lr"], "a").exits(0).stdout, "E\n  T\n    F\n      id \"a\"\n");
    let deep = lr1(&folder, &["parse", "expr.lr"], &("(".repeat(20_000) + "a" + &")".repeat(20_000))).exits(0).stdout;
    assert!(deep.contains("[60003] id") && deep.len() < 20_000_000);
    let trace = lr1(&folder, &["parse", "expr.lr", "--trace"], "a*b").exits(0).stdout;
    let actions: Vec<_> =
        trace.lines().skip(1).map(|line| line.split("$  ").nth(1).unwrap().split(' ').next().unwrap()).collect();
    assert_eq!(actions, ["shift", "reduce", "reduce", "shift", "shift", "reduce", "reduce", "reduce", "accept"]);
}

#[test]
fn a_textbook_exercise_is_parsed_as_it_is_written() {
    let folder = Folder::with(&[("e.bnf", "E -> E+T | T\nT -> id | (E)\n"), ("slip.bnf", "<e> ::= <trem> | x\n")]);
    let parse = lr1(&folder, &["parse", "e.bnf", "--json"], "id+(id)").exits(0).json();
    assert_eq!(parse["right_parse"], json!([3, 2, 3, 2, 4, 1]));
    lr1(&folder, &["check", "slip.bnf"], "").exits(0).says("`<trem>` has no rule");
}

#[test]
fn a_wrong_call_exits_with_two() {
    let folder = grammars();
    let calls: [&[&str]; 6] = [
        &[],
        &["check", "expr.lr", "--method", "ll1"],
        &["check", "missing.lr"],
        &["check"],
        &["parse", "expr.lr", "missing.txt"],
        &["generate", "expr.lr", "-o", "./expr.lr"],
    ];
    for call in calls {
        assert!(!lr1(&folder, call, "").exits(2).stderr.is_empty());
    }
    assert_eq!(folder.read("expr.lr"), EXPR);
}

#[test]
fn a_likely_mistake_gets_a_hint() {
    let folder = grammars();
    lr1(&folder, &["check", "expr.lr", "--method", "lr1"], "").exits(2).says("`canonical`").says("`minimal`");
    lr1(&folder, &["parse", "expr.lr", "a + b"], "").exits(2).says("standard input");
    folder.write("slips.lr", "%name Exp \"an expression\"; pub Expr { \"a\" EOF }");
    lr1(&folder, &["check", "slips.lr"], "").exits(1).says("did you mean `Expr`?").says("leave it out");
    folder.write("tight.lr", "pub S { \"a\" \"b\" }");
    lr1(&folder, &["parse", "tight.lr"], "a b").exits(1).says("%skip");
    assert!(!lr1(&folder, &["parse", "tight.lr"], "a?b").exits(1).stderr.contains("%skip"));
}

#[test]
fn a_second_import_keeps_what_was_edited() {
    let folder = Folder::with(&[("s.bnf", "S -> a S | b\n")]);
    let import = || lr1(&folder, &["import", "s.bnf", "-o", "s.lr"], "").exits(0);
    import();
    let imported = folder.read("s.lr");
    assert_eq!(import().stderr, "");
    for (edit, copy) in [("// first", "s.lr.old1"), ("// second", "s.lr.old2")] {
        folder.write("s.lr", edit);
        import().says(copy);
        assert_eq!((folder.read(copy).as_str(), &folder.read("s.lr")), (edit, &imported));
    }
    assert_eq!(folder.read("s.lr.old1"), "// first");
}

#[test]
fn a_limit_names_the_way_out() {
    lr1(&grammars(), &["check", "expr.lr", "--method", "canonical", "--max-states", "15"], "")
        .exits(1)
        .says("--max-states");
    lr1(&grammars(), &["check", "expr.lr", "--max-lexer-states", "2"], "").exits(1).says("--max-lexer-states");
}
