//! Turns the name of a rule or a token into words that someone who has not seen the grammar can read.

/// Abbreviations, and what they stand for.
const WORDS: &[(&str, &str)] = &[
    ("arg", "argument"),
    ("args", "arguments"),
    ("attr", "attribute"),
    ("bool", "boolean"),
    ("char", "character"),
    ("cmd", "command"),
    ("const", "constant"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("elem", "element"),
    ("eol nl newline", "line break"),
    ("exp expr", "expression"),
    ("exprs explist", "expressions"),
    ("float", "decimal number"),
    ("fn fun func", "function"),
    ("id ident identifier", "name"),
    ("int", "integer"),
    ("json", "JSON value"),
    ("lit", "literal"),
    ("num", "number"),
    ("op", "operator"),
    ("param", "parameter"),
    ("params", "parameters"),
    ("pat", "pattern"),
    ("stat stm stmt", "statement"),
    ("stats stmts", "statements"),
    ("str", "string"),
    ("ty typ", "type"),
    ("val", "value"),
    ("var", "variable"),
];

/// Grammars call the levels of an expression so.
const LEVELS: &str = "additive atom factor multiplicative operand power primary product sum term unary";
/// A token of the user's lexer whose name ends in one of these is no keyword.
const VALUES: &str = "break character integer literal name number string text word";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|other| other == word)
}

/// `FnDecl` and `FN_DECL` give "function declaration". A name of one letter gives `None`.
fn words(name: &str) -> Option<String> {
    let (mut spaced, mut follows_lowercase) = (String::new(), false);
    for c in name.chars().take_while(|&c| c != '<') {
        spaced.extend((follows_lowercase && c.is_uppercase()).then_some(' '));
        spaced.extend(if c.is_alphabetic() { c } else { ' ' }.to_lowercase());
        follows_lowercase = c.is_lowercase();
    }
    let expand = |word| WORDS.iter().find(|(short, _)| is_among(word, short)).map_or(word, |&(_, long)| long);
    let text = spaced.split_whitespace().map(expand).collect::<Vec<_>>().join(" ");
    (text.chars().count() > 1).then_some(text)
}

fn with_article(words: &str) -> String {
    let is_plural = words.ends_with('s') && !["ss", "us", "is", "as"].iter().any(|end| words.ends_with(end));
    let has_vowel = words.starts_with(['a', 'e', 'i', 'o'])
        || words.starts_with("un") && !words.starts_with("uni")
        || words.starts_with("up");
    match (is_plural || words.ends_with("text"), has_vowel) {
        (true, _) => words.to_owned(),
        (false, true) => format!("an {words}"),
        (false, false) => format!("a {words}"),
    }
}

pub(super) fn of_rule(name: &str) -> Option<String> {
    words(name).map(|words| with_article(if is_among(&words, LEVELS) { "expression" } else { &words }))
}

/// The phrase for a token that is no literal. Unless it `has_regex`, it may be a keyword, which keeps its name.
pub(crate) fn of_token(name: &str, has_regex: bool) -> Option<String> {
    let is_value = |words: &String| has_regex || words.rsplit(' ').next().is_some_and(|last| is_among(last, VALUES));
    words(name).filter(|words| words != "break").filter(is_value).map(|words| with_article(&words))
}

pub(super) fn of_literal(text: &str) -> String {
    match text {
        "\n" | "\r\n" | "\r" => "a line break".to_owned(),
        "\t" => "a tab".to_owned(),
        " " => "a space".to_owned(),
        _ if text.contains(char::is_control) || text.contains('"') && text.contains('\'') => format!("{text:?}"),
        _ if text.contains('"') => format!("'{text}'"),
        _ => format!("\"{text}\""),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_phrases() {
        let rules = ["Expr2", "FnDecl", "type_args", "Term", "UseItem", "List<T>", "E"].map(of_rule);
        let phrases =
            ["an expression", "a function declaration", "type arguments", "an expression", "a use item", "a list", ""];
        assert_eq!(rules.map(Option::unwrap_or_default), phrases);
        assert_eq!(of_token("HEX_NUM", true).unwrap(), "a hex number");
        assert_eq!([of_token("Ident", false), of_token("BREAK", false)], [Some("a name".to_owned()), None]);
        assert_eq!(["\"", "\n", "\\"].map(of_literal), ["'\"'", "a line break", "\"\\\""]);
    }
}
