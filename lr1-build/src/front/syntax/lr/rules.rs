//! Reads a rule, with its alternatives and their symbols.

use proc_macro2::Delimiter;

use super::attributes::Attributes;
use super::cursor::{Cursor, Read};
use super::rust::refuse_keyword;
use super::{MAX_ERRORS, Reader};
use crate::base::diagnostics::{Edit, Fix, Location, Problem};
use crate::front::syntax::END_OF_INPUT_HELP;
use crate::front::syntax::ast::{Alternative, Element, Located, Rule, Symbol};
use crate::grammar::LALRPOP_ERROR;

/// How deep groups, arguments and repetitions may nest in one symbol.
const MAX_SYMBOL_DEPTH: usize = 64;
const RULE_FORM: &str = "a rule is written `Name -> Type { A B => action, C }`";

impl Reader<'_, '_> {
    pub(super) fn rule(&mut self, cursor: &Cursor<'_>, attributes: &Attributes) -> Read {
        let mut is_inline = cursor.eat_directive("inline");
        let is_pub = cursor.is_keyword("pub");
        if is_pub {
            cursor.bump();
            is_inline |= cursor.eat_directive("inline");
        }
        let name = cursor.name("a rule, a directive or a `use` line")?;
        let mut parameters = Vec::new();
        if cursor.eat("<") {
            parameters = cursor.up_to_angle(|| cursor.name("a parameter's name"))?;
        }
        let ty = if cursor.eat("->") { Some(cursor.ty().map_err(|problem| problem.note(RULE_FORM))?) } else { None };
        if !cursor.is_group(Delimiter::Brace) {
            let help = match name.value.as_str() {
                "fn" | "struct" | "enum" | "const" | "static" | "impl" | "mod" | "type" | "let" => {
                    "a grammar holds no Rust items: put this in a `.rs` file, and bring it in with `use`"
                }
                "pub" => "an entry point is marked with a plain `pub`; the `mod` around the parser limits who sees it",
                "grammar" | "match" | "extern" => "`lr1 import FILE.lalrpop` translates a LALRPOP grammar",
                _ => RULE_FORM,
            };
            return Err(cursor.unexpected("`{`").help(help));
        }
        let (mut alternatives, mut disabled_by) = (Vec::new(), None);
        let read = |body: &Cursor<'_>| self.alternatives(body, &mut alternatives, &mut disabled_by);
        if let Err(problem) = cursor.inside(Delimiter::Brace, "`{`", read) {
            self.report(problem);
        }
        // A `;` after a rule is harmless, and a habit from Yacc and LALRPOP.
        cursor.eat(";");
        for action in alternatives.iter_mut().filter_map(|alternative| alternative.action.as_mut()) {
            attributes.apply_to_one_of_many(action);
        }
        let docs = attributes.docs.clone();
        match disabled_by.filter(|_| alternatives.is_empty()) {
            // A rule whose alternatives are all disabled is disabled itself.
            Some(condition) => self.file.disabled.add_rule(&name, condition),
            None => self.file.rules.push(Rule { name, docs, is_pub, is_inline, parameters, ty, alternatives }),
        }
        Ok(())
    }

    /// Reads the body of a rule into `alternatives`, and gives its first error. An alternative with an error is left
    /// out, and reading goes on after the next comma. `disabled_by` gets the last `#[cfg(…)]` that is false.
    fn alternatives(
        &mut self,
        cursor: &Cursor<'_>,
        alternatives: &mut Vec<Alternative>,
        disabled_by: &mut Option<Location>,
    ) -> Read {
        let mut errors = Vec::new();
        while !cursor.is_empty() && errors.len() < MAX_ERRORS {
            let read = self.attributes(cursor).and_then(|attributes| {
                Ok((attributes, (!cursor.is_empty()).then(|| cursor.alternative()).transpose()?))
            });
            match read {
                Ok((_, None)) => {}
                Ok((attributes, Some(alternative))) if attributes.disabled_by.is_some() => {
                    self.file.disabled.add_alternative(&alternative);
                    *disabled_by = attributes.disabled_by;
                }
                Ok((attributes, Some(mut alternative))) => {
                    alternative.action.iter_mut().for_each(|action| attributes.apply_to(action));
                    alternatives.push(Alternative { docs: attributes.docs, ..alternative });
                }
                Err(problem) => {
                    errors.push(problem);
                    while !cursor.eat(",") && cursor.bump().is_some() {}
                }
            }
        }
        errors.into_iter().next().map_or(Ok(()), Err)
    }
}

