use lr1_rt::ErrorKind;

include!("facts.rs");

#[test]
fn precedence_groups_operators() {
    let values = ["-1 + 2 * 3 - 4", "8 - 2 - 1", "2 ^ 3 ^ 2", "-2 ^ 2", "(1 + 2) * 3", "1 < 1 + 1"]
        .map(|input| parser::parse_expr(input).unwrap());
    assert_eq!(values, [1, 5, 512, -4, 9, 1]);
    let expected = vec!["\"^\"", "\"-\"", "PLUS", "\"*\"", "$"];
    assert_eq!(
        facts(&parser::parse_expr("1<2<3").unwrap_err()),
        (ErrorKind::UnexpectedToken, 3..4, Some("\"<\""), expected)
    );
    assert_eq!(parser::parse_if_else("if if a! else b!").unwrap(), "if(if(a!, b!))");
}

#[test]
fn options_repetitions_and_groups_have_values() {
    assert_eq!(
        parser::parse_function("pub fn (a: b, c: d,) !?").unwrap(),
        (true, vec![("a", "b"), ("c", "d")], vec!["!", "?"])
    );
    assert_eq!(parser::parse_function("fn ()").unwrap(), (false, vec![], vec![]));
    assert_eq!(parser::parse_keys("a = x; b = y;").unwrap(), ["a", "b"]);
    assert_eq!(failure(parser::parse_keys("")), (ErrorKind::UnexpectedEnd, 0..0));
    let [(), ()] = ["a:", "a = b"].map(|input| parser::parse_bare(input).unwrap());
}

#[test]
fn rules_take_parameters() {
    assert_eq!(parser::parse_table("[a=[1,2],b=[]]").unwrap(), [("a", vec![1, 2]), ("b", vec![])]);
    assert_eq!(parser::parse_next("a = 4; 1, 2").unwrap(), (5, "a", 3));
    assert_eq!(parser::parse_next("a = ?; 7").unwrap(), (1, "a", 7));
}

#[test]
fn spans_leave_out_skipped_text() {
    let spans = |input| parser::parse_spans(input).unwrap().map(|span| span.range());
    assert_eq!(spans("   fn main   "), [3..10, 6..10, 10..10]);
    assert_eq!(spans("pub fn f  !"), [0..11, 7..8, 8..8]);
}

#[test]
fn actions_fail_with_the_span_of_their_alternative() {
    assert_eq!(parser::parse_expr("! ff").unwrap(), 255);
    assert_eq!(failure(parser::parse_expr("1 + ! xy")), (ErrorKind::User, 4..8));
    assert_eq!(parser::parse_effect("1 ? 255").unwrap(), 1);
    assert_eq!(failure(parser::parse_effect("1 ? 256")), (ErrorKind::User, 2..7));

    let error = parser::parse_expr("1 + 99999999999999999999").unwrap_err();
    assert_eq!(facts(&error), (ErrorKind::User, 4..24, None, vec![]));
    assert!(error.into_user().unwrap().is::<core::num::ParseIntError>());
}

#[test]
fn the_method_has_the_power_of_lr_1() {
    assert_eq!(["<*+", "<*-", "^*-", "^*+"].map(|input| parser::parse_split(input).unwrap()), ['M', 'N', 'M', 'N']);
}

#[test]
fn an_entry_point_sees_only_its_own_tokens() {
    assert_eq!(parser::parse_keys("fn = if;").unwrap(), ["fn"]);
    assert_eq!(failure(parser::parse_function("fn (fn: a)")), (ErrorKind::UnexpectedToken, 4..6));
    let marks = [
        parser::parse_mark_a,
        parser::parse_mark_b,
        parser::parse_mark_c,
        parser::parse_mark_d,
        parser::parse_mark_e,
        parser::parse_mark_f,
        parser::parse_mark_g,
        parser::parse_mark_h,
        parser::parse_mark_i,
    ];
    assert_eq!(
        marks.map(|parse| parse("\u{2003}#c").is_ok()),
        [false, false, true, false, false, false, false, false, false]
    );
}
