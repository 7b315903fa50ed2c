//! Decides whether one Rust pattern matches all that another does.
//!
//! Types are not known here, so paths and constants are compared by their spelling, and the answer errs towards no.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A pattern whose `|`s multiply out to more shapes than this is compared by its text.
const MAX_SHAPES: usize = 256;

/// A pattern with no `|` in it.
#[derive(Clone)]
pub(super) enum Shape {
    /// `_`, or a binding.
    Any,
    /// A character or an integer, or an inclusive range of them.
    Range(i128, i128),
    /// A tuple or a slice, or a variant of that form. `rest` is the position of a `..` among the fields.
    Tuple { path: String, fields: Vec<Shape>, rest: Option<usize> },
    /// A struct, or a variant with named fields.
    Struct { path: String, names: Vec<String>, fields: Vec<Shape> },
    /// Anything else, such as a path or a string, by its text.
    Other(String),
}

impl Shape {
    pub(super) fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Any, _) => true,
            (Self::Range(low, high), Self::Range(from, to)) => low <= from && to <= high,
            (Self::Other(one), Self::Other(two)) => one == two,
            // `Token::Name { .. }` is a pattern for any form of variant.
            (Self::Struct { path, fields, .. }, Self::Other(same) | Self::Tuple { path: same, .. }) => {
                path == same && fields.is_empty()
            }
            (Self::Struct { path, names, fields }, Self::Struct { path: same, names: given, fields: others }) => {
                let field = |name| given.iter().position(|given| given == name).map_or(&Self::Any, |at| &others[at]);
                path == same && names.iter().zip(fields).all(|(name, shape)| shape.covers(field(name)))
            }
            (Self::Tuple { path, fields, rest }, Self::Tuple { path: same, fields: others, rest: other_rest }) => {
                // Two tuples of one type have the same length, but two slices need not.
                let is_slice = path == "[]";
                let len = match (rest, other_rest) {
                    (_, None) => others.len(),
                    (None, Some(_)) if is_slice => return false,
                    (None, Some(_)) => fields.len(),
                    (Some(_), Some(_)) if is_slice && others.len() < fields.len() => return false,
                    (Some(_), Some(_)) => fields.len() + others.len(),
                };
                let fits =
                    |fields: &[Self], rest: &Option<usize>| fields.len() == len || fields.len() < len && rest.is_some();
                path == same
                    && fits(fields, rest)
                    && fits(others, other_rest)
                    && padded(fields, *rest, len)
                        .zip(padded(others, *other_rest, len))
                        .all(|(one, two)| one.covers(two))
            }
            (Self::Tuple { path, fields, .. }, Self::Any) => {
                path.is_empty() && fields.iter().all(|field| field.covers(other))
            }
            _ => false,
        }
    }
}

/// Lists `len` fields, with `_` for those that the `..` stands for.
fn padded(fields: &[Shape], rest: Option<usize>, len: usize) -> impl Iterator<Item = &Shape> {
    let (before, after) = fields.split_at(rest.unwrap_or(0));
    before.iter().chain(std::iter::repeat_n(&Shape::Any, len - fields.len())).chain(after)
}

/// Gives shapes that together match what `pattern` does. There is at least one.
pub(super) fn shapes(pattern: &str) -> Vec<Shape> {
    alternatives(&Vec::from_iter(pattern.parse::<TokenStream>().unwrap_or_default()))
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn text(tokens: &[TokenTree]) -> String {
    tokens.iter().map(ToString::to_string).collect()
}

fn split(tokens: &[TokenTree], sign: char) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(move |token| is_sign(token, sign)).filter(|part| !part.is_empty())
}

fn alternatives(tokens: &[TokenTree]) -> Vec<Shape> {
    let shapes = split(tokens, '|').map(alternative).collect::<Option<Vec<_>>>().unwrap_or_default().concat();
    if (1..=MAX_SHAPES).contains(&shapes.len()) { shapes } else { vec![Shape::Other(text(tokens))] }
}

/// Gives `None` if there are too many shapes.
fn alternative(tokens: &[TokenTree]) -> Option<Vec<Shape>> {
    // Bindings and references do not change what is matched.
    let mut tokens = tokens.rsplit(|token| is_sign(token, '@')).next()?;
    while let [first, rest @ ..] = tokens
        && (is_sign(first, '&') || matches!(first, TokenTree::Ident(word) if word == "ref" || word == "mut"))
    {
        tokens = rest;
    }
    let shape = match tokens {
        // By Rust's conventions, a name that starts with a capital is a variant or a constant.
        [TokenTree::Ident(name)] if name != "true" && name != "false" => {
            if name.to_string().starts_with(char::is_uppercase) { Shape::Other(text(tokens)) } else { Shape::Any }
        }
        [path @ .., TokenTree::Group(group)] if path.last().is_none_or(|last| !is_sign(last, '!')) => {
            let inside = Vec::from_iter(group.stream());
            return match group.delimiter() {
                Delimiter::Brace => structs(&text(path), &inside),
                Delimiter::Bracket => tuples("[]", &inside),
                _ if path.is_empty() && !inside.iter().any(|token| is_sign(token, ',')) && text(&inside) != ".." => {
                    Some(alternatives(&inside))
                }
                _ => tuples(&text(path), &inside),
            };
        }
        _ => range(tokens).unwrap_or_else(|| match literal(tokens) {
            Some(syn::Lit::Str(string)) => Shape::Other(format!("{:?}", string.value())),
            _ => Shape::Other(text(tokens)),
        }),
    };
    Some(vec![shape])
}

