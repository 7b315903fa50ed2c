//! Reads what follows the pattern of a token or a `%skip`: its options and its guard.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::ParseStream;

use super::cursor::{Cursor, Read};
use super::printable;
use crate::base::diagnostics::Problem;
use crate::front::syntax::ast::{Binding, Code, Finisher, Guard, Lexeme, ModeChange, Name, Pattern};

const OPTIONS: [&str; 6] = ["push", "pop", "switch", "finish", "join", "first_on_line"];

impl Cursor<'_> {
    /// Reads `if condition`, if that comes next.
    pub(super) fn guard(&self) -> Read<Option<Code>> {
        if !self.input.peek(syn::Token![if]) {
            return Ok(None);
        }
        self.bump();
        let (_, guard) = self.rust_by("this guard", condition)?;
        printable::check(guard).map(Some)
    }

    pub(super) fn is_lexeme_option(&self) -> bool {
        self.input.peek(syn::Token![if]) || is_option(self.input)
    }

    /// Reads the options and the guard after a pattern, in any order.
    pub(super) fn lexeme(&self, binding: Option<&Binding>, pattern: Pattern, modes: &[Name]) -> Read<Lexeme> {
        let mut lexeme = Lexeme { modes: modes.to_vec(), ..Lexeme::plain(pattern) };
        while self.is_lexeme_option() {
            let start = self.here();
            let is_repeated = if let Some(condition) = self.guard()? {
                let binding = binding.map(|binding| binding.pattern.clone());
                lexeme.guard.replace(Guard { binding, condition }).is_some()
            } else if self.eat_directive("push") {
                lexeme.mode_change.replace(ModeChange::Push(self.name("a mode's name")?)).is_some()
            } else if self.eat_directive("switch") {
                lexeme.mode_change.replace(ModeChange::Switch(self.name("a mode's name")?)).is_some()
            } else if self.eat_directive("finish") {
                lexeme.finish.replace(self.finisher()?).is_some()
            } else if self.eat_directive("join") {
                lexeme.join.replace(self.since(start)).is_some()
            } else if self.eat_directive("first_on_line") {
                lexeme.first_on_line.replace(self.since(start)).is_some()
            } else {
                self.eat_directive("pop") && lexeme.mode_change.replace(ModeChange::Pop).is_some()
            };
            if is_repeated {
                let message =
                    "a pattern has at most one guard, one `%finish`, and one of `%push`, `%pop` and `%switch`";
                return Err(Problem::error(message).label(self.since(start), ""));
            }
        }
        Ok(lexeme)
    }

    /// Reads what follows `%finish`: perhaps a `?`, a path, and perhaps more arguments.
    pub(super) fn finisher(&self) -> Read<Finisher> {
        let may_decline = self.eat("?");
        let path = printable::check(self.rust::<syn::ExprPath>("this path of a function")?.1)?;
        let mut arguments = Vec::new();
        if self.is_group(Delimiter::Parenthesis) {
            self.inside(Delimiter::Parenthesis, "`(`", |list| {
                while !list.is_empty() {
                    arguments.push(printable::check(list.rust::<syn::Expr>("this argument")?.1)?);
                    if !list.is_empty() {
                        list.expect(",")?;
                    }
                }
                Ok(())
            })?;
        }
        Ok(Finisher { path, arguments, may_decline })
    }
}

fn is_option(input: ParseStream<'_>) -> bool {
    let name = input.cursor().punct().filter(|(punct, _)| punct.as_char() == '%').and_then(|(_, rest)| rest.ident());
    name.is_some_and(|(name, _)| OPTIONS.iter().any(|option| name == option))
}

/// Parses an expression, but stops at an option such as `%pop`, which Rust would take for a remainder.
fn condition(input: ParseStream<'_>) -> syn::Result<syn::Expr> {
    let (ahead, mut count) = (input.fork(), 0);
    while !(ahead.is_empty() || ahead.peek(syn::Token![;]) || ahead.peek(syn::Token![=>]) || is_option(&ahead)) {
        ahead.parse::<TokenTree>()?;
        count += 1;
    }
    if count == 0 || !is_option(&ahead) {
        return input.parse();
    }
    syn::parse2((0..count).map(|_| input.parse::<TokenTree>()).collect::<syn::Result<TokenStream>>()?)
}
