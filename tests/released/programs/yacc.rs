use lr1_rt::ErrorKind;
use parser::Terminal::*;

include!("facts.rs");

#[test]
fn it_recognises_terminals_and_stops_at_the_first_error() {
    let () = parser::parse_stmt_list([IF, NUM, OpenBrace, CloseBrace, ELSE, Equal, Minus, NUM, Plus, NUM, Semicolon])
        .unwrap();
    let error = parser::parse_stmt_list([Equal, NUM, Less, NUM, Less, NUM, Semicolon]).unwrap_err();
    assert_eq!(facts(&error), (ErrorKind::UnexpectedToken, 4..5, Some("\"<\""), vec!["\"+\"", "\"-\"", "\";\""]));
}