fn tuples(path: &str, inside: &[TokenTree]) -> Option<Vec<Shape>> {
    let is_rest =
        |field: &&[TokenTree]| field.rsplit(|token| is_sign(token, '@')).next().is_some_and(|end| text(end) == "..");
    let rest = split(inside, ',').position(|field| is_rest(&field));
    let rows = combinations(split(inside, ',').filter(|field| !is_rest(field)))?;
    Some(rows.into_iter().map(|fields| Shape::Tuple { path: path.to_owned(), fields, rest }).collect())
}

fn structs(path: &str, inside: &[TokenTree]) -> Option<Vec<Shape>> {
    // A field with no `:` is a binding or the `..`, and matches anything.
    let (names, patterns): (Vec<_>, Vec<_>) = split(inside, ',')
        .filter_map(|field| match field {
            [name, colon, pattern @ ..] if is_sign(colon, ':') => Some((name.to_string(), pattern)),
            _ => None,
        })
        .unzip();
    let shape = |fields| Shape::Struct { path: path.to_owned(), names: names.clone(), fields };
    Some(combinations(patterns.into_iter())?.into_iter().map(shape).collect())
}

/// Gives every way to choose one shape for each field, or `None` if there are too many.
fn combinations<'a>(fields: impl Iterator<Item = &'a [TokenTree]>) -> Option<Vec<Vec<Shape>>> {
    let mut rows = vec![Vec::new()];
    for shapes in fields.map(alternatives) {
        if rows.len() * shapes.len() > MAX_SHAPES {
            return None;
        }
        let copies = rows.into_iter().flat_map(|row| std::iter::repeat_n(row, shapes.len()));
        rows = copies.collect();
        for (row, shape) in rows.iter_mut().zip(shapes.iter().cycle()) {
            row.push(shape.clone());
        }
    }
    Some(rows)
}

fn literal(tokens: &[TokenTree]) -> Option<syn::Lit> {
    if let [TokenTree::Literal(literal)] = tokens { Some(syn::Lit::new(literal.clone())) } else { None }
}

fn number(tokens: &[TokenTree]) -> Option<i128> {
    match tokens {
        [minus, digits @ ..] if is_sign(minus, '-') => number(digits).map(|value| -value),
        _ => match literal(tokens)? {
            syn::Lit::Int(integer) => integer.base10_parse().ok(),
            syn::Lit::Char(character) => Some(u32::from(character.value()).into()),
            syn::Lit::Byte(byte) => Some(byte.value().into()),
            _ => None,
        },
    }
}

fn range(tokens: &[TokenTree]) -> Option<Shape> {
    let Some(dots) = tokens.iter().position(|token| is_sign(token, '.')) else {
        return number(tokens).map(|value| Shape::Range(value, value));
    };
    let low = if dots == 0 { i128::MIN } else { number(&tokens[..dots])? };
    let high = match tokens.get(dots + 2..)? {
        [] => i128::MAX,
        [equals, end @ ..] if is_sign(equals, '=') => number(end)?,
        end => number(end)? - 1,
    };
    Some(Shape::Range(low, high))
}

#[cfg(test)]
mod tests {
    use super::shapes;

    fn covers(earlier: &str, later: &str) -> bool {
        shapes(later).iter().all(|later| shapes(earlier).iter().any(|earlier| earlier.covers(later)))
    }

    #[test]
    fn a_wider_pattern_covers_a_narrower_one_and_not_the_reverse() {
        for (wide, narrow) in [
            ("T::Id(_)", r#"T::Id("or")"#),
            ("T::Id(ref name)", r#"T::Id("or")"#),
            ("T::Pair(..)", "T::Pair(1, _)"),
            ("T::Three(.., 1)", "T::Three(0, _, 1)"),
            ("T::Id { .. }", "T::Id(1)"),
            ("T::Op { level, .. }", "T::Op { level: 1, sign: '+' }"),
            ("T::A | T::B", "T::B"),
            (r#"T::Id("a") | T::Id(r"b") | T::C"#, r#"T::Id("a" | "b")"#),
            ("c @ 'a'..='z'", "'a'..'z'"),
            ("..0", "-0x10"),
            ("Some(b'0'..)", "Some(48)"),
            ("other", "None"),
            ("T::Flag(_)", "T::Flag(true)"),
            ("[1, ..]", "[1, .., 2]"),
            ("[1, rest @ ..]", "[1]"),
        ] {
            assert!(covers(wide, narrow) && !covers(narrow, wide) && covers(narrow, narrow), "{wide} and {narrow}");
        }
    }

    #[test]
    fn patterns_that_only_overlap_do_not_cover_each_other() {
        for (one, two) in [
            ("T::Id(_)", "T::Number(_)"),
            ("T::Id(OR)", "T::Id(AND)"),
            ("(1, ..)", "(.., 1)"),
            ("[_]", "[_, _]"),
            ("0..=5", "5..=9"),
            ("T![_]", "T![x]"),
            ("1.0", "1.5"),
        ] {
            assert!(!covers(one, two) && !covers(two, one), "{one} and {two}");
        }
    }
}
