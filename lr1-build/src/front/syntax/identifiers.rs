//! Finds the identifiers in the user's Rust, with the tokens around them. Unlike [`words`](super::words), it passes
//! over strings and comments, and can tell `x` from `a.x` and `a::x`.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

/// The words that are keywords in some editions of Rust, and names in the others.
const EDITION_KEYWORDS: [&str; 5] = ["async", "await", "dyn", "gen", "try"];

/// One identifier, between the other tokens in its pair of brackets.
pub(crate) struct Identifier<'a> {
    before: &'a [TokenTree],
    ident: &'a Ident,
    after: &'a [TokenTree],
}

impl Identifier<'_> {
    /// The name without any `r#`.
    pub(crate) fn name(&self) -> String {
        self.ident.to_string().trim_start_matches("r#").to_owned()
    }

    /// The bytes of the identifier in the code that was visited.
    pub(crate) fn range(&self) -> Range<usize> {
        self.ident.span().byte_range()
    }

    /// The word or sign before the identifier. `::` and `..` count as one sign.
    pub(crate) fn previous(&self) -> String {
        match self.before {
            [.., first, second] if is_doubled(first, second) => text(second).repeat(2),
            [.., last] => text(last),
            [] => String::new(),
        }
    }

    /// The word, sign or opening bracket after the identifier.
    pub(crate) fn next(&self) -> String {
        match self.after {
            [first, second, ..] if is_doubled(first, second) => text(first).repeat(2),
            [first, ..] => text(first),
            [] => String::new(),
        }
    }

    /// Whether the identifier is looked up in the scope, as a field, a method or a later part of a path is not.
    pub(crate) fn is_unqualified(&self) -> bool {
        !matches!(self.previous().as_str(), "." | "::")
    }

    /// Whether a further name follows, as in `T::Item` and `<T>::Item`.
    pub(crate) fn starts_path(&self) -> bool {
        let is_bracketed = self.previous() == "<" && self.next() == ">";
        let after = &self.after[usize::from(is_bracketed)..];
        matches!(after, [first, second, TokenTree::Ident(_), ..] if text(first) == ":" && is_doubled(first, second))
    }

    /// Whether this is a word such as `async` or `gen`, in a place where it can only be a name.
    pub(crate) fn is_edition_keyword_as_name(&self) -> bool {
        if !EDITION_KEYWORDS.iter().any(|keyword| self.ident == keyword) {
            return false;
        }
        let (previous, next) = (self.previous(), self.next());
        // In `if async { … }` the braces belong to the `if`, but not in `if async { … }.await { … }`.
        let is_in_condition = matches!(previous.as_str(), "if" | "while" | "match" | "in" | "!" | ".");
        let goes_on = self.after.get(1).is_some_and(|token| matches!(text(token).as_str(), "." | "{" | "?"));
        let starts_block = next == "{" && (!is_in_condition || goes_on);
        let is_keyword = match self.name().as_str() {
            "async" => starts_block || matches!(next.as_str(), "move" | "fn" | "unsafe" | "extern" | "use" | "|"),
            "await" => previous == ".",
            "dyn" => match self.after.first() {
                Some(TokenTree::Ident(_)) => !matches!(next.as_str(), "as" | "if" | "in" | "else" | "where"),
                _ => matches!(next.as_str(), "::" | "(" | "'"),
            },
            "try" => starts_block,
            _ => false,
        };
        !is_keyword
    }
}

fn text(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Parenthesis => "(",
            Delimiter::Bracket => "[",
            Delimiter::Brace | Delimiter::None => "{",
        }
        .to_owned(),
        _ => token.to_string(),
    }
}

fn is_doubled(first: &TokenTree, second: &TokenTree) -> bool {
    matches!((first, second), (TokenTree::Punct(first), TokenTree::Punct(second))
        if first.spacing() == Spacing::Joint && ":.".contains(first.as_char()) && first.as_char() == second.as_char())
}

/// Gives the identifier at `index`. The name of a lifetime is none.
fn identifier_at(tokens: &[TokenTree], index: usize) -> Option<Identifier<'_>> {
    let TokenTree::Ident(ident) = &tokens[index] else { return None };
    let is_lifetime = matches!(&tokens[..index], [.., TokenTree::Punct(sign)] if sign.as_char() == '\'');
    (!is_lifetime).then(|| Identifier { before: &tokens[..index], ident, after: &tokens[index + 1..] })
}

/// Calls `visitor` on each identifier of `code`, in order. It leaves out those in `span!(…)` and `stringify!(…)`,
/// where only their spelling counts.
pub(crate) fn visit(code: &str, visitor: &mut impl FnMut(Identifier<'_>)) {
    visit_tokens(code.parse().unwrap_or_default(), visitor);
}

fn visit_tokens(tokens: TokenStream, visitor: &mut impl FnMut(Identifier<'_>)) {
    let tokens = Vec::from_iter(tokens);
    for (index, token) in tokens.iter().enumerate() {
        if let Some(identifier) = identifier_at(&tokens, index) {
            visitor(identifier);
        } else if let TokenTree::Group(group) = token {
            let is_quoted = matches!(&tokens[..index], [.., TokenTree::Ident(name), TokenTree::Punct(sign)]
                if sign.as_char() == '!' && (name == "stringify" || name == "span"));
            if !is_quoted {
                visit_tokens(group.stream(), visitor);
            }
        }
    }
}

pub(crate) fn is_edition_keyword(word: &str) -> bool {
    EDITION_KEYWORDS.contains(&word)
}

/// Makes a raw identifier of each word such as `async` that stands as a name, so that syn and every edition take it
/// for one. `tokens` are those of `code`, and keep their spans.
pub(crate) fn with_raw_keywords(code: &str, tokens: TokenStream) -> TokenStream {
    let has_keyword = EDITION_KEYWORDS.iter().any(|keyword| super::words::mentions(code, keyword));
    if has_keyword { make_keywords_raw(tokens) } else { tokens }
}

fn make_keywords_raw(tokens: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let converted = tokens.iter().enumerate().map(|(index, token)| match (token, identifier_at(&tokens, index)) {
        (TokenTree::Group(group), _) => {
            let mut converted = Group::new(group.delimiter(), make_keywords_raw(group.stream()));
            converted.set_span(group.span());
            converted.into()
        }
        (_, Some(word)) if word.is_edition_keyword_as_name() => Ident::new_raw(&word.name(), token.span()).into(),
        _ => token.clone(),
    });
    converted.collect::<TokenStream>()
}
