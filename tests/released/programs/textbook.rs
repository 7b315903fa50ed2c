use lr1_rt::ErrorKind;

include!("facts.rs");

#[test]
fn it_recognises_terminals() {
    let parse = |input: &str| parser::parse_e(input.split(' ').map(|name| parser::Terminal::from_name(name).unwrap()));
    let () = parse("id + ( [ id | id + id ] )").unwrap();
    assert_eq!(
        facts(&parse("id + )").unwrap_err()),
        (ErrorKind::UnexpectedToken, 2..3, Some(")"), vec!["(", "id", "["])
    );
}
