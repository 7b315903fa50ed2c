use lr1_rt::{ErrorKind, Status};

include!("facts.rs");
include!("shape.rs");

const INPUT: &str = "print a b; print c d e f; ?; print g h;";

#[track_caller]
fn check(value: Vec<String>, errors: &[(lr1_rt::Error, lr1_rt::Span)]) {
    assert_eq!(value, ["Ab", "?", "?", "Gh"]);
    assert_eq!(facts(&errors[0].0), (ErrorKind::UnexpectedToken, 21..22, Some("NAME"), vec!["\";\""]));
    let places: Vec<_> = errors.iter().map(|(error, passed)| (error.kind(), passed.range())).collect();
    assert_eq!(places, [(ErrorKind::UnexpectedToken, 11..24), (ErrorKind::InvalidToken, 26..27)]);
}

#[test]
fn an_error_alternative_drops_values_and_skips_tokens() {
    let mut errors = Vec::new();
    check(parser::parse_program(INPUT, &mut errors).unwrap(), &errors);
    assert_eq!(failure(parser::parse_program("print a b c d", &mut errors)), (ErrorKind::UnexpectedToken, 10..11));
}

#[test]
fn a_push_parser_does_the_same() {
    let (mut program, mut errors) = (parser::ProgramParser::new(), Vec::new());
    INPUT.bytes().for_each(|byte| program.feed([byte], &mut errors).unwrap());
    assert_eq!(program.status(), Status::Complete);
    check(program.finish(&mut errors).unwrap(), &errors);
}

#[test]
fn a_tree_has_a_node_for_the_error() {
    let tree = parser::tree_program("a ;");
    assert_eq!(shape(tree.root()), "Program(Statement(Error(Error@0..1) Whitespace@1..2 Semicolon@2..3))");
    assert_eq!(tree.errors().iter().map(|error| error.span().range()).collect::<Vec<_>>(), [0..1]);
}
