//! Guards and `%finish` functions, with and without `%param`s.

use lr1_tests::{Folder, root};

use super::repairs;
use crate::lr1;

lr1_tests::parser!(by_default = "type_names_default");
lr1_tests::parser!(canonical = "type_names_canonical");
lr1_tests::parser!(slr = "type_names_slr");
lr1_tests::parser!(plain = "type_names_plain");
lr1_tests::parser!(own = "type_names_tokens");
lr1_tests::parser!(hooks = "hooks");

#[derive(Default)]
pub struct Scopes(Vec<Vec<String>>);

impl Scopes {
    fn enter(&mut self) {
        self.0.push(Vec::new());
    }

    fn leave(&mut self) {
        self.0.pop();
    }

    fn declare(&mut self, name: &str) {
        self.0.last_mut().unwrap().push(name.to_owned());
    }

    fn has(&self, name: &str) -> bool {
        self.0.iter().flatten().any(|known| known == name)
    }
}

fn up_to(_: &str, rest: &str, closer: &str) -> Option<usize> {
    rest.find(closer).map(|at| at + closer.len())
}

macro_rules! type_names {
    ($test:ident, $module:ident) => {
        #[test]
        fn $test() {
            let text = "T * x; typedef int T;T * x; { typedef T U; U u; }U * u; struct S S; auto Auto;";
            let meaning = "product:Tx type:T variable:x (type:U variable:u) product:Uu struct:S auto:Auto";
            assert_eq!($module::parse_program(text, &mut Scopes::default()).unwrap(), meaning);

            let (mut parser, scopes) = ($module::ProgramParser::new(), &mut Scopes::default());
            text.bytes().for_each(|byte| parser.feed([byte], scopes).unwrap());
            assert_eq!(parser.finish(scopes).unwrap(), meaning);

            // After each of these errors, repair has read names before they are declared.
            for broken in [format!(";{text}"), text.replace("int T;", "int T "), text.replace("T U;", "T U ")] {
                let recovered = $module::recover_program(&broken, &mut Scopes::default());
                assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some(meaning), 1), "{broken}");
            }
            let error = $module::parse_program("typedef int T; { T T; }", &mut Scopes::default()).unwrap_err();
            assert_eq!((error.found(), error.span().range()), (Some("TYPE"), 19..20));
        }
    };
}

type_names!(a_type_name_is_seen_by_the_very_next_token, by_default);
type_names!(also_in_small_canonical_tables, canonical);
type_names!(also_in_fast_slr_tables, slr);
type_names!(also_with_no_default_reductions, plain);

#[test]
fn repair_ends_whatever_the_actions_make_of_the_tokens() {
    let words = ["typedef", "int", "T", "U", "x", "*", ";", ";", "{", "}", "struct", "auto", "Auto", "@"];
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let text: String = (0..rng.usize(..30)).map(|_| [words[rng.usize(..words.len())], " "].concat()).collect();
        let recovered = by_default::recover_program(&text, &mut Scopes::default());
        assert!(recovered.value.is_some(), "{text}\n{:?}", recovered.errors);
        assert_eq!(recovered.errors.is_empty(), by_default::parse_program(&text, &mut Scopes::default()).is_ok());
    }
}

#[test]
fn a_tree_reads_the_params_as_they_are_given() {
    let has_errors = |scopes: &mut Scopes| !by_default::tree_program("T x;", scopes).errors().is_empty();
    assert!(has_errors(&mut Scopes::default()) && !has_errors(&mut Scopes(vec![vec!["T".to_owned()]])));
}

#[test]
fn the_command_takes_a_guarded_token_only_where_no_other_fits() {
    let grammar = root().join("tests/grammars/type_names_default.lr");
    let parse = |text| lr1(&Folder::with(&[]), &["parse", grammar.to_str().unwrap()], text);
    parse("typedef T U; a * b;").exits(0).says("guards are Rust");
    parse("T x;").exits(1);
}

#[test]
fn a_guard_on_your_own_token_reads_what_actions_have_declared() {
    assert_eq!(own::parse_program("t;!t;tx;".chars(), &mut String::new()).unwrap(), "t x:t ");
    let recovered = own::recover_program(";t;!t;tx;".chars(), &mut String::new());
    assert_eq!((recovered.value.unwrap().as_str(), recovered.errors.len()), ("t x:t ", 1));
    assert_eq!(own::prefix_program("!t;tx;;a".chars(), &mut String::new()).unwrap(), ("x:t ".to_owned(), 6));
    assert!(own::tree_program("tx;".chars(), &mut "t".to_owned()).errors().is_empty());

    let (mut parser, types) = (own::ProgramParser::new(), &mut String::new());
    "!t;tx;".chars().for_each(|token| parser.feed(token, types).unwrap());
    assert_eq!(parser.finish(types).unwrap(), "x:t ");
}

#[test]
fn a_false_guard_gives_way_to_the_next_best_match() {
    let parse = |text, is_strict| hooks::parse_words(text, &"]]", is_strict).map_err(|error| error.to_string());
    assert_eq!(parse("ab abc yield #note 12m", false).unwrap(), ["short", "abc", "yield", "12"]);
    assert_eq!(parse("yield", true).unwrap(), ["keyword"]);
    assert_eq!(parse("[a] b]] <\nc]] abc", true).unwrap(), ["[a] b]]", "c]]", "abc"]);
    assert!(parse("#note", true).unwrap_err().contains(r##"found "#note""##));
    // Of `123`, only the shorter `12` has an even length.
    assert!(parse("123m", true).unwrap_err().ends_with("at offset 2"));
}

#[test]
fn params_that_no_action_names_leave_every_parser_as_it_is() {
    let recovered = hooks::recover_words("abc @ [x]] yield", &"]]", true);
    assert_eq!((repairs(&recovered).len(), recovered.value.unwrap()), (1, vec!["abc", "[x]]", "keyword"]));

    let mut parser = hooks::WordsParser::new();
    "[a] b]] yield".bytes().for_each(|byte| parser.feed([byte], &"]]", true).unwrap());
    assert_eq!(parser.finish(&"]]", true).unwrap(), ["[a] b]]", "keyword"]);

    use hooks::SyntaxKind::{RAW, SHORT, WORD, Whitespace};
    let kinds: Vec<_> = hooks::tokens("ab yield[").map(|(kind, _)| kind).collect();
    assert_eq!(kinds, [SHORT, Whitespace, WORD, RAW]);
}
