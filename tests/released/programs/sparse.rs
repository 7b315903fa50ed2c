#[test]
fn it_reads_sparse_tables() {
    let script = r#"move 1 + 2 * 3; repeat 2 { say loudly "ab"; wait min(5, 9) hours; }; hide; zoom in [6 & 3 | 8];"#;
    assert_eq!(parser::parse_script(script).unwrap(), 35);
    let error = parser::parse_script("paint 1;").unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), ["\"red\"", "\"green\"", "\"blue\""]);
}
