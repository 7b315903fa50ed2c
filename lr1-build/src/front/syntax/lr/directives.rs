//! Reads the directives, such as `%left "+";`. Those that declare tokens are in [`tokens`](super::tokens) and
//! [`layout`](super::layout).

use super::attributes::Attributes;
use super::cursor::{Cursor, Read};
use super::{Reader, printable};
use crate::base::diagnostics::{Edit, Fix, Location, Problem, nearest};
use crate::front::syntax::ast::{
    Code, Located, Message, Name, Param, ParamValue, PrecedenceLine, SharedEnum, Spelling,
};
use crate::grammar::{Associativity, Method, Optimize};

/// The names of all directives that start an item, between spaces. [`Reader::directive`] has an arm for each, but for
/// `%inline`, which starts a rule.
const DIRECTIVES: &str = "token skip mode fragment rank contextual reserved ignore_case input lexer left right nonassoc \
    precedence error param include expect expect_rr method optimize max_depth name message recover tree push_parser inline \
    location keep_tokens gap_order indent brackets line_end heredoc tokenize prefix fork glr max_stacks max_forest enum incremental \
    inclusive";

/// Without an allocator, a push parser buffers this many bytes of text, unless `%push_parser N;` gives a number.
const DEFAULT_BUFFER_BYTES: usize = 256;

