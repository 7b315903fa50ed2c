//! Guesses what the words mean that an error has kept out of the syntax tree, so that a half-typed alternative is
//! highlighted and renamed too.

use std::ops::Range;

use super::{Key, Kind, Occurrence, Outline, Role, Space, around};
use crate::cli::scanner::LINE_BREAKS;

/// The directives that name no part of the grammar.
const WITHOUT_NAMES: [&str; 8] = ["error", "input", "lexer", "location", "method", "optimize", "param", "tree"];

/// Tokens that are passed over as Rust. They end at one of the signs `ends`, or with the bracket around them.
struct Rust {
    depth: usize,
    ends: &'static str,
}

/// What the tree lacks of one item.
#[derive(Default)]
pub(super) struct Guess {
    pub(super) names: Vec<Occurrence>,
    /// The tokens that were passed over as Rust.
    pub(super) code: Vec<Range<usize>>,
}

impl Outline {
    pub(super) fn guess(&self, text: &str, item: Range<usize>) -> Guess {
        let (mut found, mut depth, mut rust) = (Guess::default(), 0_usize, None::<Rust>);
        let known = self.names_in(item.clone());
        let mut is_named = !known.is_empty();
        for index in self.count_before(item.start)..self.count_before(item.end) {
            let token = &self.tokens[index];
            let (word, rest) = (&text[token.range.clone()], &text[token.range.start..]);
            if let Kind::Sign(sign) = token.kind {
                rust.take_if(|rust| rust.depth == depth && (rust.ends.contains(sign) || ")]}".contains(sign)));
                let starts = [("=>", ",;"), ("->", "{=;"), ("#[", ""), ("%finish", ";")];
                let start = starts.iter().find(|(start, _)| rust.is_none() && rest.starts_with(start));
                rust = rust.or(start.map(|&(_, ends)| Rust { depth: depth + usize::from(sign == '#'), ends }));
                depth = (depth + usize::from("([{".contains(sign))).saturating_sub(usize::from(")]}".contains(sign)));
                // An action that is a block needs no comma.
                rust.take_if(|rust| rust.depth == depth && sign == '}' && rest[1..].starts_with(LINE_BREAKS));
            }
            let is_known = around(known, token.range.start, |name| name.range.clone()).is_some()
                || around(&self.bindings, token.range.start, Range::clone).is_some()
                || self.is_code(token.range.start);
            if rust.is_some() && !is_known {
                found.code.push(token.range.clone());
            }
            if token.kind != Kind::Word || rust.is_some() || is_known {
                continue;
            }
            let kind = |index: Option<usize>| Some(self.tokens.get(index?)?.kind);
            let (before, after) = (kind(index.checked_sub(1)), kind(Some(index + 1)));
            if word == "use" && !is_named || before == Some(Kind::Sign('%')) && WITHOUT_NAMES.contains(&word) {
                break;
            } else if word == "if" {
                rust = Some(Rust { depth, ends: ",;" });
                continue;
            } else if matches!(word, "pub" | "mut")
                || matches!(before, Some(Kind::Sign('%' | '@' | '.')))
                || after == Some(Kind::Sign(':'))
            {
                continue;
            }
            let name = word.trim_start_matches("r#").to_owned();
            let parameter = known.iter().find(|it| it.role == Role::Parameter && it.key.name == name);
            let directive = index.checked_sub(2).and_then(|sign| self.directive(text, sign)).map(|(name, _)| name);
            let (space, role) = match directive {
                Some("token") => (Space::Symbol, Role::Token),
                Some("fragment") => (Space::Fragment, Role::Fragment),
                Some("mode") => (Space::Mode, Role::Mode),
                Some("push" | "switch" | "inclusive") => (Space::Mode, Role::Use),
                Some("as" | "enum") => (Space::Node, Role::Node),
                None | Some("inline") if !is_named && matches!(after, Some(Kind::Sign('{' | '-' | '<'))) => {
                    (Space::Symbol, Role::Rule)
                }
                _ => (parameter.map_or(Space::Symbol, |parameter| parameter.key.space), Role::Use),
            };
            is_named = true;
            found.names.push(Occurrence { range: token.range.clone(), key: Key { space, name }, role });
        }
        found
    }
}
