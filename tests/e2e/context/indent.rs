//! `%indent` and `%brackets`.

use std::process::Command;

use lr1_rt::{ErrorKind, Status};
use lr1_tests::{Output, has_program};

use super::{indented, repairs};

lr1_tests::parser!(resync = "indented_errors");
lr1_tests::parser!(python = "python_tokens");

/// The length of a Python string after its opening. The fields of an f-string may hold strings of their own.
fn rest_of_string(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let (prefix, quote) = opening.split_at(opening.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
    let has_fields = prefix.iter().any(|byte| b"fFtT".contains(byte)) && !prefix.eq_ignore_ascii_case(b"if");
    // For each open field, whether its format has begun; and the brackets that are open in the innermost.
    let (mut at, mut fields, mut brackets) = (0, Vec::<bool>::new(), 0);
    loop {
        let (byte, is_code) = (*rest.get(at)?, fields.last() == Some(&false));
        match byte {
            _ if !is_code && rest[at..].starts_with(quote) => return Some(at + quote.len()),
            b'\\' if !(has_fields && matches!(rest.get(at + 1), Some(b'{' | b'}'))) => at += 1,
            b'{' if has_fields && fields.is_empty() && rest.get(at + 1) == Some(&b'{') => at += 1,
            b'{' if has_fields && !is_code => fields.push(false),
            b'(' | b'[' | b'{' if is_code => brackets += 1,
            b')' | b']' | b'}' if brackets > 0 => brackets -= 1,
            b'}' => _ = fields.pop(),
            b':' if is_code && brackets == 0 => *fields.last_mut()? = true,
            b'#' if is_code => at += rest[at..].iter().position(|&byte| byte == b'\n')?,
            b'"' | b'\'' if is_code => {
                let start = at - rest[..at].iter().rev().take_while(|byte| byte.is_ascii_alphabetic()).take(2).count();
                let end = at + if rest[at..].starts_with(&[byte; 3]) { 3 } else { 1 };
                at = end + rest_of_string(&rest[start..end], &rest[end..])? - 1;
            }
            _ => {}
        }
        at += 1;
    }
}

/// Prints each file of the standard library that compiles, and a letter for each of its layout tokens.
const LAYOUT_BY_PYTHON: &str = r#"
import ast, pathlib, sysconfig, tokenize, warnings
warnings.simplefilter("ignore")
letters: dict[int, str] = {tokenize.NEWLINE: "n", tokenize.INDENT: "i", tokenize.DEDENT: "d"}
for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    if "site-packages" not in path.parts:
        try:
            ast.parse(path.read_bytes())
            with path.open("rb") as file:
                print(path, "".join(letters.get(token.type, "") for token in tokenize.tokenize(file.readline)), sep="\t")
        except (SyntaxError, ValueError, tokenize.TokenError):
            pass
"#;

#[test]
#[ignore = "slow, so only CI runs it"]
fn the_layout_tokens_are_those_of_pythons_tokenize() {
    // Debian's Python has the library without its tests, which take a minute more. `LR1_PYTHON` can name another.
    let program = std::env::var("LR1_PYTHON").unwrap_or_else(|_| "/usr/bin/python3".to_owned());
    if !has_program(&program) {
        return;
    }
    let listing = Output::of(Command::new(program).args(["-c", LAYOUT_BY_PYTHON]), b"").exits(0).stdout;
    let letter = |(kind, _)| match kind {
        python::SyntaxKind::NEWLINE => Some('n'),
        python::SyntaxKind::INDENT => Some('i'),
        python::SyntaxKind::DEDENT => Some('d'),
        python::SyntaxKind::Error => Some('!'),
        _ => None,
    };
    let differs = |(path, expected): &(&str, &str)| {
        python::tokens(&std::fs::read(path).unwrap()).filter_map(letter).collect::<String>() != *expected
    };
    let files: Vec<_> = listing.lines().filter_map(|line| line.split_once('\t')).collect();
    let wrong: Vec<_> = files.iter().filter(|file| differs(file)).map(|(path, _)| path).collect();
    assert!(files.len() > 300 && wrong.is_empty(), "of {}: {wrong:#?}", files.len());
}

#[test]
fn blank_lines_brackets_and_joins_count_for_nothing() {
    let text = "\n # a\nif a:\n\n\tb = [c,\nd\n   ]\n# e\n\tif f + \\\n g:\n\t  h\ni";
    for line_break in ["\n", "\r\n", "\r"] {
        let text = format!("\u{feff}{}", text.replace('\n', line_break));
        assert_eq!(indented::parse_file(&text).unwrap(), "if a{b=[c,d] if f+g{h}} i");
    }
    assert_eq!(indented::parse_file(" \n# a").unwrap(), "");
}

#[test]
fn an_entry_point_with_no_layout_tokens_gets_none() {
    assert_eq!(indented::parse_expr("  a +\n b\n").unwrap(), "a+b");
}

#[test]
fn a_prefix_stops_at_the_first_token_that_cannot_continue() {
    for (text, value, end) in [("a + (b) }} c", "a+b", 7), ("a b", "a", 1), (" a ", "a", 2), ("a \"b", "a", 1)] {
        assert_eq!(indented::prefix_expr(text).unwrap(), (value.to_owned(), end));
    }
    assert_eq!(indented::prefix_expr("a + }}").unwrap_err().span().start, 4);
}

#[test]
fn a_wrongly_indented_line_is_one_error_that_says_so() {
    let lines = ["if a:", "    b", "    if c:", "        d", "        e", "    else:", "        f", "    g", "h"];
    let with = |line: usize, indent: &str| {
        let mut lines = lines.map(str::to_owned);
        lines[line] = format!("{indent}{}", lines[line].trim());
        lines.join("\n")
    };
    let (unexpected, no_level) = ("this line is indented, but no block", "this line's indentation matches that of no");
    for (line, indent, message) in [
        (0, "  ", unexpected),
        (1, "", "expected an indented line"),
        (2, "      ", unexpected),
        (2, "        ", unexpected),
        (2, "  ", no_level),
        (3, "    ", "expected an indented line"),
        (4, "      ", no_level),
        (4, "          ", unexpected),
        (4, "\t", "this line's indentation mixes tabs and spaces"),
        (5, "      ", no_level),
        (5, "  ", no_level),
        (5, "        ", "expected"),
        (7, "   ", no_level),
        (8, " ", no_level),
    ] {
        let text = with(line, indent);
        let recovered = indented::recover_file(&text);
        let found = repairs(&recovered);
        assert!(matches!(&found[..], [only] if only.starts_with(message)), "{text}\n{found:#?}");
        assert_eq!(recovered.errors[0].error.line_column(&text).line, line + 1, "{text}");
        assert_eq!(
            indented::parse_file(&text).unwrap_err().message().to_string(),
            found[0].rsplit_once(": ").unwrap().0
        );
    }
}

#[test]
fn a_lost_bracket_or_colon_spoils_no_later_line() {
    for (text, repair) in [("if a:\n  b = (c\n  d\ne", "inserted `)`"), ("if a\n  b = c\n  d\ne", "inserted `:`")] {
        let recovered = indented::recover_file(text);
        assert!(matches!(&repairs(&recovered)[..], [only] if only.ends_with(repair)), "{:?}", repairs(&recovered));
        assert_eq!(recovered.value.unwrap(), "if a{b=c d} e");
    }
    let error = indented::parse_file("a = (b\n").unwrap_err();
    assert_eq!((error.kind(), error.opener().unwrap().range()), (ErrorKind::UnexpectedEnd, 4..5));
}

#[test]
fn a_repl_knows_whether_a_line_can_go_on() {
    let status = |text: &str| {
        let mut parser = indented::FileParser::new();
        _ = parser.feed(text);
        parser.status()
    };
    let texts = ["a\n", "a +", "(a +\n", "if a:\n", "if a:\n  b\n", "a +\n"];
    use Status::{Complete, Unfinished, Wrong};
    assert_eq!(texts.map(status), [Complete, Unfinished, Unfinished, Unfinished, Complete, Wrong]);
}

#[test]
fn deep_blocks_and_many_wrong_lines_take_little_work() {
    let deep: String = (0..500).map(|depth| format!("{}if a:\n", " ".repeat(depth))).collect();
    assert_eq!(indented::recover_file(&deep).errors.len(), 1);
    let ragged: String = (0..1500).map(|line| format!("{}a\n", " ".repeat(line * 7 % 11))).collect();
    assert!(indented::recover_file(&ragged).value.is_some());
}

#[test]
fn an_error_alternative_keeps_the_blocks_balanced() {
    for (text, meaning) in [("a\n  b\nc\nd\n", "a ? c d"), ("a:\n  b c:\n    d\n    e\n  f\ng", "a(? ? e f) g")] {
        assert_eq!(resync::parse_block(text).unwrap(), meaning);
        let mut parser = resync::BlockParser::new();
        text.bytes().for_each(|byte| parser.feed([byte]).unwrap());
        assert_eq!(parser.finish().unwrap(), meaning);
    }
}

#[test]
fn a_line_with_other_tabs_stays_in_its_block() {
    assert_eq!(indented::recover_file("if a:\n\tb\n        c\n\td\n").value.unwrap(), "if a{b c d}");
}
