//! Repairs that go back in a text: closers by the layout, quotes, and lexer modes.

pub mod damage;

use fastrand::Rng;
use lr1_rt::{EditKind, Repair};

use self::damage::{Language, close_long_bracket};

lr1_tests::parser!(script = "script");
lr1_tests::parser!(json = "json");
lr1_tests::parser!(lua = "lua");
lr1_tests::parser!(pub lua_with_modes = "lua_with_modes");

use script::SyntaxKind as Kind;

const SCRIPT: &str = "fn one(a, b) {
    if a {
        log(\"first\", b);
        if b { skip(); }
    } else {
        let c = `x ${ a + b } y`;
    }
    log('done');
}

fn two() {
    /* nothing */
    let text = `first
second`;
    show(text);
}

fn three() {}
";

fn apply<'a>(text: &str, repairs: impl DoubleEndedIterator<Item = &'a Repair>, space: &str) -> String {
    let mut text = text.to_owned();
    for edit in repairs.rev().flat_map(|repair| repair.edits().iter().rev()) {
        text.replace_range(edit.span().range(), &[space, edit.text(), space].concat());
    }
    text
}

/// The text with its repairs, which must be those of one error.
fn mended(text: &str) -> String {
    let tree = script::tree_file(text);
    assert_eq!(tree.errors().len(), 1, "{text}\n{:?}", tree.repairs());
    apply(text, tree.repairs().iter().flatten(), "")
}

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn each_missing_brace_goes_back_where_the_indentation_says() {
    for (at, _) in SCRIPT.match_indices('}') {
        let broken = [&SCRIPT[..at], &SCRIPT[at + 1..]].concat();
        for text in [broken.clone(), broken.replace('\n', "\r\n"), broken.replace("    ", "\t")] {
            assert_eq!(without_spaces(&mended(&text)), without_spaces(SCRIPT), "{text}");
        }
    }
}

#[test]
fn actions_run_once_and_the_labels_show_the_pair() {
    let (text, mut names) = (SCRIPT.replace("y`;\n    }", "y`;"), Vec::new());
    let recovered = script::recover_file(&text, &mut names);
    assert_eq!((recovered.value, names.join(" ").as_str()), (Some(3), "first one two three"));
    let labels: Vec<_> =
        recovered.errors[0].labels().map(|label| (&text[label.span().range()], label.to_string())).collect();
    assert_eq!(labels, [("{", "`}` would close this".to_owned()), ("", "`}` seems to be missing here".to_owned())]);
    assert_eq!(recovered.errors[0].labels().next().unwrap().span().start, text.find("else {").unwrap() + 5);
}

#[test]
fn a_surplus_closer_is_deleted_where_it_stands() {
    let text = SCRIPT.replace("b);\n", "b);\n        }\n");
    assert_eq!(without_spaces(&mended(&text)), without_spaces(SCRIPT));
    let tree = script::tree_file(&text);
    let deleted: Vec<_> = tree.root().leaves().filter_map(|leaf| Some((leaf.kind(), leaf.deleted_kind()?))).collect();
    assert_eq!(deleted, [(Kind::Error, Kind::CloseBrace)]);
}

#[test]
fn several_mistakes_are_mended_together() {
    let code = "function a()\n  if x then\n    y()\nend\n\nfunction b()\n  z(1 2)\n\nfunction c()\nend\n";
    let tree = lua::tree_chunk(code);
    let meant = "function a() if x then y() end end function b() z(1, 2) end function c() end";
    assert_eq!(without_spaces(&apply(code, tree.repairs().iter().flatten(), " ")), without_spaces(meant));
}

#[test]
fn an_unclosed_string_is_closed() {
    for closing in ["first\"", "done'", "y`", "second`"] {
        let text = SCRIPT.replace(closing, &closing[..closing.len() - 1]);
        let mut names = Vec::new();
        assert_eq!(script::recover_file(&text, &mut names).value, Some(3), "{text}");
        assert_eq!(script::parse_file(&mended(&text), &mut names).ok(), Some(3));
    }
    // An action never gets a text that its pattern does not match.
    let mut names = Vec::new();
    let recovered = script::recover_file("f(\"é);", &mut names);
    let edit = &recovered.errors[0].repair.as_ref().unwrap().edits()[0];
    assert_eq!(
        (edit.kind(), edit.span().range(), edit.text(), names),
        (EditKind::Insert, 5..5, "\"", vec![String::new()])
    );
    assert_eq!(script::tree_file("f(\"é);").root().leaf_at(3).unwrap().kind(), Kind::STR);
}

