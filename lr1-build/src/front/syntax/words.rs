//! Searches the user's Rust for names, without parsing it.

/// Lists the identifiers and lifetimes of `code`. Those in strings count too, as `format!("{name}")` uses a name.
pub(crate) fn words(code: &str) -> impl Iterator<Item = &str> {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let mut rest = code;
    std::iter::from_fn(move || {
        let start = rest.find(is_part)?;
        let end = rest[start..].find(|c| !is_part(c)).map_or(rest.len(), |len| start + len);
        let is_lifetime = rest[..start].ends_with('\'') && !rest[end..].starts_with('\'');
        let word = &rest[start - usize::from(is_lifetime)..end];
        rest = &rest[end..];
        Some(word)
    })
}

pub(crate) fn mentions(code: &str, name: &str) -> bool {
    let name = name.trim_start_matches("r#");
    code.contains(name) && words(code).any(|word| word == name)
}

/// Lists the named lifetimes of `code` that no `for<…>` in it binds.
pub(crate) fn free_lifetimes(code: &str) -> impl Iterator<Item = &str> {
    let after = |word: &str| &code[word.as_ptr().addr() - code.as_ptr().addr() + word.len()..];
    let binders =
        words(code).filter(|&word| word == "for").filter_map(|word| after(word).trim_start().strip_prefix('<'));
    let bound: Vec<_> = binders.flat_map(|rest| words(rest.split('>').next().unwrap_or(rest))).collect();
    words(code).filter(move |word| word.starts_with('\'') && !["'static", "'_"].contains(word) && !bound.contains(word))
}
