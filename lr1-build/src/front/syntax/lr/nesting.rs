//! Refuses text that nests too deeply. This runs before syn, which recurses and would overflow the stack.

use proc_macro2::{Delimiter, TokenStream, TokenTree, token_stream};

use super::cursor::{Read, Text};
use crate::base::diagnostics::{Location, Problem};

/// How deep brackets may nest, in actions too.
const MAX_BRACKET_DEPTH: usize = 256;
/// How many operators (signs, brackets and keywords) one expression or type may have, counting those of the expressions
/// around it. Each may add a level to syn's tree, as in `- - - x`, `f()()()` or `Vec<Vec<…>>`.
const MAX_OPERATORS: usize = 4096;
/// These keywords add a level to syn's tree even with no sign beside them.
const NESTING_WORDS: [&str; 12] =
    ["if", "match", "return", "break", "continue", "while", "as", "let", "for", "yield", "become", "box"];

/// The counts for the file as a whole, or for one open bracket.
struct Level {
    tokens: token_stream::IntoIter,
    /// The operators of the expressions around the bracket.
    outer: usize,
    /// The operators since the last `;`, `,` or `=>` that ended an expression.
    operators: usize,
    /// How many `<` and `|` may still be open. A comma inside them, as in `A<B, C>` or `|a, b|`, ends no expression.
    angles: usize,
    /// Whether this is inside a bracket or an action, where `{ … }` does not end a rule.
    is_code: bool,
    /// The sign just before, if any.
    last_sign: Option<char>,
}

impl Level {
    fn new(tokens: TokenStream, outer: usize, is_code: bool) -> Self {
        Self { tokens: tokens.into_iter(), outer, operators: 0, angles: 0, is_code, last_sign: None }
    }

    fn count(&mut self, token: &TokenTree, is_file: bool) {
        let last_sign = self.last_sign.take();
        match token {
            TokenTree::Punct(punct) => {
                self.last_sign = Some(punct.as_char());
                match (last_sign, punct.as_char()) {
                    (_, ';') => (self.operators, self.angles, self.is_code) = (0, 0, !is_file),
                    (Some('='), '>') => (self.operators, self.angles, self.is_code) = (0, 0, true),
                    (_, ',') if self.angles == 0 => self.operators = 0,
                    // Doc comments come as `#[…]` and `#![…]`.
                    (Some('#'), '!') => self.last_sign = last_sign,
                    (_, ',' | '#') | (Some('-'), '>') => {}
                    // A level of generic arguments takes twice the stack of any other.
                    (_, '<') => (self.operators, self.angles) = (self.operators + 2, self.angles + 1),
                    (_, '|') => (self.operators, self.angles) = (self.operators + 1, self.angles + 1),
                    (_, '>') => (self.operators, self.angles) = (self.operators + 1, self.angles.saturating_sub(1)),
                    _ => self.operators += 1,
                }
            }
            TokenTree::Ident(word) => {
                self.operators += usize::from(NESTING_WORDS.contains(&word.to_string().as_str()));
            }
            // These braces are the body of a rule, so the next item starts from zero.
            TokenTree::Group(group) if !self.is_code && self.angles == 0 && group.delimiter() == Delimiter::Brace => {
                self.operators = 0;
            }
            TokenTree::Group(_) => self.operators += usize::from(last_sign != Some('#')),
            _ => {}
        }
    }
}

pub(super) fn check(text: Text<'_>, tokens: &TokenStream) -> Read {
    let mut open = vec![Level::new(tokens.clone(), 0, false)];
    loop {
        let depth = open.len();
        let Some(level) = open.last_mut() else { return Ok(()) };
        let Some(token) = level.tokens.next() else {
            open.pop();
            continue;
        };
        level.count(&token, depth == 1);
        let around = level.outer + level.operators;
        if around > MAX_OPERATORS || depth > MAX_BRACKET_DEPTH {
            let at = text.at(token.span());
            let limits =
                format!("the limits are {MAX_BRACKET_DEPTH} brackets, and {MAX_OPERATORS} operators in one expression");
            let problem =
                Problem::error("this nests too deeply").label(Location { end: at.start, ..at }, "").note(limits);
            return Err(problem.help("move code to a function in a `.rs` file, and make a rule of a long group"));
        }
        if let TokenTree::Group(group) = token {
            open.push(Level::new(group.stream(), around, true));
        }
    }
}
