//! What the commands make of a grammar that forks.

use lr1_tests::Folder;
use serde_json::json;

use super::arrows;
use crate::lr1;

/// Pascal's types: an enumeration, or a range whose first bound may start with a parenthesis.
const TYPES: &str = r#"%skip " "; %token ID = r"[a-z]+";
pub Type { "(" Sep1<Name, ","> ")", Bound ".." Bound }
Name { ID }
Bound { ID, "(" Bound ")" }
"#;

#[test]
fn the_offered_line_removes_the_conflict() {
    let rules = TYPES.replace("Name { ID }", "Name { ID, \"(\" Name \")\" }");
    let folder = Folder::with(&[("g.lr", &rules)]);
    let report = lr1(&folder, &["check", "g.lr"], "").exits(1).says("one token of lookahead cannot decide").stderr;
    let line = report.split('`').find(|part| part.starts_with("%fork")).unwrap();
    folder.write("g.lr", format!("{line}\n{rules}"));
    let checked = lr1(&folder, &["check", "--json", "g.lr"], "").exits(0);
    assert_eq!((line, checked.stderr.as_str(), &checked.json()["forks"]), ("%fork Bound Name;", "", &json!(1)));
    lr1(&folder, &["parse", "--lines", "g.lr"], "((a))\n((a)) .. b").exits(0);
}

#[test]
fn a_cheaper_fix_comes_first_and_other_conflicts_still_fail() {
    let marks = r#"pub Marks { "," "!" "!", Comma "!" "?" } Comma { "," }"#;
    let folder = Folder::with(&[("g.lr", &format!("%fork Bound; {TYPES}{marks}"))]);
    let report = lr1(&folder, &["check", "g.lr"], "").exits(1).says("write `%inline` before `Comma`").stderr;
    assert!(!report.contains("%fork") && !report.contains("`Bound`"), "{report}");
}

#[test]
fn a_trace_shows_the_stacks_and_then_the_steps_of_the_winner() {
    let folder = Folder::with(&[("g.lr", &format!("%fork Bound; {TYPES}"))]);
    let trace = lr1(&folder, &["parse", "--trace", "g.lr"], "(a) .. b").exits(0).stdout;
    let words =
        |line: &str| Vec::from_iter(line.split_whitespace().filter(|word| word.parse::<u8>().is_err())).join(" ");
    let wanted = [
        r#""(" Bound ")" ".." ID $ fork: stack"#,
        r#""(" Sep1<Name, ","> ")" ".." ID $ fork: stack"#,
        "ID $ one stack is left",
        r#""(" ID ")" ".." ID $ reduce 4: Bound → ID"#,
    ];
    assert_eq!(Vec::from_iter(trace.lines().skip(3).take(4).map(words)), wanted, "{trace}");
    assert!(lr1(&folder, &["states", "g.lr"], "").exits(0).stdout.contains(r#"on ")": fork, reduce 3 or reduce 4"#));
    assert_eq!(lr1(&folder, &["conflicts", "--json", "g.lr"], "").json()[0]["fork"], true);
    lr1(&folder, &["report", "g.lr", "-o", "report.html"], "").exits(0);
}

#[test]
fn only_a_tie_between_the_best_parses_is_a_warning() {
    let warns = |preferences: [i8; 3]| {
        let [a, b, c] = preferences;
        let rules = format!(
            "%glr; pub S {{ A %prefer {a}, B %prefer {b}, C %prefer {c} }} A {{ \"x\" }} B {{ \"x\" }} C {{ \"x\" }}"
        );
        lr1(&Folder::with(&[("g.lr", &rules)]), &["check", "g.lr"], "").exits(0).stderr.contains("is ambiguous")
    };
    assert_eq!([[0, 0, 1], [-1, 0, -1], [0, 1, 1], [1, 0, 1]].map(warns), [false, false, true, true]);
}

#[test]
fn a_preference_counts_once_wherever_its_alternative_is_written_out() {
    // With so many optional parts, a part of the alternative goes into a helper.
    let long = r#""a"? "b"? "c"? "d"? "e"? "f"? "g"? "h""#;
    for (preference, winner) in [(2, "Long"), (4, "Short")] {
        let rules = format!(
            "%glr; pub S {{ Long, Short }} Long {{ Start {long} %prefer 2 }} %inline Start {{ \"x\" %prefer 1 }}\n\
             Short {{ \"x\" \"h\" %prefer {preference} }}"
        );
        let tree = lr1(&Folder::with(&[("g.lr", &rules)]), &["parse", "--lines", "g.lr"], "xh").exits(0).stdout;
        assert!(tree.starts_with(&format!("(S ({winner}")), "{tree}");
    }
}

#[test]
fn too_many_stacks_are_an_error() {
    let rules = r#"%glr; %max_stacks 2; pub S { A "x" "a", B "x" "b", C "x" "c" } A { "x" } B { "x" } C { "x" }"#;
    lr1(&Folder::with(&[("g.lr", rules)]), &["parse", "g.lr"], "xxa").exits(1).says("more than 2 stacks are alive");
}

/// The stack that takes `x` for a whole item must die at once, and not first reduce the list up to there.
#[test]
fn a_right_recursive_list_with_a_fork_in_each_item_takes_linear_work() {
    let rules = r#"%glr; %max_forest 100; pub S { "(" L ")" } L { I L, %empty } I { A "." "x", B "." ".", "[" A "." "]" }
                   A { "x" } B { "x" }"#;
    let text = format!("({})", "x.xx..".repeat(2_000));
    lr1(&Folder::with(&[("g.lr", rules)]), &["parse", "--json", "g.lr"], &text).exits(0);
}

#[test]
fn samples_take_every_way() {
    let grammar = lr1_tests::root().join("tests/grammars/arrows.lr");
    let output = lr1(&Folder::with(&[]), &["sample", "-z", "-n", "80", grammar.to_str().unwrap()], "").exits(0);
    let values = output.stdout.split_terminator('\0').filter_map(|text| match arrows::parse_program(text) {
        Err(error) if error.user().is_some() => None,
        result => Some(result.unwrap()),
    });
    let all: String = values.collect();
    assert!(["fn($", "$[", "set(", "pointer"].iter().all(|part| all.contains(part)), "{all}");
}
