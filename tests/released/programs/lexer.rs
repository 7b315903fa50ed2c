use lr1_rt::{ErrorKind, Status};

include!("facts.rs");
include!("shape.rs");

fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let closing = opening.replace(['[', '#'], "]");
    rest.find(&closing).map(|offset| offset + closing.len())
}

#[test]
fn the_longest_match_wins_and_then_the_rank() {
    let words = |input| parser::parse_words(input).unwrap();
    assert_eq!(words("12 12f 1.5 -- end"), [('n', "12"), ('h', "12f"), ('n', "1.5")]);
    assert_eq!(words("let lets until SeLeCt"), [('k', "let"), ('i', "lets"), ('k', "until"), ('k', "SeLeCt")]);
    assert_eq!(words("type aλ_1 'é, and a long text'"), [('i', "type"), ('i', "aλ_1"), ('c', "é, and a long text")]);
    assert_eq!(words("~~>~~<="), [('s', "~~>"), ('s', "~"), ('s', "~"), ('s', "<=")]);
    assert_eq!(parser::parse_words(&"~".repeat(100)).unwrap(), [('s', "~"); 100]);
    assert_eq!(failure(parser::parse_words("a goto")), (ErrorKind::UnexpectedToken, 2..6));

    let error = parser::parse_item("get é").unwrap_err();
    assert_eq!(facts(&error), (ErrorKind::InvalidToken, 4..6, None, vec!["ID"]));
}

#[test]
fn a_function_finishes_tokens_and_skips() {
    assert_eq!(parser::parse_words("[=[ ]] ]=] #[ a ]] b").unwrap(), [('l', "[=[ ]] ]=]"), ('i', "b")]);
    assert_eq!(failure(parser::parse_words("a [[ b")).0, ErrorKind::UnfinishedToken);
}

#[test]
fn a_contextual_token_is_taken_only_where_it_fits() {
    let items = ["get get", "type a<b<c>>", "a >> @", "  @"].map(|input| parser::parse_item(input).unwrap());
    assert_eq!(items, [0, 3, 9, 2]);
}

#[test]
fn modes_nest() {
    assert_eq!(parser::parse_template(r#""a ${ "b${c}" /* /* */ */ }!""#).unwrap(), "a bC!");
    assert_eq!(failure(parser::parse_template("a /* /* */")), (ErrorKind::UnfinishedToken, 2..4));
}

#[test]
fn a_tree_without_repair_holds_the_rest_as_errors() {
    assert_eq!(shape(parser::tree_words("<= -- a").root()), "Words(Word(LessEqual@0..2) Whitespace@2..3 Comment@3..7)");
    assert_eq!(shape(parser::tree_template("\"a\"").root()), "Template(Quote@0..1 Part(TEXT@1..2) Quote@2..3)");
    let tree = parser::tree_item("get @ a");
    assert_eq!(shape(tree.root()), "Item(Get@0..3 Whitespace@3..4 Error@4..5 Whitespace@5..6 Error@6..7)");
    assert_eq!(
        tree.errors().iter().map(facts).collect::<Vec<_>>(),
        [(ErrorKind::UnexpectedToken, 4..5, Some("HERE"), vec!["ID"])]
    );
}

#[test]
fn a_push_parsers_value_borrows_its_text() {
    let mut words = parser::WordsParser::new();
    for (chunk, status) in [
        (&b"le"[..], Status::Complete),
        (b"t \xce", Status::Unfinished),
        (b"\xbb [[a]", Status::Unfinished),
        (b"] 1", Status::Complete),
    ] {
        words.feed(chunk).unwrap();
        assert_eq!(words.status(), status, "{chunk:?}");
    }
    assert_eq!(words.finish().unwrap(), [('k', "let"), ('i', "λ"), ('l', "[[a]]"), ('n', "1")]);
    assert_eq!(words.feed(b"a \xff ").unwrap_err().kind(), ErrorKind::InvalidToken);
    words.reset();
    assert_eq!(words.finish().unwrap(), []);

    let (mut item, mut template) = (parser::ItemParser::new(), parser::TemplateParser::default());
    "type a<b<c>>".bytes().for_each(|byte| item.feed([byte]).unwrap());
    r#""a${/* */b}""#.bytes().for_each(|byte| template.feed([byte]).unwrap());
    assert_eq!((item.finish().unwrap(), template.finish().unwrap().as_str()), (3, "aB"));
}
