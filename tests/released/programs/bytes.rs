use lr1_rt::{EditKind, ErrorKind, Status};

include!("edits.rs");
include!("facts.rs");
include!("shape.rs");

const INPUT: &[u8] = b"<\xff\x80 #2>\0 GeT(gets) =\x90;>";
const FIELDS: [&[u8]; 4] = [b"\xff\x80", b"#2>\0", b"gets", b"\x90"];

fn counted(opening: &[u8], rest: &[u8]) -> Option<usize> {
    Some(usize::from(opening[1] - b'0')).filter(|&count| count <= rest.len())
}

#[test]
fn it_reads_bytes_in_any_case() {
    assert_eq!(parser::parse_frame(INPUT).unwrap(), FIELDS);
    let error = parser::parse_frame(b"<put(HEAD)>").unwrap_err();
    assert_eq!(facts(&error), (ErrorKind::UnexpectedToken, 5..9, Some("\"head\""), vec!["NAME"]));
    assert_eq!(failure(parser::parse_frame(&[&b"<="[..], &[0x80; 128], b";>"].concat())), (ErrorKind::User, 1..131));
}

#[test]
fn an_action_sees_a_text_for_an_inserted_token() {
    let recovered = parser::recover_frame(b"<get()>");
    let [(EditKind::Insert, span, Some("NAME"), text)] = &edits(&recovered)[..] else { panic!("{recovered:?}") };
    assert!(!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphabetic()));
    assert_eq!((span, recovered.value), (&(5..5), Some(vec![text.as_bytes()])));
}

#[test]
fn a_tree_holds_the_repaired_input() {
    let input = &b"<\xff ?"[..];
    let tree = parser::tree_frame(input);
    assert_eq!(tree.root().leaves().map(|leaf| leaf.text(input)).collect::<Vec<_>>().concat(), input);
    assert_eq!(shape(parser::tree_frame(b"<\xff").root()), "Frame(Less@0..1 Field(DATA@1..2) Greater@2..2)");
    assert_eq!(shape(parser::tree_frame(b"<?>").root()), "Frame(Less@0..1 Error@1..2 Greater@2..3)");
}

#[test]
fn it_takes_a_byte_at_a_time() {
    let mut frame = parser::FrameParser::new();
    for byte in INPUT {
        assert_eq!(frame.status(), Status::Unfinished);
        frame.feed([*byte]).unwrap();
    }
    assert_eq!(frame.status(), Status::Complete);
    assert_eq!(frame.finish().unwrap(), FIELDS);
}
