include!("facts.rs");

#[test]
fn it_reads_dense_cells_of_two_bytes() {
    assert_eq!(parser::parse_row(&format!("(({}))", "ab".repeat(130))).unwrap(), 262);
    let error = parser::parse_row(&("ab".repeat(129) + "aa")).unwrap_err();
    assert_eq!(facts(&error), (lr1_rt::ErrorKind::UnexpectedToken, 259..260, Some("\"a\""), vec!["\"b\""]));
}
