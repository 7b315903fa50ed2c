//! `%incremental`

use std::cell::Cell;

use fastrand::Rng;
use lr1_rt::Finish;

use super::edits::{compare, edit_and_undo};
use crate::context::drivers::{ARROWS, GO, INDENTED, SEMICOLONS, SHELL};
use crate::context::{go, indented, semicolons, shell};
use crate::forks::arrows;
use crate::repair::damage::close_long_bracket;
use crate::repair::lua_with_modes;

lr1_tests::parser!(pub lua = "typed_lua");
lr1_tests::parser!(json = "typed_json");
lr1_tests::parser!(far_sight = "far_sight");
lr1_tests::parser!(counted = "counted");

/// A `<` is an operator unless a `>` comes anywhere after it.
fn tag_anywhere(_: &str, rest: &str) -> Finish {
    rest.find('>').map_or(Finish::Declined, |end| Finish::Length(end + 1))
}

fn raw_or_nothing(_: &str, rest: &str) -> Option<usize> {
    rest.find(']').map(|end| end + 1).or(Some(0))
}

const LUA: &str = r#"
--[==[ A long
comment ]==]
local function walk(node, ...)
    for key, child in pairs(node.children) do
        if child.kind == "leaf" and not seen[key] then
            result[#result + 1] = { name = 'é', text = [[a
b]], child:size() * 2 }
        elseif key then -- a note
            walk(child, function() return end)
        else
        end
    end
    return result
end
"#;

/// The text several times, with names so long that checkpoints fall in the middle of everything.
fn stretched(text: &str) -> String {
    let is_name = |word: &str| word.chars().count() == 1 && word.starts_with(char::is_lowercase);
    let words = text.split_inclusive(|c: char| !c.is_alphabetic());
    let long = |word: &str| {
        let name = word.trim_end_matches(|c: char| !c.is_alphabetic());
        if is_name(name) { name.repeat(70) + &word[name.len()..] } else { word.to_owned() }
    };
    (words.map(long).collect::<String>() + "\n").repeat(8)
}

macro_rules! reparses {
    ($($test:ident: $tree:path, $reparse:path, $text:expr;)*) => {$(
        #[test]
        fn $test() {
            let (text, mut rng) = ($text, Rng::with_seed(16));
            assert!($tree(&text).errors().is_empty() && text.len() > 5000);
            let count = std::env::var("LR1_EDITS").map_or(50, |count| count.parse().unwrap());
            let functions = (|text: &str| $tree(text), |tree: &mut _, text: &str, range| $reparse(tree, text, range));
            let correct = edit_and_undo((functions.0, functions.1), &text, count, |bound| rng.usize(..bound));
            assert!(correct > count / 4 && correct < 2 * count, "{correct}");
        }
    )*};
}

