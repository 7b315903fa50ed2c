//! Push parsers beside the parsers of whole inputs.

use fastrand::Rng;
use lr1_rt::{ErrorKind, Status};

lr1_tests::parser!(pub list = "push");
lr1_tests::parser!(borrowing = "push_borrowing");
lr1_tests::parser!(pub tokens = "push_tokens");

fn up_to_bracket(_: &str, rest: &str) -> Option<usize> {
    rest.find(']').map(|at| at + 1)
}

/// Text for the grammar `push`, right about half of the time.
pub fn random_text(rng: &mut Rng) -> String {
    let right =
        ["ab ", "é日 ", " ", "1.5 ", "7..", ".", "...", "/ ", "/* a /* b */ */", "[x y]", "let a>>", "<a<b>>", "<a 2>"];
    let wrong = ["13", "/*", "[", "<", ">", ">>", "let ", "#", "😀"];
    let piece = |rng: &mut Rng| {
        if rng.u8(..12) == 0 { wrong[rng.usize(..wrong.len())] } else { right[rng.usize(..right.len())] }
    };
    (0..rng.usize(..16)).map(|_| piece(rng)).collect()
}

#[test]
fn any_chunks_give_the_result_of_the_whole() {
    let (mut rng, mut parser, mut accepted) = (Rng::with_seed(1), list::ListParser::new(), 0);
    for _ in 0..3000 {
        let text = random_text(&mut rng);
        let (mut whole_length, mut pushed_length) = (0, 0);
        let whole = list::parse_list(&text, &mut whole_length);
        let (mut rest, longest) = (text.as_bytes(), rng.usize(1..12));
        while let Some(chunk) =
            rest.split_off(..rng.usize(..=longest.min(rest.len()))).filter(|it| it.len() + rest.len() > 0)
        {
            let is_fine = parser.feed(chunk, &mut pushed_length).is_ok() && parser.status() != Status::Wrong;
            assert!(is_fine || whole.is_err(), "{text:?} is refused before {rest:?}");
        }
        if !whole.as_ref().is_err_and(|error| error.kind() == ErrorKind::User) {
            assert_eq!(parser.status() == Status::Complete, whole.is_ok(), "{text:?}");
        }
        assert_eq!((&parser.finish(&mut pushed_length), pushed_length), (&whole, whole_length), "{text:?}");
        accepted += usize::from(whole.is_ok());
    }
    assert!((1000..2500).contains(&accepted), "{accepted}");
}

#[test]
fn the_status_allows_for_what_the_last_token_may_become() {
    let status = |text: &str| {
        let mut parser = borrowing::WordsParser::new();
        let _ = parser.feed(text);
        (parser.status(), parser.expected().collect::<Vec<_>>().join(" "))
    };
    assert_eq!(status(""), (Status::Unfinished, "\"select\"".to_owned()));
    assert_eq!(status("sel"), (Status::Unfinished, "\"select\"".to_owned()));
    assert_eq!(status("sex"), (Status::Wrong, "\"select\"".to_owned()));
    assert_eq!(status("select a"), (Status::Unfinished, "\",\" \";\"".to_owned()));
    assert_eq!(status("select a b").0, Status::Wrong);
    assert_eq!(status("select select").0, Status::Unfinished);
    assert_eq!(status("select a;"), (Status::Complete, "$".to_owned()));
    assert_eq!(status("select a;;").0, Status::Wrong);
}

#[test]
fn asking_runs_no_action() {
    let (mut parser, mut length) = (list::ListParser::new(), 0);
    parser.feed("word", &mut length).unwrap();
    assert_eq!((parser.status(), parser.expected().last(), length), (Status::Complete, Some("$"), 0));
    parser.finish(&mut length).unwrap();
    assert_eq!(length, 4);
}

#[test]
fn values_may_borrow_from_the_parser() {
    let mut parser = borrowing::WordsParser::new();
    for _ in 0..2 {
        "select één, b;".bytes().for_each(|byte| parser.feed([byte]).unwrap());
        assert_eq!(parser.finish().unwrap(), ["één", "b"]);
    }
    for broken in [&b"select \xc3"[..], b"select \xff;"] {
        let _ = parser.feed(broken);
        let error = parser.finish().unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::InvalidToken, 7));
    }
}

#[test]
fn tokens_are_pushed_one_by_one() {
    use tokens::Terminal::{NUM, PLUS};
    let mut parser = tokens::CountParser::new();
    for (token, status) in [(NUM, Status::Complete), (PLUS, Status::Unfinished), (NUM, Status::Complete)] {
        parser.feed(token).unwrap();
        assert_eq!(parser.status(), status);
    }
    assert_eq!(parser.finish().unwrap(), 2);
    assert_eq!(parser.feed(PLUS).unwrap_err().span().range(), 0..1);
    parser.reset();
    assert_eq!(parser.finish().unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn a_long_token_in_small_chunks_is_read_once() {
    let (mut parser, mut length) = (list::ListParser::new(), 0);
    (0..300_000).for_each(|_| parser.feed("ab", &mut length).unwrap());
    assert_eq!((parser.finish(&mut length).unwrap().len(), length), (1, 600_000));
}