impl Reader<'_, '_> {
    /// Reads one directive, from its `%` to its `;`, into the syntax tree.
    pub(super) fn directive(&mut self, cursor: &Cursor<'_>, attributes: &Attributes) -> Read {
        let start = cursor.here();
        cursor.bump();
        let Some(name) = cursor.try_name() else {
            let help = "this is not Yacc: directives and rules may come in any order, and a Yacc file is named `.y`";
            return Err(cursor.unexpected("a directive's name after `%`").help(help));
        };
        let at = start.to(name.at);
        if name.value != "token" {
            attributes.refuse_lints()?;
        }
        let file = &mut self.file;
        let mut precedence_line = |associativity| {
            file.precedence.push(PrecedenceLine { associativity, terminals: cursor.terminals()? });
            Ok(())
        };
        match name.value.as_str() {
            "left" => precedence_line(Associativity::Left)?,
            "right" => precedence_line(Associativity::Right)?,
            "nonassoc" => precedence_line(Associativity::Non)?,
            "precedence" => precedence_line(Associativity::Unspecified)?,
            "token" => self.token(cursor, &[], attributes)?,
            "skip" => self.skip(cursor, &[])?,
            "indent" => self.indent(cursor, at)?,
            "brackets" => self.brackets(cursor)?,
            "line_end" => self.line_end(cursor, at)?,
            "heredoc" => self.heredoc(cursor, at)?,
            "mode" => return self.mode(cursor),
            "inclusive" => file.inclusive_modes.extend(cursor.names("a mode's name")?),
            "fragment" => {
                let name = cursor.name("a fragment's name")?;
                cursor.expect("=")?;
                file.fragments.push((name, cursor.try_string()?.ok_or_else(|| cursor.unexpected("a regex"))?.0));
            }
            "rank" => {
                let mut ranked = vec![cursor.terminal()?];
                while cursor.is_punct(">") || (ranked.len() < 2 && !cursor.is_punct(";")) {
                    cursor
                        .expect(">")
                        .map_err(|problem| problem.help("the winner comes first, as in `%rank HEX > NUM;`"))?;
                    ranked.push(cursor.terminal()?);
                }
                file.ranks.push(ranked);
            }
            "contextual" => file.contextual.extend(cursor.terminals()?),
            "reserved" => {
                for name in cursor.terminals()? {
                    if let Spelling::Literal(text) = &name.value
                        && cursor.code(name.at).value.ends_with('i')
                    {
                        file.reserved_in_any_case.insert(text.clone());
                    }
                    file.reserved.push(name);
                }
            }
            "ignore_case" => file.ignore_case = true,
            "input" => {
                let ty = cursor.ty()?;
                match ty.value.replace("'input", "").replace(' ', "").as_str() {
                    "&[u8]" => file.byte_input = Some(ty.at),
                    "&str" => {}
                    _ => {
                        let problem = Problem::error("the input is `&str` or `&[u8]`").label(ty.at, "");
                        return Err(problem.help("for the tokens of your own lexer, write `%lexer Token;`"));
                    }
                }
            }
            "lexer" => set_once(&mut file.token_type, cursor.ty()?, &name.value)?,
            "location" => set_once(&mut file.location_type, cursor.ty()?, &name.value)?,
            "keep_tokens" => file.keeps_tokens = true,
            "gap_order" => {
                while let Some(symbol) = cursor.symbol(0)? {
                    file.gap_order.push(symbol);
                }
            }
            "error" => set_once(&mut file.error_type, cursor.ty()?, &name.value)?,
            "param" => file.params.push(cursor.param(at)?),
            "include" => self.include(&cursor.string("a file's name in quotes")?),
            "expect" => set_once(&mut file.settings.expect_shift_reduce, cursor.number()?, &name.value)?,
            "expect_rr" => set_once(&mut file.settings.expect_reduce_reduce, cursor.number()?, &name.value)?,
            "max_depth" => set_once(&mut file.settings.max_depth, positive(cursor.number()?)?, &name.value)?,
            "method" => set_once(
                &mut file.settings.method,
                cursor.choice(&Method::ALL.map(|method| (method.name(), method)))?,
                &name.value,
            )?,
            "optimize" => {
                file.settings.optimize =
                    Some(cursor.choice(&[("size", Optimize::Size), ("speed", Optimize::Speed)])?.value)
            }
            "name" => {
                file.display_names.push((cursor.terminal()?, cursor.string("its name in messages, in quotes")?.value))
            }
            "message" => file.settings.messages.push(cursor.message()?),
            "recover" => file.settings.recover = Some(at),
            "tree" => {
                file.settings.tree = Some(at);
                if cursor.input.peek2(syn::Token![;])
                    && let Some(module) = cursor.try_name()
                {
                    set_once(&mut file.settings.view, module, &name.value)?;
                }
            }
            "enum" => {
                let name = cursor.name("the enum's name")?;
                cursor.expect("=").map_err(|problem| problem.help("write it as in `%enum Expr = Sum Term Atom;`"))?;
                file.settings.enums.push(SharedEnum {
                    name,
                    rules: cursor.names("a rule's name")?,
                    docs: attributes.docs.clone(),
                });
            }
            "incremental" => {
                file.settings.incremental = Some(at);
                file.settings.tree.get_or_insert(at);
            }
            "tokenize" => file.settings.tokenize = Some(at),
            "prefix" => file.settings.prefixes.extend(cursor.names("a rule's name")?),
            "fork" => file.settings.forks.extend(cursor.names("a rule's name")?),
            "glr" if cursor.is_punct("-") || cursor.input.peek2(syn::Token![;]) => {
                return Err(cursor.unexpected("`;`").help("write `%glr;` for all rules, or `%fork Rule;` for some"));
            }
            "glr" => file.settings.glr = Some(at),
            "max_stacks" => set_once(&mut file.settings.max_stacks, positive(cursor.number()?)?, &name.value)?,
            "max_forest" => set_once(&mut file.settings.max_forest, positive(cursor.number()?)?, &name.value)?,
            "push_parser" => {
                let is_sized = cursor.input.cursor().literal().is_some();
                file.settings.push_parser =
                    Some(if is_sized { positive(cursor.number()?)?.value } else { DEFAULT_BUFFER_BYTES });
            }
            other => return Err(unknown(other, at)),
        }
        self.semicolon(cursor)
    }

