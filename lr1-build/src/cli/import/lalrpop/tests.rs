use super::*;

const TOUR: &str = include_str!("tour.lalrpop");

fn imported(rules: &str) -> String {
    let mut problems = Problems::default();
    let text = import(FileId(0), &format!("grammar; {rules}"), &["on".to_owned()], &mut problems);
    let text = text.unwrap_or_else(|| panic!("{problems:?}"));
    text.replace("%skip r\"\\s+\";", "").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The last problem's message, and the text that it points at.
fn problem(text: &str) -> (String, &str) {
    let mut problems = Problems::default();
    import(FileId(0), text, &[], &mut problems);
    let problem = problems.iter().last().unwrap();
    (problem.message.clone(), &text[problem.labels[0].at.range()])
}

#[test]
fn values_are_picked_as_lalrpop_picks_them() {
    assert_eq!(imported(r#"pub S: u8 = "(" <S> ")";"#), r#"pub S -> u8 { "(" S ")", }"#);
    assert_eq!(imported(r#"pub S: u8 = <S> S;"#), "pub S -> u8 { v:S S => v, }");
    assert_eq!(
        imported(r#"pub S = "a" "b";"#),
        r#"pub S -> (&'input str, &'input str) { v0:"a" v1:"b" => (v0, v1), }"#
    );
    assert_eq!(imported(r#"pub S: u8 = <S> => v(<>);"#), "pub S -> u8 { v_2:S => v(v_2), }");
    assert_eq!(imported(r#"pub S: P = <x:S> <mut y:S> => P {<>};"#), "pub S -> P { x:S mut y:S => P {x, y}, }");
}

#[test]
fn a_macro_is_copied_only_for_what_its_conditions_test() {
    assert_eq!(
        imported(
            r#"pub S: () = M<S, "a-b">; M<T, F>: () = N<F> T; N<F>: () = { "x" if F ~~ "-", "y" if F != "a-b", F };"#
        ),
        r#"pub S { M_a_b<S>, } M_a_b<T> { N_a_b T, } N_a_b { "x", "a-b", }"#
    );
}

#[test]
fn a_terminal_with_several_patterns_becomes_a_rule() {
    assert_eq!(
        imported(r#"match { "on" => Flag, r"y+" => Flag } pub S = Flag;"#),
        "%token Flag_2 = \"on\"; %token Flag_3 = r\"y+\"; \
         Flag -> &'input str { text:Flag_2 => text, text:Flag_3 => text, } pub S -> &'input str { Flag, }"
    );
}

#[test]
fn cfg_follows_the_features() {
    let rules =
        r#"pub S: () = { #[cfg(any(feature = "on", feature = "off"))] "a", #[cfg(all(feature = "off"))] "b" };"#;
    assert_eq!(imported(rules), r#"pub S { "a", }"#);
}

#[test]
fn an_extern_token_has_a_value_only_where_one_is_used() {
    assert_eq!(
        imported(
            r#"extern { enum T { "+" => T::Add, "-" => T::Sub, n => T::N { a: <u8>, b: <V<u8>>, .. } } } pub S = <"+"> "-" <n>;"#
        ),
        "%lexer T; %token \"+\" -> T = token @ T::Add => token; %token \"-\" = T::Sub; \
         %token n -> (u8, V<u8>) = T::N { a: v0, b: v1, .. } => (v0, v1); \
         pub S -> (T, (u8, V<u8>)) { v0:\"+\" \"-\" v1:n => (v0, v1), }"
    );
}

#[test]
fn what_cannot_be_carried_over_is_named_at_its_place() {
    for (text, message, place) in [
        ("grammar; pub S: #T# = T;", "a type written as `#Symbol#` cannot be imported", "#"),
        ("grammar; pub S = \"a\" => 1;", "the type of `S` cannot be inferred", "S"),
        ("grammar; pub S: () = T;", "this is neither a rule nor a declared terminal", "T"),
        ("grammar; pub S: u8 = S S S => f(<>, <>);", "the action has 2 `<>` for 3 symbols", "S S S"),
        (
            "grammar; pub S = @L \"a\"?;",
            "where its alternative is empty, this location becomes the end of the token before",
            "@L",
        ),
        ("grammar; pub S: () = r\"a?\";", "this regex matches the empty text, which a token must not", "r\"a?\""),
        ("grammar; pub S: u8 = \"a\" => input.len();", "actions see the whole input only as a parameter", "\"a\""),
        ("grammar; pub S: u8 = ! => f(<>);", "the value of `!` keeps only the error's place", "!"),
        (
            r#"grammar; match { r"\p{L}+" } else { _ } pub S: () = { r"\p{L}+", "é", "a+" };"#,
            "this literal now wins over a regex of a higher tier",
            "\"é\"",
        ),
        ("grammar; pub S<T> = T;", "expected a `pub` rule that is no macro", ""),
        ("#![allow(unused)] grammar; pub S = \"a\";", "this attribute is not carried over", "allow"),
    ] {
        assert_eq!(problem(text), (message.to_owned(), place));
    }
    assert_eq!(problem(&format!("grammar; pub S = {}", "(".repeat(100_000))).0, "this nests more than 64 deep");
}

#[test]
fn a_damaged_file_is_imported_or_refused_with_a_place() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let (from, other) = (rng.usize(..TOUR.len()), rng.usize(..TOUR.len() - 8));
        let rest = if rng.u8(..4) == 0 { "" } else { &TOUR[(from + rng.usize(..12)).min(TOUR.len())..] };
        let text = [&TOUR[..from], &TOUR[other..other + rng.usize(..8)], ["", "", "é"][rng.usize(..3)], rest].concat();
        let mut problems = Problems::default();
        assert_eq!(import(FileId(0), &text, &[], &mut problems).is_none(), problems.has_errors());
        assert!(problems.iter().all(|problem| text.get(problem.labels[0].at.range()).is_some()), "{text}");
    }
}
