//! Reads the Rust in a grammar: types, actions and bindings. syn only checks it and finds where it ends; the syntax
//! tree keeps the text as it was written.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};

use super::cursor::{Cursor, Read};
use crate::base::diagnostics::{Location, Problem};
use crate::front::syntax::ast::{Action, Binding, Code, Located};

impl Cursor<'_> {
    pub(super) fn rust<T: Parse>(&self, what: &str) -> Read<(T, Code)> {
        self.rust_by(what, T::parse)
    }

    /// Reads a piece of Rust with `parse`. `what` names the piece in an error, as in "this type".
    pub(super) fn rust_by<T>(&self, what: &str, parse: fn(ParseStream<'_>) -> syn::Result<T>) -> Read<(T, Code)> {
        let start = self.here();
        let value = parse(self.input).map_err(|error| {
            let at = Some(self.text.at(error.span())).filter(|at| at.start >= start.start).unwrap_or(self.here());
            let cause = error.to_string();
            // For a type, syn lists every token that can start one.
            let cause = if cause.len() > 80 {
                format!("expected {what}")
            } else {
                cause.replace("unexpected end of input, ", "")
            };
            Problem::error(format!("{what} is not valid Rust")).label(at, cause)
        })?;
        self.last.set(Some(self.input.cursor().prev_span()));
        let at = self.since(start);
        Ok((value, self.code(at)))
    }

    pub(super) fn code(&self, at: Location) -> Code {
        Located { value: self.text.source[at.range()].to_owned(), at }
    }

    pub(super) fn ty(&self) -> Read<Code> {
        self.rust::<syn::Type>("this type").map(|(_, code)| code)
    }

    /// Reads `=> code` or `=>? code` if one comes next. The flag says whether a comma must follow: as in a match arm, a
    /// block needs none.
    pub(super) fn action(&self) -> Read<Option<(Action, bool)>> {
        if !self.eat("=>") {
            return Ok(None);
        }
        let is_fallible = self.eat("?");
        let mut tokens = self.input.cursor();
        let (expr, code) = self.rust_by("this action", syn::Expr::parse_with_earlier_boundary_rule)?;
        let mut action = Action { code, is_fallible, uses_span: false, span_names: Vec::new(), lints: Vec::new() };
        if action.code.value.contains("span") {
            let mut stream = Vec::new();
            while let Some((token, rest)) = tokens.token_tree().filter(|_| tokens < self.input.cursor()) {
                stream.push(token);
                tokens = rest;
            }
            self.find_spans(TokenStream::from_iter(stream), &mut action);
        }
        use syn::Expr::{Block, Const, ForLoop, If, Loop, Match, TryBlock, Unsafe, While};
        let is_block = matches!(
            expr,
            Block(_) | Const(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | TryBlock(_) | Unsafe(_) | While(_)
        );
        Ok(Some((action, !is_block)))
    }

    /// Notes each `span!()` and `span!(x)` in `action`. One with a path or with other arguments, such as
    /// `tracing::span!(…)`, is the user's own macro.
    fn find_spans(&self, tokens: TokenStream, action: &mut Action) {
        let tokens = Vec::from_iter(tokens);
        let is_sign = |token: &TokenTree, sign| matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign);
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            let is_span = match &tokens[..index] {
                [.., one, two, _, _] if is_sign(one, ':') && is_sign(two, ':') => false,
                [.., TokenTree::Ident(name), bang] => name == "span" && is_sign(bang, '!'),
                _ => false,
            };
            match &group.stream().into_iter().take(2).collect::<Vec<_>>()[..] {
                [] if is_span => action.uses_span = true,
                [TokenTree::Ident(name)] if is_span => action.span_names.push(self.code(self.text.at(name.span()))),
                _ => self.find_spans(group.stream(), action),
            }
        }
    }

    /// Reads `x:`, `mut x:` or `(x, mut y):`, if one comes next.
    pub(super) fn binding(&self) -> Read<Option<Binding>> {
        let binding = self.binding_of_any_name()?;
        binding.iter().try_for_each(refuse_keyword).map(|()| binding)
    }

    /// The same, where the names may be keywords of Rust.
    pub(super) fn binding_of_any_name(&self) -> Read<Option<Binding>> {
        let is_mut = self.is_keyword("mut");
        let mut ahead = self.input.cursor();
        for _ in 0..1 + usize::from(is_mut) {
            let after =
                ahead.ident().map(|(_, rest)| rest).or(ahead.group(Delimiter::Parenthesis).map(|(_, _, rest)| rest));
            let Some(after) = after else { return Ok(None) };
            ahead = after;
        }
        let is_colon =
            |cursor: syn::buffer::Cursor<'_>| cursor.punct().is_some_and(|(punct, _)| punct.as_char() == ':');
        if !is_colon(ahead) || ahead.punct().is_some_and(|(_, rest)| is_colon(rest)) {
            return Ok(None);
        }
        let (start, mut names, mut keyword) = (self.here(), Vec::new(), None);
        self.bound_names(&mut names, &mut keyword)?;
        let pattern = self.code(self.since(start));
        self.bump();
        Ok(Some(Binding { pattern, names, keyword }))
    }

    fn bound_names(&self, names: &mut Vec<Located<String>>, keyword: &mut Option<Located<String>>) -> Read {
        if self.is_group(Delimiter::Parenthesis) {
            return self.inside(Delimiter::Parenthesis, "`(`", |fields| {
                while !fields.is_empty() {
                    fields.bound_names(names, keyword)?;
                    if !fields.is_empty() {
                        fields.expect(",")?;
                    }
                }
                Ok(())
            });
        }
        if self.is_keyword("mut") {
            self.bump();
        }
        let is_identifier = self.input.peek(syn::Ident);
        let name = self.name("a name to bind")?;
        if name.value == "_" {
            return Ok(());
        }
        if !is_identifier {
            keyword.get_or_insert_with(|| name.clone());
        }
        names.push(name);
        Ok(())
    }
}

/// Fails if Rust code could not use a name of `binding`.
pub(super) fn refuse_keyword(binding: &Binding) -> Read {
    let Some(name) = &binding.keyword else { return Ok(()) };
    let problem = Problem::error(format!("`{}` is a keyword of Rust, and cannot be bound", name.value));
    Err(problem.label(name.at, "").help(format!("choose another name, such as `{}_`", name.value)))
}