    /// Takes the `;` that ends a directive. If it is missing at the end of a line, that is reported, and the next line
    /// is read as usual.
    pub(super) fn semicolon(&mut self, cursor: &Cursor<'_>) -> Read {
        if cursor.eat(";") {
            return Ok(());
        }
        let (next, last) = (cursor.here(), cursor.last.get().map_or(cursor.here(), |last| cursor.text.at(last)));
        if !cursor.is_empty() && !cursor.text.source[last.end as usize..next.start as usize].contains('\n') {
            // To Rust, an action and the `%token` on the next line are one expression.
            if let Some(before) = cursor.text.source[..last.start as usize].strip_suffix('%')
                && before.trim_end_matches([' ', '\t']).ends_with('\n')
            {
                let before = before.trim_end();
                return Err(if before.lines().last().is_some_and(|line| line.contains("//")) {
                    Problem::error("a directive ends with `;`").label(last, "the one before this lacks it")
                } else {
                    missing_semicolon(Location { end: before.len() as u32, ..last })
                });
            }
            let problem = cursor.unexpected("`;`");
            let is_spaced = cursor.text.source[next.end as usize..].starts_with(char::is_whitespace);
            let edit = Edit::Replace(
                Location { start: cursor.space_before(next), ..next },
                if is_spaced { "" } else { " " }.into(),
            );
            let space = Fix::new("Separate with a space", [edit]);
            return Err(if cursor.is_punct(",") {
                problem.help("separate the items of a list with spaces, not commas").fix(space)
            } else if cursor.is_punct("|") {
                problem.help("separate the items of a list with spaces, not `|`").fix(space)
            } else {
                problem
            });
        }
        self.report(missing_semicolon(last));
        Ok(())
    }
}

fn missing_semicolon(after: Location) -> Problem {
    Problem::error("a directive ends with `;`")
        .label(Location { start: after.end, ..after }, "add it here")
        .fix(Fix::new("Add the missing `;`", [Edit::after(after, ";")]))
}

/// Stores the value of a directive that may be given only once.
pub(super) fn set_once<T>(setting: &mut Option<Located<T>>, new: Located<T>, directive: &str) -> Read {
    match setting {
        Some(old) => Err(Problem::error(format!("`%{directive}` is given twice"))
            .label(new.at, "again here")
            .label(old.at, "first here")
            .help("remove one of the two")),
        None => {
            *setting = Some(new);
            Ok(())
        }
    }
}

fn positive(number: Located<usize>) -> Read<Located<usize>> {
    if number.value > 0 {
        Ok(number)
    } else {
        Err(Problem::error("this number must be at least 1").label(number.at, ""))
    }
}

pub(super) fn is_known(name: &str) -> bool {
    DIRECTIVES.split(' ').any(|known| known == name)
}

fn unknown(name: &str, at: Location) -> Problem {
    let problem = Problem::error(format!("unknown directive `%{name}`")).label(at, "");
    match (name, nearest(name, DIRECTIVES.split(' '))) {
        ("start", _) => problem.help("write `pub` before the rule that parsing starts with"),
        ("type" | "union" | "nterm", _) => problem.help("a rule states its own type: `Name -> Type { … }`"),
        ("prec" | "empty" | "shift" | "prefer" | "as" | "same_line", _) => {
            problem.help("it belongs in an alternative of a rule")
        }
        ("dprec" | "merge", _) => problem.help("write `%prefer N` in the alternative that should win"),
        (_, Some(known)) => problem.did_you_mean(&format!("%{known}")),
        _ => problem.note(format!("the directives are %{}", DIRECTIVES.replace(' ', ", %"))),
    }
}

