use lr1_rt::{EditKind, ErrorKind, Status};

include!("edits.rs");
include!("facts.rs");

const INPUT: &str = "at + 2 half; max [αβγ 1] (* a *); half + 'a b'";

fn up_to_quote(_: &str, rest: &str) -> Option<usize> {
    rest.find('\'').map(|at| at + 1)
}

#[test]
fn it_reads_text() {
    assert_eq!(parser::parse_sums(INPUT, 10).unwrap(), [20, 10, 9]);
    assert_eq!(parser::parse_sums("1; ] ; 2", 1).unwrap(), [1, -1, 2]);
    assert_eq!(parser::tree_sums(INPUT).root().leaves().map(|leaf| leaf.text(INPUT)).collect::<String>(), INPUT);
}

#[test]
fn repair_uses_the_grammars_words_and_no_error_alternative() {
    let recovered = parser::recover_sums("max 1]; 2 +", 1);
    let [first, second] = &recovered.errors[..] else { panic!("{recovered:?}") };
    assert_eq!(first.error.message().to_string(), "`max` needs a list");
    assert_eq!(facts(&first.error), (ErrorKind::UnexpectedToken, 4..5, Some("NUM"), vec!["\"[\""]));
    assert!(second.error.message().to_string().contains("a term"));
    assert_eq!(edits(&recovered)[0], (EditKind::Insert, 3..3, Some("\"[\""), "["));
    assert_eq!(recovered.value.unwrap()[0], 1);
}

#[test]
fn it_takes_a_byte_at_a_time() {
    let mut sums = parser::SumsParser::new();
    INPUT.bytes().for_each(|byte| sums.feed([byte], 10).unwrap());
    assert_eq!(sums.status(), Status::Complete);
    assert_eq!(sums.finish(10).unwrap(), [20, 10, 9]);
}
