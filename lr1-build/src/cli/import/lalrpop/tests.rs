use super::*;

const TOUR: &str = include_str!("tour.lalrpop");

fn imported(rules: &str) -> String {
    imported_with(rules, None)
}

fn imported_with(rules: &str, features: Features) -> String {
    let mut problems = Problems::default();
    let text = import(FileId(0), &format!("grammar; {rules}"), features, &mut problems);
    let text = text.unwrap_or_else(|| panic!("{problems:?}"));
    text.replace("%skip r\"\\s+\";", "").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The last problem's message, and the text that it points at.
fn problem(text: &str) -> (String, &str) {
    let mut problems = Problems::default();
    import(FileId(0), text, None, &mut problems);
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
fn a_literal_in_a_group_of_its_own_is_bound_like_any_other() {
    assert_eq!(imported(r#"pub S = ("i" <(<"l">)>)+;"#), imported(r#"pub S = ("i" <"l">)+;"#));
    assert!(imported(r#"pub S = ("i" <(("l"))?>)+;"#).contains(r#"("i" v0:"l"?)+"#));
}

#[test]
fn a_placeholder_stands_for_all_symbols_unless_each_has_its_own() {
    for (alternative, expected) in [
        ("S => <>.len() + <>.len()", "v:S => v.len() + v.len()"),
        ("S S => f(<>) + g(<>)", "v0:S v1:S => f(v0) + g(v1)"),
        ("S S S => f(<>) + g(<>)", "v0:S v1:S v2:S => f(v0, v1, v2) + g(v0, v1, v2)"),
        ("<a:S> <b:S> => f(<>) + g(P {<>})", "a:S b:S => f(a, b) + g(P {a, b})"),
        (r#"S => f(format!("{<>:?} <>"))"#, r#"v:S => f(format!("{v:?} __0"))"#),
        ("=> f(<>, <>)", "%empty => f(, )"),
    ] {
        assert_eq!(imported(&format!("pub S: u8 = {alternative};")), format!("pub S -> u8 {{ {expected}, }}"));
    }
}

#[test]
fn a_type_may_name_the_types_of_symbols() {
    assert_eq!(
        imported(r#"pub S: (#M<N>#, #"="?#) = "=" => f(); M<T>: Vec<#(T T)#> = T => g(); N: u8 = "n" => 1;"#),
        r#"pub S -> (Vec<(u8, u8)>, Option<&'input str>) { "=" => f(), } M<T> -> Vec<(T, T)> { T => g(), } "#
            .to_owned()
            + r#"N -> u8 { "n" => 1, }"#
    );
}

#[test]
fn generics_need_no_parameter() {
    let rule = r#"pub S: () = "a";"#;
    for (head, declared) in [("<T> where T: Copy", "%param<T> where T: Copy;"), ("<'a>", "%param<'a>;")] {
        let mut problems = Problems::default();
        let text = import(FileId(0), &format!("grammar{head}; {rule}"), None, &mut problems).unwrap();
        assert!(text.starts_with(declared) && problems.iter().next().is_none(), "{text}");
    }
}

#[test]
fn an_attribute_may_follow_a_generic_type() {
    for rest in [r#"} } #[inline] T = N; pub S = T;"#, r#"#[cfg(feature = "on")] M => None } } pub S = N;"#] {
        let text = imported(&format!("extern {{ enum Option<u8> {{ N => Some(<u8>), {rest}"));
        assert!(text.starts_with("%lexer Option<u8>; %token N -> u8 = Some(v0) => v0;"), "{text}");
    }
}

#[test]
fn the_last_pattern_of_a_terminal_takes_the_place_of_the_first() {
    assert_eq!(
        imported(r#"extern { enum char { "x" => 'a', "y" => _, "x" => 'b' } } pub S: () = "x" "y";"#),
        r#"%lexer char; %token "x" = 'b'; %token "y" = _; pub S { "x" "y", }"#
    );
}

#[test]
fn one_action_that_fails_with_a_parse_error_keeps_the_wrappers_of_all() {
    let rules = r#"pub S: u8 = { "a" =>? Err(ParseError::User { error: "a" }), "b" =>? Ok(1) };"#;
    assert_eq!(imported(rules), r#"%error &'static str; pub S -> u8 { "a" =>? Err("a"), "b" =>? Ok(1), }"#);
    assert_eq!(
        imported(&rules.replace("Ok(1)", "f()")),
        "%error lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>; \
         pub S -> u8 { \"a\" =>? Err(ParseError::User { error: \"a\" }), \"b\" =>? f(), }"
    );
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
fn the_order_of_inlining_is_kept_only_where_it_moves_a_location() {
    let order = |rules: &str| {
        let text = imported(&format!(r#"pub S = {rules}; X = "x"; #[inline] Here = @L;"#));
        Some(text.split_once("%gap_order ")?.1.split_once(';')?.0.to_owned())
    };
    assert_eq!(order(r#""a" @L X? "b""#).as_deref(), Some("@L X?"));
    assert_eq!(order(r#""a" Here @R "x"? X? "b""#).as_deref(), Some(r#""x"? @R Here X?"#));
    for same_either_way in [r#"@L X? "b""#, r#""a" X? @R"#, r#""a" @L "x"? "b""#, r#""a" @R @L "b""#] {
        assert_eq!(order(same_either_way), None, "{same_either_way}");
    }
}

#[test]
fn cfg_follows_the_features() {
    let rules =
        r#"pub S: () = { #[cfg(any(feature = "on", feature = "off"))] "a", #[cfg(all(feature = "off"))] "b" };"#;
    assert_eq!(imported_with(rules, Some(&|feature| feature == "on")), r#"pub S { "a", }"#);
}

#[test]
fn cfg_is_carried_over_unless_features_are_given() {
    let imported = |rules: &str| imported(&rules.replace("ON", r#"feature = "on""#)).replace(r#"feature = "on""#, "ON");
    assert_eq!(
        imported(
            "extern { enum T { #[cfg(ON)] a => A, #[cfg(not(ON))] a => B } } \
             #[cfg(ON)] pub S: () = a; #[cfg(not(ON))] pub S: () = { a a, #[cfg(ON)] #[cfg(any())] a };"
        ),
        "%lexer T; #[cfg(ON)] %token a = A; #[cfg(not(ON))] %token a = B; \
         #[cfg(ON)] pub S { a, } #[cfg(not(ON))] pub S { a a, #[cfg(all(ON, any()))] a, }"
    );
    assert_eq!(
        imported(r#"match { "a", _ } pub S: () = { "s", #[cfg(ON)] "a" r"b+" };"#),
        r#"#[cfg(ON)] %token S_2 = r"b+"; %reserved "a"; pub S { "s", #[cfg(ON)] "a" S_2, }"#
    );
}

#[test]
fn cfg_is_decided_where_a_type_or_a_level_depends_on_it() {
    for rules in [
        "extern { enum T { ON a => A(<u8>), OFF a => A(<i8>) } } pub S = a;",
        r#"ON pub S: u8 = "a" => 1; OFF pub S: i8 = "a" => 1;"#,
        r#"pub S = { ON "a", OFF "a"? };"#,
        r#"pub S: () = { #[precedence(level = "0")] "a", ON #[precedence(level = "1")] "-" S, "+" S };"#,
    ] {
        let rules = rules.replace("ON", r#"#[cfg(feature = "on")]"#).replace("OFF", r#"#[cfg(not(feature = "on"))]"#);
        assert_eq!(imported(&rules), imported_with(&rules, Some(&|_| false)));
        let mut problems = Problems::default();
        import(FileId(0), &format!("grammar; {rules}"), None, &mut problems);
        assert!(problems.iter().any(|problem| problem.message.starts_with("each `#[cfg]` is decided now")), "{rules}");
    }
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
        ("grammar(x: #S#); pub S = \"a\";", "only a rule's type can hold a `#Symbol#`", "#"),
        ("grammar; pub S: #S# = \"a\";", "the type of `S` cannot be inferred", "S"),
        (
            "grammar; extern { enum char { x => 'a', `x` => 'b' } } pub S = x;",
            "this terminal is declared twice, and only its last pattern counts",
            "`x`",
        ),
        (
            "grammar; pub S: u8 = { T =>? f(<>), ! => 0 }; T = \"t\";",
            "`%error` is LALRPOP's whole `ParseError`, as an action may fail with any variant",
            "T",
        ),
        (
            "grammar; pub S: u8 = S => f(\"<>\");",
            "a `<>` in a string becomes the name of a variable, as it does in LALRPOP",
            "S",
        ),
        ("grammar; pub S = \"a\" => 1;", "the type of `S` cannot be inferred", "S"),
        ("grammar; pub S: () = T;", "this is neither a rule nor a declared terminal", "T"),
        (
            "grammar; pub S: u8 = S S => f(<>, <>);",
            "each `<>` is taken for one symbol, as LALRPOP does since 0.23",
            "S S",
        ),
        ("grammar; pub S: () = r\"a?\";", "this regex matches the empty text, which a token must not", "r\"a?\""),
        ("grammar; pub S: u8 = \"a\" => input.len();", "actions see the whole input only as a parameter", "\"a\""),
        (
            r#"grammar; match { r"\p{L}+" } else { _ } pub S: () = { r"\p{L}+", "é", "a+" };"#,
            "this literal now wins over a regex of a higher tier",
            "\"é\"",
        ),
        (
            "grammar(log: &mut V); pub S: () = { \"a\", S \"b\" => log.push(1) };",
            "before a syntax error, an action may run that LALRPOP would not reach",
            "S \"b\"",
        ),
        (
            r#"grammar(v: &mut V); pub S: () = { A B, ! }; #[inline] A: () = "a" => v.a(); #[inline] B: () = "b" => v.b();"#,
            "the actions of inline symbols now run from left to right",
            "S",
        ),
        (
            r#"grammar; pub S: () = { "a" E "c", "a" F "d", "b" F "c", "b" E "d", ! }; E = "e"; F = "e";"#,
            "the grammar is not LALR(1), so `!` may stand for other input than in LALRPOP",
            "!",
        ),
        ("grammar; pub S<T> = T;", "expected a `pub` rule that is no macro", ""),
        ("#![allow(unused)] grammar; pub S = \"a\";", "this attribute is not carried over", "allow"),
    ] {
        assert_eq!(problem(text), (message.to_owned(), place));
    }
    assert_eq!(problem(&format!("grammar; pub S = {}", "(".repeat(100_000))).0, "this nests more than 64 deep");
}

#[test]
fn an_action_that_can_fail_gets_a_warning_that_either_error_may_come_first() {
    let mut problems = Problems::default();
    import(FileId(0), r#"grammar; pub S: u8 = "a" =>? Ok(1);"#, None, &mut problems).unwrap();
    let warnings = format!("{problems:?}");
    assert!(warnings.contains("in place of the syntax error") && warnings.contains("the syntax error instead"));
}

#[test]
fn an_effect_in_an_alternative_that_is_cut_gets_a_warning() {
    let is_warned = |alternatives: &str| {
        let text = format!(r#"grammar(v: &mut V); pub S: () = {{ {alternatives} }}; #[inline] A: () = "a" => v.a();"#);
        let mut problems = Problems::default();
        import(FileId(0), &text, None, &mut problems).unwrap();
        problems.iter().any(|problem| problem.message.ends_with("may run in another order"))
    };
    let options = r#""b"? "c"? "d"? "e"? "f"? "g"?"#;
    assert!(is_warned(&format!(r#"A {options} "h"? A"#)));
    assert!(!is_warned(&format!("A {options} A")));
    assert!(!is_warned(&format!(r#"A {options} "h"? A, !"#)));
    assert!(!is_warned(&format!(r#"{options} "h"?, A"#)));
}

#[test]
fn a_damaged_file_is_imported_or_refused_with_a_place() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let (from, other) = (rng.usize(..TOUR.len()), rng.usize(..TOUR.len() - 8));
        let rest = if rng.u8(..4) == 0 { "" } else { &TOUR[(from + rng.usize(..12)).min(TOUR.len())..] };
        let text = [&TOUR[..from], &TOUR[other..other + rng.usize(..8)], ["", "", "é"][rng.usize(..3)], rest].concat();
        let mut problems = Problems::default();
        assert_eq!(import(FileId(0), &text, None, &mut problems).is_none(), problems.has_errors());
        assert!(problems.iter().all(|problem| text.get(problem.labels[0].at.range()).is_some()), "{text}");
    }
}
