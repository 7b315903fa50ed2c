include!("facts.rs");

#[test]
fn it_reads_hundreds_of_keywords() {
    let chain = |count| (0..count).fold("all".to_owned(), |text, number| format!("{text} k{number}"));
    assert_eq!(parser::parse_phrase(&chain(320)).unwrap(), (0, 0));
    assert_eq!(parser::parse_phrase("((k7 k129.))").unwrap(), (2, 4));
    assert_eq!(parser::parse_phrase("k10 k320.").unwrap(), (3, 0));
    assert_eq!(parser::parse_phrase("k.").unwrap(), (0, 1));

    let error = parser::parse_phrase(&(chain(300) + " k319")).unwrap_err();
    assert_eq!(facts(&error), (lr1_rt::ErrorKind::UnexpectedToken, 1394..1398, Some("\"k319\""), vec!["\"k300\""]));
    assert_eq!(parser::parse_phrase("").unwrap_err().expected().count(), 133);
}
