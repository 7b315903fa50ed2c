//! Each test gives a grammar, and checks the productions or the error that it expands to.

use super::{Expanded, expand};
use crate::base::diagnostics::{Problems, Sources};
use crate::front::syntax;
use crate::grammar::semantics::{TokenValue, TypeId};
use crate::grammar::{Origin, TerminalId};
use crate::pipeline::{Options, Pipeline, with_large_stack};

fn try_expand(text: &str) -> Result<Expanded, String> {
    let (mut sources, mut problems) = (Sources::default(), Problems::default());
    let file = syntax::read_text("test.lr", text, &mut sources, &mut problems);
    let expanded = file.and_then(|file| expand(&file, None, &mut problems));
    expanded.ok_or_else(|| problems.iter().map(|problem| problem.message.clone()).collect())
}

/// Lists all productions but `S' → S`, separated by semicolons.
fn productions(text: &str) -> String {
    let grammar = try_expand(text).unwrap_or_else(|message| panic!("{message}")).grammar;
    let lines = grammar.productions.iter().skip(1).map(|production| {
        let rhs = String::from_iter(production.rhs.iter().map(|&symbol| format!(" {}", grammar.name(symbol))));
        format!("{} ={rhs}", grammar.nonterminals[production.lhs].name).replace('"', "")
    });
    Vec::from_iter(lines).join("; ")
}

fn refusal(text: &str) -> String {
    with_large_stack(|| try_expand(text).err()).unwrap().expect("the grammar is refused")
}

fn conflicts(text: &str) -> usize {
    let mut pipeline = Pipeline::new(Options::default());
    let file = syntax::read_text("test.lr", text, &mut pipeline.sources, &mut pipeline.problems).unwrap();
    let loaded = pipeline.expand(file).unwrap();
    let table = pipeline.construct(loaded, &mut |_| {}).unwrap().table;
    table.shift_reduce() + table.reduce_reduce()
}

