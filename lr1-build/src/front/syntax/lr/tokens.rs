//! Reads the directives that declare tokens: `%token`, `%skip` and `%mode`.

use proc_macro2::Delimiter;
use proc_macro2::TokenTree::{Ident, Literal};

use super::attributes::Attributes;
use super::cursor::{Cursor, Read};
use super::{Reader, printable};
use crate::base::diagnostics::Problem;
use crate::base::limits::Limit;
use crate::front::syntax::ast::{Lexeme, Located, Name, Pattern, Spelling, TerminalRef, Token, TokenDefinition};

impl Reader<'_, '_> {
    /// Reads what follows `%token`. `modes` are those of the `%mode` block around it.
    pub(super) fn token(&mut self, cursor: &Cursor<'_>, modes: &[Name], attributes: &Attributes) -> Read {
        loop {
            // One `%token` may list several bare names, as in `%token A B;`, or in a mode several literals.
            let is_list = self.one_token(cursor, modes, attributes)? || !modes.is_empty();
            if !is_list || cursor.is_at_next_item() || !matches!(cursor.peek(), Some(Ident(_) | Literal(_))) {
                return Ok(());
            }
        }
    }

    /// Reads one token, and says whether it is a bare name with no pattern.
    fn one_token(&mut self, cursor: &Cursor<'_>, modes: &[Name], attributes: &Attributes) -> Read<bool> {
        let (name, literal) = cursor.try_terminal()?.ok_or_else(|| cursor.unexpected("a token's name"))?;
        let ty = if cursor.eat("->") { Some(cursor.ty()?) } else { None };
        let definition = if !cursor.is_punct("=>") && cursor.eat("=") {
            match (cursor.binding()?, cursor.try_string()?) {
                (binding, Some((pattern, _))) => {
                    TokenDefinition::Text { lexeme: cursor.lexeme(binding.as_ref(), pattern, modes)?.into(), binding }
                }
                (None, None) if !cursor.is_punct(";") && !cursor.is_punct("/") => {
                    let pattern = printable::check(cursor.rust_by("this pattern", syn::Pat::parse_multi)?.1)?;
                    TokenDefinition::Rust { pattern, guard: cursor.guard()? }
                }
                _ => return Err(cursor.unexpected("a literal such as `\"+\"`, or a regex such as `r\"[0-9]+\"`")),
            }
        } else if let Some(pattern) = literal
            .filter(|literal| literal.ignore_case || !modes.is_empty() || ty.is_some() || cursor.is_lexeme_option())
        {
            TokenDefinition::Text { binding: None, lexeme: cursor.lexeme(None, pattern, modes)?.into() }
        } else {
            TokenDefinition::Bare
        };
        if let TokenDefinition::Text { lexeme, .. } = &definition
            && let Some(at) = lexeme.join
        {
            return Err(
                Problem::error("only a `%skip` can join lines").label(at, "a line break inside a token ends no line")
            );
        }
        let mut action = cursor.action()?.map(|(action, _)| action);
        action.iter_mut().for_each(|action| attributes.apply_to(action));
        let is_bare = matches!(definition, TokenDefinition::Bare);
        if ty.is_some() != action.is_some() || is_bare && ty.is_some() {
            let problem = Problem::error("a token with a value needs a type, a pattern and an action")
                .label(cursor.since(name.at), "");
            return Err(problem.help("write it as in `%token NUM -> i64 = text:r\"[0-9]+\" =>? text.parse();`"));
        }
        self.file.tokens.push(Token { name, ty, definition, action });
        Ok(is_bare)
    }

    /// Reads what follows `%skip`.
    pub(super) fn skip(&mut self, cursor: &Cursor<'_>, modes: &[Name]) -> Read {
        let name = cursor.input.peek2(syn::Token![=]).then(|| cursor.try_name()).flatten().filter(|_| cursor.eat("="));
        let binding = cursor.binding()?;
        let (pattern, _) = cursor.try_string()?.ok_or_else(|| cursor.unexpected("a regex such as `r\"\\s+\"`"))?;
        self.file.skips.push(Lexeme { name, ..cursor.lexeme(binding.as_ref(), pattern, modes)? });
        Ok(())
    }