fn prefer_after_action(at: Location) -> Problem {
    let problem = Problem::error("`%prefer` must come before the action").label(at, "");
    problem.help("write it as in `d:Decl %prefer 1 => d`")
}

impl Cursor<'_> {
    /// Reads items that are separated by commas, and the `>` after them.
    fn up_to_angle<T>(&self, mut item: impl FnMut() -> Read<T>) -> Read<Vec<T>> {
        let mut items = vec![item()?];
        while self.eat(",") && !self.is_punct(">") {
            items.push(item()?);
        }
        if self.eat(">") { Ok(items) } else { Err(self.unexpected("`,` or `>`")) }
    }

    /// Reads an alternative and its comma.
    fn alternative(&self) -> Read<Alternative> {
        let start = self.here();
        let (mut elements, mut precedence, mut yields_to, mut is_empty) = (Vec::new(), None, Vec::new(), false);
        let (mut at, mut preference) = (start, None);
        let mut node = None;
        loop {
            self.skip_docs_in_item();
            if self.eat_directive("prec") {
                if precedence.replace(self.terminal()?).is_some() {
                    return Err(Problem::error("an alternative has only one `%prec`").label(self.since(start), ""));
                }
            } else if self.eat_directive("shift") {
                yields_to.extend(self.terminals()?);
            } else if self.eat_directive("prefer") {
                if preference.replace(self.preference()?).is_some() {
                    return Err(Problem::error("an alternative has only one `%prefer`").label(self.since(start), ""));
                }
            } else if self.eat_directive("as") {
                if node.replace(self.name("the name of the alternative's node")?).is_some() {
                    return Err(Problem::error("an alternative has only one `%as`").label(self.since(start), ""));
                }
            } else if self.eat_directive("empty") {
                (is_empty, at) = (true, self.since(start));
            } else if let Some(element) = self.element(0)? {
                at = start.to(element.symbol.at);
                elements.push(element);
            } else {
                break;
            }
        }
        if is_empty && !elements.is_empty() {
            return Err(Problem::error("an alternative has both `%empty` and symbols")
                .label(at, "")
                .help("remove it, or put a comma between them"));
        }
        if !is_empty && elements.is_empty() {
            return Err(self.unexpected_in_alternative("a symbol", "write `%empty` for an alternative with no symbols"));
        }
        let (action, needs_comma) =
            self.action()?.map_or((None, true), |(action, needs_comma)| (Some(action), needs_comma));
        self.skip_docs_in_item();
        if !self.eat(",") && needs_comma && !self.is_empty() {
            // A `%prec` after the action has become part of it, as Rust reads `x %prec` as a remainder.
            let ends_with_directive = |code: &str| code.ends_with("%prec") || code.ends_with("%shift");
            if action.as_ref().is_some_and(|action| action.code.value.ends_with("%prefer")) {
                return Err(prefer_after_action(self.here()));
            } else if action.as_ref().is_some_and(|action| ends_with_directive(&action.code.value)) {
                let problem = Problem::error("`%prec` and `%shift` must come before the action").label(self.here(), "");
                return Err(problem.help("write it as in `\"-\" e:Expr %prec NEG => -e`"));
            }
            let problem = self.unexpected_in_alternative(
                if action.is_some() { "`,` after the action" } else { "a symbol, `=>` or `,`" },
                if action.is_some() {
                    "end the action with `,`; statements go in a block, `{ … }`"
                } else {
                    RULE_FORM
                },
            );
            return Err(self.with_separator(problem, action.as_ref().map(|action| action.code.at)));
        }
        // Rust reads `x %prefer -1` as arithmetic.
        if let Some(code) = action.as_ref().map(|action| &action.code)
            && code.value.rsplit_once("%prefer").is_some_and(|(_, rest)| rest.trim().parse::<i64>().is_ok())
        {
            return Err(prefer_after_action(code.at));
        }
        if action.is_some() {
            elements.iter().filter_map(|element| element.binding.as_ref()).try_for_each(refuse_keyword)?;
        }
        Ok(Alternative { elements, precedence, yields_to, preference, node, docs: Vec::new(), action, at })
    }

    /// Adds the fix for an alternative that ends in the wrong sign, or whose `action` ends its line with no comma.
    fn with_separator(&self, problem: Problem, action: Option<Location>) -> Problem {
        let ends_line = |at: &Location| self.text.source[at.end as usize..self.here().start as usize].contains('\n');
        if self.is_punct("|") || self.is_punct(";") && action.is_none() {
            problem.fix(Fix::replace(Location { start: self.space_before(self.here()), ..self.here() }, ","))
        } else if self.is_punct("->") && action.is_none() {
            problem.replacement("=>")
        } else if let Some(action) = action.filter(ends_line) {
            problem.fix(Fix::new("Add the missing `,`", [Edit::after(action, ",")]))
        } else {
            problem
        }
    }

    /// Reads the number of a `%prefer`.
    fn preference(&self) -> Read<Located<i32>> {
        let (start, sign) = (self.here(), if self.eat("-") { -1 } else { 1 });
        let number = self.number().map_err(|problem| problem.help("write it as in `%prefer 1` or `%prefer -1`"))?;
        let too_large = |_| Problem::error("this number is too large").label(number.at, "");
        Ok(Located { value: i32::try_from(sign * number.value as i64).map_err(too_large)?, at: start.to(number.at) })
    }

    /// Makes the error for the next token. Its advice fits the notation that the token seems to come from, and is
    /// `otherwise` if there is none.
    fn unexpected_in_alternative(&self, expected: &str, otherwise: &str) -> Problem {
        let problem = self.unexpected(expected);
        if !problem.helps.is_empty() {
            return problem;
        }
        problem.help(if self.is_punct("|") || self.is_punct(";") {
            "alternatives are separated by commas, as in `Name { A B, C }`; `|` is for groups, as in `(A | B)`"
        } else if self.is_group(Delimiter::Brace) {
            "an action comes after `=>`, as in `a:A => { … }`"
        } else if self.is_group(Delimiter::Bracket) {
            "an optional part is written `(A B)?`, and a bracket in the input `\"[\"`"
        } else if self.is_punct("#") {
            "an attribute goes before a whole alternative, after the comma of the one before"
        } else if self.is_punct("<") {
            "a binding is written `name:Symbol`"
        } else if self.is_punct("->") {
            "an action comes after `=>`"
        } else if self.is_punct("=") && !self.is_punct("=>") {
            "a binding is written `name:Symbol`, and an action comes after `=>`"
        } else if self.is_punct("%") {
            "an alternative may have `%empty`, `%prec`, `%shift`, `%prefer`, `%as` and `%same_line`, before its action"
        } else {
            otherwise
        })
    }

    fn element(&self, depth: usize) -> Read<Option<Element>> {
        self.skip_docs_in_item();
        if self.is_punct("%") {
            let start = self.here();
            let symbol =
                self.eat_directive("same_line").then(|| Located { value: Symbol::SameLine, at: self.since(start) });
            return Ok(symbol.map(|symbol| Element { binding: None, symbol }));
        } else if self.is_punct("$") {
            return Err(self.unexpected("a symbol").help(END_OF_INPUT_HELP));
        }
        let binding = self.binding_of_any_name()?;
        match self.symbol(depth)? {
            None if binding.is_some() => Err(self.unexpected("the symbol to bind")),
            symbol => Ok(symbol.map(|symbol| Element { binding, symbol })),
        }
    }

    pub(super) fn symbol(&self, mut depth: usize) -> Read<Option<Located<Symbol>>> {
        // Working out a location takes time, so it is done only on demand: a plain name has its own already.
        let first = self.input.span();
        let start = || self.text.at(first);
        let too_deep = || {
            Problem::error(format!("this symbol nests more than {MAX_SYMBOL_DEPTH} deep"))
                .label(start(), "")
                .help("make a rule of a part of it")
        };
        if depth > MAX_SYMBOL_DEPTH {
            return Err(too_deep());
        }
        let mut symbol = if let Some(name) = self.try_name() {
            if self.eat("<") {
                let argument = || self.symbol(depth + 1)?.ok_or_else(|| self.unexpected("a symbol"));
                let arguments = self.up_to_angle(argument).map_err(|problem| {
                    problem.note("`Name<A, B>` uses a rule with parameters; a binding is written `name:Symbol`")
                })?;
                Located { value: Symbol::Apply(name, arguments), at: self.since(start()) }
            } else {
                Located { value: Symbol::Name(name.value), at: name.at }
            }
        } else if let Some((pattern, at)) = self.try_string()? {
            if pattern.is_regex {
                let help =
                    format!("declare it, as in `%token NAME = {};`, and write its name here", self.code(at).value);
                return Err(Problem::error("a regex cannot be written in a rule")
                    .label(at, "a raw string is a regex")
                    .help(help));
            }
            Located { value: Symbol::Literal { text: pattern.text, ignore_case: pattern.ignore_case }, at }
        } else if self.is_group(Delimiter::Parenthesis) {
            Located {
                value: self.inside(Delimiter::Parenthesis, "`(`", |group| group.choices(depth + 1))?,
                at: start(),
            }
        } else if self.eat(LALRPOP_ERROR) {
            Located { value: Symbol::Name(LALRPOP_ERROR.to_owned()), at: start() }
        } else if self.eat("@") {
            let help = "`@L` is the start of the next symbol, and `@R` the end of the one before; see also `span!()`";
            let is_start = self.choice(&[("L", true), ("R", false)]).map_err(|problem| problem.help(help))?.value;
            Located { value: if is_start { Symbol::NextStart } else { Symbol::PreviousEnd }, at: self.since(start()) }
        } else {
            return Ok(None);
        };
        let suffixes: [(&str, fn(_) -> _); 3] =
            [("?", Symbol::Optional), ("*", Symbol::ZeroOrMore), ("+", Symbol::OneOrMore)];
        while let Some((_, wrap)) =
            self.input.cursor().punct().and_then(|_| suffixes.iter().find(|suffix| self.eat(suffix.0)))
        {
            depth += 1;
            if depth > MAX_SYMBOL_DEPTH {
                return Err(too_deep());
            }
            symbol = Located { value: wrap(Box::new(symbol)), at: self.since(start()) };
        }
        Ok(Some(symbol))
    }

    /// Reads the inside of a group, `A B | C`.
    fn choices(&self, depth: usize) -> Read<Symbol> {
        let mut choices = Vec::new();
        loop {
            let mut elements = Vec::new();
            if !self.eat_directive("empty") {
                while let Some(element) = self.element(depth)? {
                    elements.push(element);
                }
                if elements.is_empty() {
                    return Err(self.unexpected("a symbol").help("a group that may be left out is written `(A | B)?`"));
                }
            }
            choices.push(elements);
            if self.is_empty() {
                return Ok(Symbol::Group(choices));
            } else if !self.eat("|") {
                let help = if self.is_punct("=>") {
                    "a group has no action: make it a rule"
                } else if self.is_punct("%") {
                    "`%prec`, `%shift`, `%prefer` and `%as` belong to a whole alternative: make the group a rule"
                } else {
                    "a group's choices are separated by `|`"
                };
                return Err(self.unexpected("a symbol, `|` or `)`").help(help));
            }
        }
    }
}