#[test]
fn options_groups_and_inline_rules_are_written_in_place() {
    assert_eq!(productions(r#"pub S { "k"? "a", "b" }"#), "S = a; S = k a; S = b");
    assert_eq!(productions(r#"pub S { ("a" | "b" "c") "d" }"#), "S = a d; S = b c d");
    assert_eq!(productions(r#"pub S { "x" Op } %inline Op { "+", "-" }"#), "S = x +; S = x -");
}

#[test]
fn a_grammar_that_recovers_as_lalrpop_has_no_tails() {
    let count = |last: &str| {
        productions(&format!(r#"pub S {{ "a"? "b"? "c"? "d"? "e"? "f"? "g"? ";", {last} }}"#)).matches("S =").count()
    };
    assert_eq!([count("error"), count("!")], [8 + 1, 128 + 1]);
}

#[test]
fn repetition_is_left_recursive() {
    assert_eq!(productions(r#"pub S { "a"* }"#), "S =; S = a+; a+ = a; a+ = a+ a");
    assert_eq!(
        productions(r#"pub S { SepEnd<"a", ","> }"#).replace("Sep1<a, ,>", "L"),
        "S =; S = L; S = L ,; L = a; L = L , a"
    );
}

#[test]
fn a_rule_has_one_instance_for_equal_arguments() {
    assert_eq!(
        productions(r#"pub S { P<"a"> P<"a"> P<"b"> } P<T> { T T }"#),
        "S = P<a> P<a> P<b>; P<a> = a a; P<b> = b b"
    );
    assert_eq!(productions(r#"pub S { Sep<"a"> } Sep<T> { T }"#), "S = Sep<a>; Sep<a> = a");
}

#[test]
fn options_and_repetitions_add_no_conflict() {
    for rules in [
        r#"pub S { "k"? "a" "c", "a" "b" }"#,
        r#"pub S { "a"* "b", "a"+ "c" }"#,
        r#"pub S { v:N+ "b" => drop(v), (N)+ "c" }"#,
        r#"%token PLUS = "+"; pub S { PLUS+ "b", "+"+ "c" }"#,
        r#"pub S { ("," n:N)* "b", ("," N)* "c" }"#,
        r#"pub S { (a:N N)* "b", (N b:N)* "c", (N N)+ "d" }"#,
        r#"pub S { Sep<(a:"x" N), ","> "b", SepEnd<("x" N), ","> "c" }"#,
        r#"%token PLUS = "+"; pub S { (PLUS "x")+ "b", ("+" "x")+ "c" }"#,
        r#"pub S { (x:"x")+ "b", "x"+ "c" }"#,
        r#"%token COMMA = ","; pub S { Sep<N, COMMA> "b", SepEnd<N, ","> "c" }"#,
        r#"pub S { "a"? "b"? "c"? "d"? "e"? "f"? "g"? "x", "a"? "b"? "c"? "d"? "e"? "f"? "g"? "y" }"#,
    ] {
        assert_eq!(conflicts(&format!(r#"%token N = r"[0-9]"; {rules}"#)), 0, "{rules}");
    }
}

#[test]
fn twenty_optional_symbols_stay_few() {
    let text = format!("pub S {{ {} }}", String::from_iter((0..20).map(|index| format!("\"k{index}\"? "))));
    assert!(try_expand(&text).unwrap().grammar.productions.len() < 200);
    assert_eq!(conflicts(&text), 0);
}

#[test]
fn each_variant_has_its_own_precedence() {
    let grammar = try_expand(r#"%left "+"; %left "*"; pub E { E ("+" | "*") E, "n" }"#).unwrap().grammar;
    let levels = Vec::from_iter(grammar.productions.iter().map(|production| Some(production.precedence?.level)));
    assert_eq!(levels, [None, Some(0), Some(1), None]);
}

#[test]
fn a_recogniser_keeps_no_values() {
    let Expanded { grammar, semantics, .. } = try_expand(r#"%token N = r"[0-9]"; pub S { (N ",")* }"#).unwrap();
    assert!(grammar.nonterminals.iter().any(|nonterminal| nonterminal.origin == Origin::Helper));
    assert!(semantics.nonterminals.iter().all(|&ty| ty == TypeId::UNIT));
    assert!(semantics.terminals.iter().all(|&value| value == TokenValue::None));
}

#[test]
fn an_entry_point_lexes_only_what_it_reaches_and_what_is_reserved() {
    let Expanded { grammar, lexicon, .. } =
        try_expand(r#"%reserved "goto"; pub A { "[" "]" } pub B { "];" }"#).unwrap();
    let name = |id: TerminalId| grammar.terminals[id].literal.clone().unwrap();
    let active = Vec::from_iter(lexicon.unwrap().active.iter().map(|set| Vec::from_iter(set.iter().map(name))));
    assert_eq!(active, [vec!["goto", "[", "]"], vec!["goto", "];"]]);
}

#[test]
fn endless_expansion_is_refused() {
    assert_eq!(refusal(r#"pub S { W<"a"> } W<T> { T, W<(T T)> }"#), "`W` expands without end");
    assert_eq!(refusal(r#"pub S { W<"a"> } W<T> { T, W<(T "a")> W<(T "b")> }"#), "`W` expands without end");
    assert_eq!(refusal(r#"pub S { A } %inline A { "a", "b" A }"#), "the `%inline` rule `A` uses itself");
}

#[test]
fn what_can_be_empty_is_not_repeated() {
    for symbol in [r#"("a"?)*"#, "A*", "A+", "A?", "(A B)+", r#"("b" | B)*"#] {
        let refusal = refusal(&format!(r#"pub S {{ {symbol} A B }} A {{ B B }} B {{ "a"? }}"#));
        assert!(refusal.contains("can be empty"), "{symbol}: {refusal}");
    }
    assert_eq!(conflicts(r#"pub S { (A ";")* "x" Sep1<A, ","> } A { "a"? }"#), 0);
}

#[test]
fn doubling_inline_rules_reach_the_limit() {
    let rules = String::from_iter((0..60).map(|level| format!("%inline A{} {{ A{level} A{level} }}", level + 1)));
    assert!(
        refusal(&format!(r#"pub S {{ A60 }} %inline A0 {{ "a" }} {rules}"#)).contains("symbols in one alternative")
    );
    let directives_only = format!(r#"pub S {{ A60 "a" }} %inline A0 {{ %empty %shift "a" }} {rules}"#);
    assert_eq!(productions(&directives_only), "S = a");
}