#[test]
fn edits_change_the_lexers_mode() {
    let text = "let a = 'one;\n".to_owned() + &"let b = 'two';\n".repeat(50);
    let recovered = script::recover_file(&text, &mut Vec::new());
    assert_eq!((recovered.errors.len(), recovered.value), (1, Some(51)));
    assert_eq!(mended("f(1)';\ng();"), "f(1);\ng();");
    let repair = script::tree_file("let a = `one;").repairs()[0].clone().unwrap();
    assert_eq!(repair.to_string(), "inserted \"`\"");
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn any_damage_gives_edits_in_order_that_make_a_sentence() {
    let rng = &mut Rng::with_seed(13);
    let pieces = ["{", "}", "(", ")", "\"", "'", "`", "${", ";", "\n", " x ", " if ", "/*", "@", " fn "];
    for round in 0..600 {
        let mut text = SCRIPT.repeat(1 + round % 2);
        for _ in 0..rng.usize(1..if round % 20 == 0 { 60 } else { 4 }) {
            let at = rng.usize(..text.len());
            text.replace_range(
                at..(at + rng.usize(..4)).min(text.len()),
                if rng.bool() { "" } else { pieces[rng.usize(..pieces.len())] },
            );
        }
        let (names, tree) = (&mut Vec::new(), script::tree_file(&text));
        let recovered = script::recover_file(&text, names);
        assert_eq!(tree.root().leaves().map(|leaf| leaf.text(&text)).collect::<String>(), text);
        assert!(recovered.value.is_some() && recovered.errors.iter().map(|it| &it.repair).eq(tree.repairs()), "{text}");
        let first = script::parse_file(&text, names).err().map(|error| (error.kind(), error.span().start));
        assert_eq!(tree.errors().first().map(|error| (error.kind(), error.span().start)), first, "{text}");
        assert!(tree.errors().is_sorted_by_key(|error| error.span().start), "{text}");
        let edits = tree.repairs().iter().flatten().flat_map(Repair::edits);
        assert!(edits.is_sorted_by_key(|edit| edit.span().start), "{text}");
        assert!(tree.repairs().iter().flatten().all(|repair| !repair.edits().is_empty()), "{text}");
    }
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn a_text_full_of_errors_takes_linear_work() {
    for piece in ["{\n ", "}\n", "\"a\n", "f(\n x ", "/* ", "`${"] {
        let text = piece.repeat(3000);
        assert_eq!(script::tree_file(&text).root().span().end, text.len());
    }
}

/// The benchmark's workload `closers` takes more cases, and files that no constant was tuned on.
#[test]
#[ignore = "slow, so only CI runs it"]
fn real_files_get_their_closers_and_quotes_back() {
    let Ok(mut files) = damage::files("/usr/share/lua/5.4/pl", "lua") else {
        return lr1_tests::skipped("lua-penlight is not installed");
    };
    files.retain(|file| file.len() < 10_000);
    let mostly =
        |results: Vec<bool>| assert!(results.iter().filter(|&&is_right| is_right).count() >= 45, "{results:?}");
    use lua::SyntaxKind as K;
    let language = Language { tree: lua::tree_chunk, gaps: [K::Whitespace, K::Comment, K::Error] };
    for closer in ["end", ")", "]", "}"] {
        mostly(language.closer_cases(&files, closer, 50).iter().map(|case| language.restores(case)).collect());
    }
    mostly(
        language
            .quote_cases(&files, K::STRING, 50)
            .iter()
            .map(|it| language.contains_damage(it, K::Function))
            .collect(),
    );
    use lua_with_modes::SyntaxKind as M;
    let language = Language { tree: lua_with_modes::tree_chunk, gaps: [M::Whitespace, M::Comment, M::Error] };
    mostly(
        language
            .quote_cases(&files, M::Quoted, 50)
            .iter()
            .map(|it| language.contains_damage(it, M::Function))
            .collect(),
    );
}

#[test]
fn each_closer_of_pretty_json_is_restored() {
    let value =
        serde_json::json!({"a": [1, {"b": [], "c": {"d": [2, 3]}, "e": 4}, [5, [6]], 7], "f": {"g": {}}, "h": 8});
    let files = [serde_json::to_string_pretty(&value).unwrap()];
    use json::SyntaxKind as K;
    let language = Language { tree: json::tree_value, gaps: [K::Whitespace, K::Comment, K::Error] };
    for case in ["]", "}"].into_iter().flat_map(|closer| language.closer_cases(&files, closer, 10)) {
        assert!(language.restores(&case), "{}", case.broken);
    }
}

#[test]
fn no_string_is_made_to_hide_a_mistake() {
    for middle in ["x y z w v u;", "# walk the list", "if a { b; } elif n m { c; }"] {
        let text = format!("fn f() {{\n    log(`a`);\n    {middle}\n    log(`b`);\n}}\n");
        let tree = script::tree_file(&text);
        let edits: Vec<_> = tree.repairs().iter().flatten().flat_map(Repair::edits).collect();
        assert!(!edits.is_empty() && edits.iter().all(|edit| edit.terminal() != Some("\"`\"")), "{text}{edits:?}");
    }
}

#[test]
fn a_character_is_replaced_by_the_one_that_it_looks_like() {
    assert_eq!(mended("fn f() { log(a ＋ b); }"), "fn f() { log(a + b); }");
    assert_eq!(mended("fn f() { log(“a b”, c); }"), "fn f() { log(\"\", c); }");
}
