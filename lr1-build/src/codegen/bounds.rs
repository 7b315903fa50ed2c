//! Takes generic declarations and `where` predicates apart, so that an item can have just the bounds that it needs.

use std::fmt;

use proc_macro2::{Spacing, TokenTree};

use super::text::{angled, tokens};

/// One bound on one type or lifetime. `T: Copy + Debug` has two.
#[derive(Clone)]
pub(super) struct Bound {
    /// What stands before the colon: `T`, `I::Item` or `for<'a> F`.
    pub(super) subject: String,
    pub(super) requirement: String,
}

impl Bound {
    /// The subject of a declaration or a predicate, and its bounds.
    pub(super) fn split(code: &str) -> (&str, Vec<Self>) {
        let parts = split_outside_brackets(code, ':');
        let requirements = parts.get(1).map(|rest| split_outside_brackets(rest, '+')).unwrap_or_default();
        let bound = |requirement: &str| Self { subject: parts[0].to_owned(), requirement: requirement.to_owned() };
        (parts[0], requirements.into_iter().filter(|requirement| !requirement.is_empty()).map(bound).collect())
    }

    pub(super) fn is_on(&self, name: &str) -> bool {
        let after_binder = self.subject.strip_prefix("for").filter(|rest| rest.trim_start().starts_with('<'));
        after_binder.and_then(|rest| rest.split_once('>')).map_or(&*self.subject, |(_, rest)| rest.trim()) == name
    }

    /// Whether this is `?Sized`, which only the item that declares a parameter may say.
    pub(super) fn is_relaxed(&self) -> bool {
        self.requirement.trim_start_matches(['(', ' ']).starts_with('?')
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        let spelling = |bound: &Self| tokens(&bound.to_string()).to_string();
        self.subject == other.subject && (self.is_relaxed() && other.is_relaxed() || spelling(self) == spelling(other))
    }

    /// The bound without what it says of associated types: `I: Iterator` for `I: Iterator<Item = T>`.
    pub(super) fn without_constraints(&self) -> Self {
        let is_function = !self.requirement.ends_with('>') || self.requirement.contains("->");
        let Some((path, arguments)) =
            self.requirement.split_once('<').filter(|(path, _)| !is_function && path.trim() != "for")
        else {
            return self.clone();
        };
        let is_plain = |argument: &&str| {
            !argument.is_empty() && ['=', ':'].iter().all(|&sign| split_outside_brackets(argument, sign).len() == 1)
        };
        let arguments = split_outside_brackets(&arguments[..arguments.len() - 1], ',').into_iter().filter(is_plain);
        let requirement = path.trim_end().trim_end_matches(':').to_owned() + &angled(arguments);
        Self { subject: self.subject.clone(), requirement }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.subject, self.requirement)
    }
}

/// Splits `code` at each `sign` that is in no brackets, angle brackets included, and is no part of a `::`.
fn split_outside_brackets(code: &str, sign: char) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    let mut rest = code.parse::<proc_macro2::TokenStream>().unwrap_or_default().into_iter().peekable();
    while let Some(token) = rest.next() {
        let TokenTree::Punct(punct) = &token else { continue };
        let joined = match rest.peek() {
            Some(TokenTree::Punct(next)) if punct.spacing() == Spacing::Joint => Some(next.as_char()),
            _ => None,
        };
        match (punct.as_char(), joined) {
            (':', Some(':')) | ('-', Some('>')) => drop(rest.next()),
            ('<', _) => depth += 1,
            ('>', _) => depth = depth.saturating_sub(1),
            (found, _) if found == sign && depth == 0 => {
                let range = punct.span().byte_range();
                parts.push(code[start..range.start].trim());
                start = range.end;
            }
            _ => {}
        }
    }
    parts.push(code[start..].trim());
    parts
}