impl Cursor<'_> {
    /// Takes one of the words of `choices`, and gives the value beside it.
    pub(super) fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Read<Located<T>> {
        let word = self.input.cursor().ident().map(|(ident, _)| ident.to_string());
        let Some(&(_, value)) = choices.iter().find(|choice| Some(choice.0) == word.as_deref()) else {
            let words = || choices.iter().map(|choice| choice.0);
            let listed = words().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ");
            let problem = self.unexpected(&format!("one of {listed}"));
            return Err(word.and_then(|word| nearest(&word, words())).into_iter().fold(problem, Problem::replacement));
        };
        Ok(Located { value, at: self.name("a word")?.at })
    }

    /// Reads one name or more. It leaves the name of a rule that follows, in case the `;` is missing.
    fn names(&self, what: &str) -> Read<Vec<Name>> {
        let mut names = vec![self.name(what)?];
        let is_before_sign =
            || self.input.peek2(syn::Token![;]) || self.input.peek2(syn::Token![|]) || self.input.peek2(syn::Token![,]);
        while is_before_sign() || self.input.peek2(syn::Ident) && !self.is_keyword("pub") {
            let Some(name) = self.try_name() else { break };
            names.push(name);
        }
        Ok(names)
    }

    fn message(&self) -> Read<Message> {
        let text = self.string("the message in quotes")?.value;
        if self.input.cursor().ident().is_some_and(|(word, _)| word == "found") {
            self.bump();
            return Ok(Message { text, entry: None, examples: Vec::new(), found: self.terminals()? });
        }
        if self.input.cursor().ident().is_none_or(|(word, _)| word != "for") {
            return Err(self
                .unexpected("`for` or `found`")
                .help("write it as in `%message \"a `)` is missing\" for Expr \"(1\";`"));
        }
        self.bump();
        let entry = self.try_name();
        let mut examples = vec![self.string("an example of the error, in quotes")?];
        while self.input.cursor().literal().is_some() {
            examples.push(self.string("an example of the error, in quotes")?);
        }
        Ok(Message { text, entry, examples, found: Vec::new() })
    }

    fn param(&self, at: Location) -> Read<Param> {
        let mut generics = Vec::new();
        if self.eat("<") {
            generics = self.rust_list::<GenericWithoutDefault>("this generic parameter", ">")?;
            self.expect(">")?;
        }
        let has_no_value = self.input.peek(syn::Token![where]) || !generics.is_empty() && self.is_punct(";");
        let value = if has_no_value { None } else { Some(self.param_value()?) };
        let mut predicates = Vec::new();
        if self.input.peek(syn::Token![where]) {
            self.bump();
            predicates = self.rust_list::<syn::WherePredicate>("this bound", ";")?;
        }
        Ok(Param { at, value, generics, predicates })
    }

    fn param_value(&self) -> Read<ParamValue> {
        let mutable = self.is_keyword("mut").then(|| self.name("`mut`")).transpose()?;
        let (_, name) = self.rust::<syn::Ident>("this name").map_err(|problem| {
            problem.help("write it as in `%param name: Type;`, or as in `%param<T: Bound>;` for a type alone")
        })?;
        self.expect(":")?;
        let ty = printable::check(self.ty()?)?;
        let Some(mutable) = mutable else { return Ok(ParamValue { name, ty }) };
        let problem = Problem::error("a `%param` cannot be `mut`").label(mutable.at, "");
        Err(if ty.value.starts_with("&mut ") {
            let fix =
                Fix::new("Remove `mut`", [Edit::Replace(Location { end: name.at.start, ..mutable.at }, String::new())]);
            problem.help("remove it: actions can change what a `&mut` refers to").fix(fix)
        } else {
            let help = format!("for a value that actions change, write `%param {}: &mut {};`", name.value, ty.value);
            problem.note("each action gets its own copy, so the next one would not see a change").help(help)
        })
    }

    /// Reads pieces of Rust that are separated by commas, up to the sign `end`.
    fn rust_list<T: syn::parse::Parse>(&self, what: &str, end: &str) -> Read<Vec<Code>> {
        let mut pieces = vec![printable::check(self.rust::<T>(what)?.1)?];
        while self.eat(",") && !self.is_punct(end) {
            pieces.push(printable::check(self.rust::<T>(what)?.1)?);
        }
        Ok(pieces)
    }
}

/// A generic parameter that a function may have: `T: Bound`, but not `T = u8`.
struct GenericWithoutDefault;

impl syn::parse::Parse for GenericWithoutDefault {
    fn parse(input: syn::parse::ParseStream<'_>) -> syn::Result<Self> {
        match input.parse()? {
            syn::GenericParam::Type(syn::TypeParam { default: Some((sign, _)), .. })
            | syn::GenericParam::Const(syn::ConstParam { default: Some((sign, _)), .. }) => {
                Err(syn::Error::new(sign.span, "a function's parameter cannot have a default"))
            }
            _ => Ok(Self),
        }
    }
}
