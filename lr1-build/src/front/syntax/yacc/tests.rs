use super::*;
use crate::front::syntax::untyped::listing;

/// Every oddity that Bison accepts, in one file.
const WILD: &str = include_str!("wild.y");

fn productions(text: &str) -> String {
    let mut problems = Problems::default();
    listing(&parse(FileId(0), text, &mut problems).unwrap_or_else(|| panic!("{problems:?}")))
}

fn error(text: &str) -> (String, &str) {
    let mut problems = Problems::default();
    assert!(parse(FileId(0), text, &mut problems).is_none());
    let problem = problems.iter().last().unwrap();
    (problem.message.clone(), &text[problem.labels[0].at.range()])
}

#[test]
fn mid_rule_actions_are_numbered_before_their_production() {
    assert_eq!(
        productions("%%\ns: 'a' {} <int>{} t {} | {} {} | {} %prec 'a'; t: %?{ ok } 'b'"),
        r#"$@1 =; $@2 =; pub s = "a" $@1 $@2 t; $@3 =; pub s = $@3; pub s = %prec "a"; $@4 =; t = $@4 "b""#
    );
}

#[test]
fn an_alias_is_its_token_wherever_it_is_declared() {
    assert_eq!(
        productions(r#"%left "+" %% s: "+" PLUS '+' "x" 'x' '\x41' '\101' %prec "+"; %token PLUS "+";"#),
        r#"pub s = PLUS PLUS '+' "x" 'x' "A" "A" %prec PLUS"#
    );
}

#[test]
fn foreign_code_hides_its_braces() {
    for code in
        [r#""}\"}""#, "'}'", r"'\''", "'\"'", "/* } ' */", "// } \"\n", "'ab}'", "<% } <<%", "1'000", "&'a str", "{{}}"]
    {
        assert_eq!(productions(&format!("%{{ {code} %}} %% s: 'a' {{ {code} }} | 'b'")), r#"pub s = "a"; pub s = "b""#);
    }
}

#[test]
fn backticks_make_a_string_only_where_bisons_reading_fails() {
    let all = r#"pub s = "a"; pub s = "b"; pub s = "c""#;
    assert_eq!(productions("%% s: 'a' { ` } | 'b' { ` } | 'c'"), all);
    assert_eq!(productions("%% s: 'a' { ` 1'0 }\n | 'b' { ` } | 'c'"), all);
    assert_eq!(productions("%% s: 'a' { { %> } | 'b' { %> } | 'c'"), all);
    let go = "%% s: 'a' { `}\\` } | 'b' | 'c'";
    assert_eq!(productions(go), all);
    assert_eq!(warnings(go), ["backticks in this file's code are read as enclosing Go's raw strings"]);
}

fn warnings(text: &str) -> Vec<String> {
    let mut problems = Problems::default();
    parse(FileId(0), text, &mut problems).unwrap();
    problems.iter().map(|problem| problem.message.clone()).collect()
}

#[test]
fn the_directives_for_glr_are_read_but_for_merge() {
    let read = |text: &str| parse(FileId(0), text, &mut Problems::default()).unwrap();
    for (head, forks) in [("%glr-parser", true), ("%skeleton \"glr.c\"", true), ("%skeleton \"yacc.c\"", false)] {
        assert_eq!(read(&format!("{head} %% s: 'a'")).settings.glr.is_some(), forks, "{head}");
    }
    let text = "%glr-parser %% s: 'a' %dprec 2 | 'a' %merge <f>";
    let preferences =
        Vec::from_iter(read(text).rules[0].alternatives.iter().map(|it| Some(it.preference.as_ref()?.value)));
    assert_eq!(preferences, [Some(2), None]);
    assert_eq!(warnings(text), ["`%merge` is ignored: the parser gives only one parse of an input"]);
}

#[test]
fn grmtools_declarations_and_tokens() {
    for head in [
        "%parse-param n: u32",
        "%parse-generics 'a",
        "%actiontype Result<&'a [u8], ()>",
        "%grmtools{yacckind: Original(NoAction), test_files: [\"*.txt\"]}",
        r#"%epp A "an \"a\"""#,
        "%avoid_insert 'A'",
    ] {
        let text = format!(
            r#"{head}{}%token A "b" %% s: A "A" 'b' "b" "\" """ '\n' {{ f::<'a>() }} | 'A' {{ g::<'a>() }};"#,
            '\n'
        );
        assert_eq!(productions(&text), r#"pub s = A A "b" "b" "\\" "\"" "\n"; pub s = A"#, "{head}");
        assert!(warnings(&text).is_empty());
    }
}

#[test]
fn older_and_other_yaccs() {
    assert_eq!(productions("%term A, B\n%%\ns: A = { f(); } | B"), "pub s = A; pub s = B");
    assert_eq!(productions("%%\ns -> Result<a::B, ()>: 'x' { Ok($1) };"), r#"pub s = "x""#);
}

#[test]
fn errors_point_at_their_cause() {
    assert_eq!(error("%% s: a { if (x) { } ;"), ("this `{` is never closed".into(), "{"));
    assert_eq!(error("s: a;"), ("expected `%%`".into(), "s"));
    assert_eq!(error("%% s: a + b;"), ("`+` means nothing here in a Yacc file".into(), "+"));
    assert_eq!(error("%% s: 'a;\n"), ("this `'` is never closed".into(), "'"));
    assert_eq!(error("%% s: a %empty;"), ("`%empty` in an alternative that has symbols".into(), "%empty"));
    assert_eq!(error("%token A %%"), ("expected a rule".into(), ""));
}

#[test]
fn a_cut_file_is_read_or_refused_with_a_place() {
    for (cut, _) in WILD.char_indices() {
        for text in [&WILD[..cut], &WILD[cut..]] {
            let mut problems = Problems::default();
            assert_eq!(parse(FileId(0), text, &mut problems).is_none(), problems.has_errors());
            assert!(problems.iter().all(|problem| text.get(problem.labels[0].at.range()).is_some()));
        }
    }
}
