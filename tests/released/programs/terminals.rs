use lr1_rt::{EditKind, Span};
use parser::Terminal::{self, *};

include!("edits.rs");

#[test]
fn terminals_have_variants_and_names() {
    fn has_traits<T: Copy + core::fmt::Debug + Ord + core::hash::Hash + Send + Sync>() {}
    has_traits::<Terminal>();
    assert_eq!(Terminal::all(), [ID, NUM, OpenParen, CloseParen, LessEqual, Plus, EndIf]);
    assert_eq!([ID, LessEqual].map(Terminal::name), ["ID", "\"<=\""]);
    assert_eq!(
        ["NUM", "\"+\"", "+", "", "$"].map(Terminal::from_name),
        [Some(NUM), Some(Plus), Some(Plus), None, None]
    );
}

#[test]
fn in_an_expected_conflict_the_shift_or_the_earlier_production_wins() {
    let argument =
        |tokens: &[Terminal]| parser::parse_call([&[ID, OpenParen], tokens, &[CloseParen]].concat()).unwrap().1;
    assert_eq!(argument(&[EndIf, NUM, Plus, NUM, Plus, NUM]), "(n+(n+n))");
    assert_eq!([argument(&[ID, LessEqual]), argument(&[ID, Plus])], ["first", "second"]);
}

#[test]
fn terminals_are_repaired_and_pushed() {
    let recovered = parser::recover_call([ID, ID, CloseParen]);
    assert_eq!(recovered.errors[0].error.message().to_string(), "a call needs its arguments");
    assert_eq!(edits(&recovered), [(EditKind::Insert, 1..1, Some("\"(\""), "")]);

    let mut call = parser::CallParser::new();
    for token in [(ID, 2..5), (OpenParen, 5..6), (ID, 6..8), (CloseParen, 8..9)] {
        call.feed(token).unwrap();
    }
    assert_eq!(call.finish().unwrap(), (Span::new(2, 5), "id".to_owned()));
}