    /// Reads what follows `%mode`: the names of the modes, and the block.
    pub(super) fn mode(&mut self, cursor: &Cursor<'_>) -> Read {
        let mut modes = Vec::new();
        while modes.is_empty() || cursor.eat(",") {
            let name = cursor.name("a mode's name")?;
            if self.file.modes.iter().all(|known| known.value != name.value) {
                self.file.modes.push(name.clone());
            }
            Limit::MODES.check(self.file.modes.len().max(modes.len()), name.at)?;
            Limit::NAME_BYTES.check(name.value.len(), name.at)?;
            modes.push(name);
        }
        cursor.inside(Delimiter::Brace, "`{`", |body| {
            while !body.is_empty() {
                if let Err(problem) = self.item_of_mode(body, &modes) {
                    self.report(problem);
                    body.skip_item();
                }
            }
            Ok(())
        })?;
        cursor.eat(";");
        Ok(())
    }

    fn item_of_mode(&mut self, cursor: &Cursor<'_>, modes: &[Name]) -> Read {
        let attributes = self.attributes(cursor)?;
        self.read_item(&attributes, |reader| {
            if cursor.eat_directive("token") {
                reader.token(cursor, modes, &attributes)?;
            } else if cursor.eat_directive("skip") {
                attributes.refuse_lints()?;
                reader.skip(cursor, modes)?;
            } else {
                return Err(cursor.unexpected("`%token` or `%skip`"));
            }
            reader.semicolon(cursor)
        })
    }
}

impl Cursor<'_> {
    /// Takes a name or a literal. For a literal it also gives the pattern.
    fn try_terminal(&self) -> Read<Option<(TerminalRef, Option<Pattern>)>> {
        self.skip_docs_in_item();
        if let Some(name) = self.try_name() {
            return Ok(Some((Located { value: Spelling::Name(name.value), at: name.at }, None)));
        }
        match self.try_string()? {
            Some((pattern, at)) if pattern.is_regex => {
                let help = format!("a regex gets its name as in `%token NAME = {};`", self.code(at).value);
                Err(Problem::error("expected a name or a literal, found a regex")
                    .label(at, "a raw string is a regex")
                    .help(help))
            }
            string => Ok(string
                .map(|(pattern, at)| (Located { value: Spelling::Literal(pattern.text.clone()), at }, Some(pattern)))),
        }
    }

    pub(super) fn terminal(&self) -> Read<TerminalRef> {
        Ok(self.try_terminal()?.ok_or_else(|| self.unexpected("a token's name or a literal"))?.0)
    }

    /// Reads one or more names and literals.
    pub(super) fn terminals(&self) -> Read<Vec<TerminalRef>> {
        let mut terminals = vec![self.terminal()?];
        while !self.is_at_next_item()
            && let Some((terminal, _)) = self.try_terminal()?
        {
            terminals.push(terminal);
        }
        Ok(terminals)
    }

    /// Says whether a rule or a `use` line starts here. A list that lacks its `;` must not take that item's first word.
    fn is_at_next_item(&self) -> bool {
        self.skip_docs_in_item();
        let is_body = |rest: syn::buffer::Cursor<'_>| {
            rest.group(Delimiter::Brace).is_some()
                || rest.punct().is_some_and(|(punct, _)| "-:".contains(punct.as_char()))
        };
        self.is_keyword("pub")
            || self.is_use_line()
            || self.input.cursor().ident().is_some_and(|(_, rest)| is_body(rest))
    }

    fn is_use_line(&self) -> bool {
        let after_name = self.input.cursor().ident().and_then(|(_, rest)| rest.ident()?.1.punct());
        after_name.is_some_and(|(punct, _)| punct.as_char() == ':') && self.is_use()
    }
}