reparses! {
    of_lua: lua::tree_block, lua::reparse_block, LUA.replace("node", &"node".repeat(30)).repeat(10);
    of_json: json::tree_value, json::reparse_value, format!("[{}0]", stretched(r#"{"a": [1, {"b": "c"}, ["d", "e"]], "f": {"g": ["h", "i"]}},"#));
    with_modes: lua_with_modes::tree_chunk, lua_with_modes::reparse_chunk, LUA.replace("leaf", &"leaf\\n".repeat(50)).repeat(10);
    with_indentation: indented::tree_file, indented::reparse_file, stretched(INDENTED);
    with_line_ends_before: semicolons::tree_program, semicolons::reparse_program, stretched(&format!("{SEMICOLONS};"));
    with_line_ends_after: go::tree_file, go::reparse_file, stretched(GO).repeat(2);
    with_forks: arrows::tree_program, arrows::reparse_program, stretched(&format!("{ARROWS};"));
    with_here_documents: shell::tree_script, shell::reparse_script, stretched(&SHELL["#!sh\n".len()..SHELL.len() - 1]).repeat(3);
    with_tokens_that_look_far: far_sight::tree_file, far_sight::reparse_file,
        stretched("a (b, c) : d;\n! e . f (é) g; /* h /* i */ j */ . k .. ;\n") + "< a > [ b ] ; < [ ;" + &stretched("a b;");
}

#[test]
fn an_edit_far_away_can_change_a_token() {
    let filler = format!("{} ", "word".repeat(25)).repeat(50);
    for (start, end) in [("x ", ":"), ("< ", ">"), ("[ ", "]"), (". ", ".."), ("/* ", "*/")] {
        let (before, after) = (format!("{start}{filler};"), format!("{start}{filler}{end};"));
        let (mut tree, at) = (far_sight::tree_file(&before), before.len() - 1);
        far_sight::reparse_file(&mut tree, &after, at..at);
        assert_eq!(compare(&tree, &far_sight::tree_file(&after), &after), Ok(()), "{start}");
        far_sight::reparse_file(&mut tree, &before, at..at + end.len());
        assert_eq!(compare(&tree, &far_sight::tree_file(&before), &before), Ok(()), "{start}");
    }
}

#[test]
#[expect(clippy::reversed_empty_ranges)]
fn arguments_that_do_not_fit_give_a_full_parse() {
    let (old, new) = (format!("[{}1]", "\"é\", ".repeat(1000)), format!("[{}1]", "\"ü\", ".repeat(900)));
    for range in [0..usize::MAX, usize::MAX..usize::MAX, 9..3, 10..20, old.len()..old.len() + 1, 3..603] {
        let mut tree = json::tree_value(&old);
        json::reparse_value(&mut tree, &new, range);
        assert_eq!(compare(&tree, &json::tree_value(&new), &new), Ok(()));
    }
    let mut tree = indented::tree_expr("a + b");
    indented::reparse_file(&mut tree, "a + b", 0..0);
    assert!(tree == indented::tree_file("a + b"));

    // A range that could be right, and is not, gives some tree.
    let mut rng = Rng::with_seed(1);
    let texts = [LUA.repeat(9), format!("é{}", LUA.replace("pairs", "é(é").repeat(9))];
    let mut tree = lua::tree_block(&texts[0]);
    for round in 1..8 {
        let (text, at) = (&texts[round % 2], rng.usize(..texts[0].len() - 10));
        lua::reparse_block(&mut tree, text, at..at + 5);
        assert_eq!(tree.root().span().end, text.len());
    }
}

#[test]
fn a_closer_that_is_lost_while_typing_goes_back_by_the_indentation() {
    let mut text = LUA.repeat(60);
    let mut tree = lua::tree_block(&text);
    let functions = |tree: &lr1_rt::tree::Tree<_>| lua::ast::Block::cast(tree.root()).unwrap().statements().count();
    let mut at = 20 * LUA.len() + LUA.find("    return result").unwrap();
    for typed in ["    if x then\n", "        f(", "1)\n"] {
        text.insert_str(at, typed);
        lua::reparse_block(&mut tree, &text, at..at);
        at += typed.len();
        assert_eq!((compare(&tree, &lua::tree_block(&text), &text), functions(&tree)), (Ok(()), 60));
    }
    assert_eq!(tree.errors()[0].span().start, text.len());
    assert_eq!(tree.repairs()[0].as_ref().unwrap().edits()[0].span().start, at - 1);
}

thread_local! {
    /// How many words the lexer of `counted` has read.
    static WORDS: Cell<usize> = const { Cell::new(0) };
}

fn count_word() -> bool {
    WORDS.replace(WORDS.get() + 1) < usize::MAX
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn the_work_of_an_edit_depends_on_its_size_and_not_on_that_of_the_text() {
    let items = |count| "  word;\n".repeat(count);
    let lists = [format!("list {{\n{}}}\n", items(100_000)), format!("chain {{\n{}}}\n", items(100_000))];
    let broken = ["} ".to_owned(), format!("list {{\n{}", items(3))].map(|start| start + &"word;\n".repeat(50_000));
    for mut text in lists.into_iter().chain(broken) {
        let mut tree = counted::tree_file(&text);
        let at = text.len() / 2 + text[text.len() / 2..].find('\n').unwrap() + 1;
        // The first reparse of a broken text learns the way to its error.
        counted::reparse_file(&mut tree, &text, at..at);
        for typed in ["s", ";", "new ", "a; b; c;"] {
            WORDS.set(0);
            text.insert_str(at, typed);
            counted::reparse_file(&mut tree, &text, at..at);
            assert!((1..5000).contains(&WORDS.get()), "{typed:?} in {:?} takes {}", &text[..9], WORDS.get());
        }
        assert_eq!(compare(&tree, &counted::tree_file(&text), &text), Ok(()));
    }
}
