use super::*;
use crate::front::syntax::untyped::listing;

fn productions(text: &str) -> String {
    listing(&read(FileId(0), text).unwrap()).replace("pub ", "")
}

#[test]
fn every_notation_gives_the_same_grammar() {
    for text in [
        "E -> E + T | T\nT -> ( E ) | id",
        "E→E+T|T\nT→(E)|id\n",
        "# sums\nE ::= E '+' T   # left\n    | T // or\n/* two\nlines */\nT ::= \"(\" E \")\"\nT ::= id",
        "E : E + T\n  | T ;\nT : ( E ) | id ;",
        "E = E '+' T | T ;\nT = '(' E ')' | id ;",
        "(0) E' -> E\n(1) E -> E + T\n(2) E -> T\n3. T -> ( E )\n4. T -> id",
        "S' -> E $\nE ->\n  | E + T\n  | T\nT -> ( E\n  ) |\n  id",
    ] {
        assert_eq!(productions(text), "E = E + T; E = T; T = ( E ); T = id", "{text}");
    }
}

#[test]
fn empty_alternatives() {
    for empty in ["", "ε", "ϵ", "epsilon", "λ", "''", "%empty", "<empty>"] {
        assert_eq!(productions(&format!("E′ -> + T E' | {empty}\nT -> x")), "E' = + T E'; E' =; T = x");
    }
    assert_eq!(productions("A -> | a A"), "A =; A = a A");
}

#[test]
fn names_and_operators() {
    assert_eq!(
        productions("<if stmt> ::= if <e><=<e> | <e> < x > y\n<e> ::= <e> || <e> | '|' | arg-list #"),
        "<if_stmt> = if <e> <= <e>; <if_stmt> = <e> < x > y; <e> = <e> || <e>; <e> = |; <e> = arg-list #"
    );
    assert_eq!(productions("S -> id = E ;\nE -> E-E | 'S' $"), r#"S = id = E ;; E = E - E; E = "S" "$""#);
    assert_eq!(productions("%left -\n%right u\nE -> - E %prec u | n"), "E = - E %prec u; E = n");
}

#[test]
fn single_letters_need_no_spaces() {
    assert_eq!(productions("S -> aSb | ab | epsilon"), "S = a S b; S = a b; S =");
    assert_eq!(productions("E -> TE'\nE' -> +TE' | ε\nT -> id | NUM"), "E = T E'; E' = + T E'; E' =; T = id; T = NUM");
}

#[test]
fn text_without_a_rule_is_refused() {
    for text in ["", "# nothing\n", "E + T\nE -> x", "E -> x /* open"] {
        assert!(read(FileId(0), text).is_err(), "{text}");
    }
}
