// Every public item of lr1-rt, on the module of format1_bytes.lr. Its error type has all the traits.

use core::fmt::{Debug, Display};
use core::hash::Hash;
use core::num::TryFromIntError;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

use lr1_rt::tree::{Event, Node, Tree};
use lr1_rt::{
    BoxError, Edit, EditKind, Error, ErrorKind, Expected, LineColumn, Recovered, Repair, RepairedError, Span, Status,
};
use parser::SyntaxKind;

fn counted(_: &[u8], _: &[u8]) -> Option<usize> {
    None
}

#[test]
fn types_keep_their_traits() {
    fn plain<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn equal<T: Eq>() {}
    fn copied<T: Copy>() {}
    fn hashed<T: Hash>() {}
    fn ordered<T: Ord>() {}
    fn shown<T: Display>() {}
    fn error<T: core::error::Error + Send + Sync + 'static>() {}
    fn push_parser<T: Default + Debug + Send + Sync + Unpin + 'static>() {}
    macro_rules! have {
        ($check:ident: $($ty:ty),*) => { $($check::<$ty>();)* };
    }
    type K = SyntaxKind;
    have!(plain: Span, LineColumn, ErrorKind, Status, EditKind, K, Event<K>, Node<'static, K>, Expected);
    have!(plain: Error<u8>, Edit, Repair, RepairedError<u8>, Recovered<u8, u8>, Tree<K, u8>);
    have!(equal: Span, LineColumn, ErrorKind, Status, EditKind, K, Event<K>, Node<'static, K>);
    have!(equal: Error<u8>, Edit, Repair, RepairedError<u8>, Recovered<u8, u8>, Tree<K, u8>);
    have!(copied: Span, LineColumn, ErrorKind, Status, EditKind, K, Event<K>, Node<'static, K>);
    have!(hashed: Span, LineColumn, ErrorKind, Status, EditKind, K);
    have!(ordered: Span, LineColumn, K);
    have!(shown: Span, LineColumn, Edit, Repair);
    have!(error: Error, Error<u8>, RepairedError, RepairedError<u8>);
    have!(push_parser: parser::FrameParser);

    type Boxed = Box<dyn core::error::Error + Send + Sync>;
    let _: fn((BoxError, Error, RepairedError, Recovered<u8>, Tree<K>)) =
        drop::<(Boxed, Error<Boxed>, RepairedError<Boxed>, Recovered<u8, Boxed>, Tree<K, Boxed>)>;
}

#[test]
fn enums_keep_their_variants() {
    use ErrorKind::*;
    let kinds = [UnexpectedToken, UnexpectedEnd, InvalidToken, UnfinishedToken, TooDeep, TooLong, User];
    assert_eq!(std::collections::HashSet::from(kinds).len(), 7);
    assert_ne!(EditKind::Insert, EditKind::Delete);
    // Users may match on these two with no wildcard, so they cannot gain a variant.
    let (Status::Complete | Status::Unfinished | Status::Wrong) = parser::FrameParser::new().status();
    let (Event::Enter(()) | Event::Leaf((), _) | Event::Exit) = Event::Exit;
}

#[test]
fn spans_and_places() {
    const SPAN: Span = Span::new(2, 5);
    assert_eq!(const { (SPAN.len(), SPAN.is_empty(), SPAN.range()) }, (3, false, 2..5));
    assert_eq!([Span::from(2..5), Span::default()], [Span { start: 2, end: 5 }, Span { start: 0, end: 0 }]);
    assert_eq!(Range::from(Span::new(7, 9).join(SPAN)), 2..9);
    assert!(SPAN < Span::new(2, 6) && Span::new(2, 6) < Span::new(3, 3));
    assert_eq!(SPAN.to_string(), "2..5");

    let place = LineColumn::of("a\r\néb", 5);
    assert_eq!((place, place.to_string().as_str()), (LineColumn { line: 2, column: 2 }, "2:2"));
    assert!(place < LineColumn::of(b"\n\n", 2));
    let shown = SPAN.render("my words", "my.txt", "a\nxyz w").to_string();
    assert!(["my words", "my.txt:2:1", "xyz w", "^^^"].iter().all(|part| shown.contains(part)), "{shown}");
}

#[test]
fn syntax_errors() {
    let input = "<get>";
    let error: Error<TryFromIntError> = parser::parse_frame(input.as_bytes()).unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.found()),
        (ErrorKind::UnexpectedToken, Span::new(4, 5), Some("\">\""))
    );
    let mut expected: Expected = error.expected();
    assert!(!format!("{expected:?}").is_empty() && !format!("{error:?}").is_empty());
    assert_eq!((expected.clone().count(), expected.next(), expected.next()), (1, Some("\"(\""), None));
    assert_eq!(error.line_column(input), LineColumn { line: 1, column: 5 });

    let (message, shown) = (error.message().to_string(), error.render("my.txt", input).to_string());
    assert!(!message.is_empty() && error.to_string().contains(&message));
    assert!([&message, "my.txt:1:5", input, "^"].iter().all(|part| shown.contains(part)), "{shown}");

    assert_eq!((error.user(), error.clone().into_user()), (None, Err(error.clone())));
    let mapped: Error<u8> = error.map_user(|_| unreachable!());
    assert_eq!((mapped.kind(), mapped.message().to_string()), (ErrorKind::UnexpectedToken, message));
}

#[test]
fn errors_of_actions() {
    let error = parser::parse_frame(&[&b"<="[..], &[0x80; 128], b";>"].concat()).unwrap_err().map_user(|_| "my words");
    assert_eq!((error.kind(), error.span().range(), error.user()), (ErrorKind::User, 1..131, Some(&"my words")));
    assert!(error.message().to_string().contains("my words") && core::error::Error::source(&error).is_none());
    assert_eq!(error.into_user(), Ok("my words"));
}

#[test]
fn repairs() {
    let input = b"<get(a))>";
    let recovered = parser::recover_frame(input).map(|fields| fields.len());
    let Recovered { value: Some(1), errors, .. } = recovered.clone() else { panic!("{recovered:?}") };
    let [repaired @ RepairedError { error, repair: Some(repair), .. }] = &errors[..] else { panic!("{errors:?}") };
    let [edit]: &[Edit] = repair.edits() else { panic!("{repair:?}") };
    assert_eq!(
        (edit.kind(), edit.span().range(), edit.terminal(), edit.text()),
        (EditKind::Delete, 7..8, Some("\")\""), "")
    );
    assert!(!repair.is_fallback() && !edit.to_string().is_empty());
    for shown in [repaired.to_string(), repaired.render("my.txt", input).to_string()] {
        assert!(shown.contains(&error.message().to_string()) && shown.contains(&repair.to_string()), "{shown}");
    }

    let unrepaired = RepairedError::from(error.clone());
    assert_eq!((&unrepaired.error, unrepaired.repair), (error, None));
    assert_eq!(recovered.into_result(), Err(errors));
    assert_eq!(parser::recover_frame(b"<>").into_result(), Ok(vec![]));
}

#[test]
fn trees() {
    use SyntaxKind::{CloseParen, Field, Frame, Get, Greater, Less, NAME, OpenParen, Whitespace};
    let input = "<get(ab) >";
    let tree: Tree<SyntaxKind, TryFromIntError> = parser::tree_frame(input.as_bytes());
    let root: Node<'_, SyntaxKind> = tree.root();
    assert_eq!((tree.errors(), &tree.clone()), (&[][..], &tree));
    assert_eq!((root.kind(), root.span().range(), root.is_leaf(), root.parent()), (Frame, 0..10, false, None));
    assert_eq!(root.children().map(Node::kind).collect::<Vec<_>>(), [Less, Field, Whitespace, Greater]);
    assert_eq!(
        root.leaves().rev().map(|leaf| leaf.text(input)).collect::<Vec<_>>(),
        [">", " ", ")", "ab", "(", "get", "<"]
    );

    let name = root.leaf_at(6).unwrap();
    assert_eq!(
        (name.kind(), name.is_leaf(), name.text(input.as_bytes()), root.leaf_at(11)),
        (NAME, true, &b"ab"[..], None)
    );
    let field = name.parent().unwrap();
    assert_eq!(field.parent(), Some(root));
    assert_eq!(
        field.descendants().rev().map(Node::kind).collect::<Vec<_>>(),
        [CloseParen, NAME, OpenParen, Get, Field]
    );
    let leaf = |kind, start, end| Event::Leaf(kind, Span::new(start, end));
    assert_eq!(
        field.events().collect::<Vec<_>>(),
        [
            Event::Enter(Field),
            leaf(Get, 1, 4),
            leaf(OpenParen, 4, 5),
            leaf(NAME, 5, 7),
            leaf(CloseParen, 7, 8),
            Event::Exit
        ]
    );
    for shown in [root.outline(input).to_string(), format!("{tree:?}"), format!("{field:?}")] {
        assert!(shown.contains("Field"), "{shown}");
    }
}

#[test]
fn kinds_are_numbered_as_they_are_listed() {
    use SyntaxKind::*;
    let all = [
        Frame, Field, DATA, NAME, COUNTED, Less, Greater, Get, Put, Post, Head, OpenParen, CloseParen, Equal,
        Semicolon, Whitespace, Comment, Error,
    ];
    assert_eq!(SyntaxKind::all(), all);
    assert!(all.into_iter().map(|kind| kind as u16).eq(0..18));
}
