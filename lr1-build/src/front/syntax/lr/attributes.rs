//! Reads what may stand before an item or an alternative: doc comments, `#[cfg(…)]`, and lint levels such as
//! `#[allow(…)]`.

use proc_macro2::{Delimiter, TokenStream};

use super::Reader;
use super::cursor::{Cursor, Read};
use crate::base::diagnostics::{Location, Problem};
use crate::front::syntax::ast::{Action, Code, Lint, Located};

const LINT_LEVELS: [&str; 4] = ["allow", "expect", "warn", "deny"];
/// rustc sets these options when it compiles the crate, which is after the build script has run.
const UNKNOWN_TO_BUILD_SCRIPTS: [&str; 4] = ["test", "doc", "doctest", "clippy"];

#[derive(Default)]
pub(super) struct Attributes {
    /// The lines of the doc comments.
    pub(super) docs: Vec<String>,
    /// The first `#[cfg(…)]` that is false.
    pub(super) disabled_by: Option<Location>,
    conditions: Vec<Location>,
    lints: Vec<Located<Lint>>,
}

impl Attributes {
    /// Gives the lint levels to `action`. They go before its own, which so take priority.
    pub(super) fn apply_to(&self, action: &mut Action) {
        action.lints.splice(..0, self.lints.iter().map(|lint| lint.value.clone()));
    }

    /// Gives a rule's lint levels to one of its actions. An `expect` becomes an `allow`, because the actions are
    /// separate functions, and rustc would expect the lint in every one of them.
    pub(super) fn apply_to_one_of_many(&self, action: &mut Action) {
        self.apply_to(action);
        for lint in action.lints[..self.lints.len()].iter_mut().filter(|lint| lint.level == "expect") {
            lint.level = "allow";
        }
    }

    /// Extends a `use` line back over its lint levels. Conditions among those are blanked out, as they are decided.
    pub(super) fn with_use(&self, cursor: &Cursor<'_>, line: Code) -> Code {
        let Some(first) = self.lints.first() else { return line };
        let mut code = cursor.code(first.at.to(line.at));
        for at in self.conditions.iter().filter(|at| at.start > first.at.start) {
            let range = (at.start - first.at.start) as usize..(at.end - first.at.start) as usize;
            let blanks = code.value[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
            code.value.replace_range(range, &blanks.collect::<String>());
        }
        code
    }

    /// Refuses lint levels before something that holds no action.
    pub(super) fn refuse_lints(&self) -> Read {
        let Some(lint) = self.lints.first() else { return Ok(()) };
        let problem = Problem::error(format!("`#[{}]` has no effect here", lint.value.level)).label(lint.at, "");
        Err(problem.help("a lint level goes before a rule, an alternative, a `%token` or a `use` line"))
    }
}

impl Reader<'_, '_> {
    /// Takes the doc comments and attributes that come next.
    pub(super) fn attributes(&mut self, cursor: &Cursor<'_>) -> Read<Attributes> {
        let mut attributes = Attributes { docs: cursor.docs(), ..Attributes::default() };
        while cursor.is_punct("#") {
            let start = cursor.here();
            cursor.bump();
            if !cursor.is_group(Delimiter::Bracket) {
                let problem = Problem::error("unexpected `#`").label(start, "");
                return Err(problem.help("comments start with `//`, and an attribute is written as in `#[cfg(unix)]`"));
            }
            let at = cursor.peek().map_or(start, |brackets| start.to(cursor.text.at(brackets.span())));
            cursor.inside(Delimiter::Bracket, "`[`", |inside| self.attribute(inside, at, &mut attributes))?;
            attributes.docs.extend(cursor.docs());
            if cursor.is_empty() {
                return Err(Problem::error("nothing follows this attribute").label(at, ""));
            }
        }
        Ok(attributes)
    }

    /// Reads the inside of the attribute at `at`.
    fn attribute(&mut self, cursor: &Cursor<'_>, at: Location, attributes: &mut Attributes) -> Read {
        let name = cursor.name("an attribute's name")?.value;
        if name == "cfg" {
            let [holds] = self.conditions(cursor)?[..] else { return Err(needs_one_condition("cfg", at)) };
            attributes.disabled_by = attributes.disabled_by.or((!holds && !self.cfg.keeps_all).then_some(at));
            attributes.conditions.push(at);
        } else if let Some(level) = LINT_LEVELS.into_iter().find(|level| *level == name) {
            let read = |names: &Cursor<'_>| Ok(std::iter::from_fn(|| names.bump()).collect::<TokenStream>());
            let names = cursor.inside(Delimiter::Parenthesis, "`(`", read)?.to_string();
            attributes.lints.push(Located { value: Lint { level, names }, at });
        } else {
            let problem = Problem::error(format!("a grammar cannot have the attribute `{name}`")).label(at, "");
            return Err(problem.help(match name.as_str() {
                "inline" => "write the directive, as in `%inline Name { … }`",
                "precedence" | "assoc" => "give the operators lines such as `%left \"+\";`",
                _ => "the attributes are `cfg`, `allow`, `expect`, `warn` and `deny`",
            }));
        }
        if cursor.is_empty() { Ok(()) } else { Err(cursor.unexpected("`]`")) }
    }

    /// Reads a list of conditions in parentheses, and says whether each holds.
    fn conditions(&mut self, cursor: &Cursor<'_>) -> Read<Vec<bool>> {
        cursor.inside(Delimiter::Parenthesis, "`(`", |list| {
            let mut values = Vec::new();
            while !list.is_empty() {
                values.push(self.condition(list)?);
                if !list.is_empty() {
                    list.expect(",")?;
                }
            }
            Ok(values)
        })
    }

    fn condition(&mut self, cursor: &Cursor<'_>) -> Read<bool> {
        let Located { value: name, at } = cursor.name("a condition such as `feature = \"name\"`")?;
        match name.as_str() {
            "true" | "false" => Ok(name == "true"),
            "all" => Ok(!self.conditions(cursor)?.contains(&false)),
            "any" => Ok(self.conditions(cursor)?.contains(&true)),
            "not" => match self.conditions(cursor)?[..] {
                [holds] => Ok(!holds),
                _ => Err(needs_one_condition("not", cursor.since(at))),
            },
            "feature" => {
                cursor.expect("=")?;
                let feature = cursor.string("a feature's name in quotes")?;
                let holds = self.cfg.has("feature", &feature.value);
                self.tested_features.push(feature);
                Ok(holds)
            }
            "features" => Err(Problem::error("there is no option `features`").label(at, "").did_you_mean("feature")),
            _ if UNKNOWN_TO_BUILD_SCRIPTS.contains(&name.as_str()) => {
                let problem = Problem::error(format!("a grammar cannot test `{name}`")).label(at, "");
                Err(problem.note("Cargo does not tell a build script whether it is set").help("test a feature instead"))
            }
            _ if cursor.eat("=") => Ok(self.cfg.has(&name, &cursor.string("a value in quotes")?.value)),
            _ => Ok(self.cfg.has(&name, "")),
        }
    }

    /// Calls `read` for the item after `attributes`. A disabled item is read too, but only its names are kept.
    pub(super) fn read_item(&mut self, attributes: &Attributes, read: impl FnOnce(&mut Self) -> Read) -> Read {
        let Some(condition) = attributes.disabled_by.filter(|_| !self.is_disabled) else {
            return read(self);
        };
        let enabled = std::mem::take(&mut self.file);
        self.is_disabled = true;
        let result = read(self);
        self.is_disabled = false;
        let items = std::mem::replace(&mut self.file, enabled);
        self.file.disabled.add_items(items, condition);
        result
    }
}

fn needs_one_condition(name: &str, at: Location) -> Problem {
    let problem = Problem::error(format!("`{name}` takes one condition")).label(at, "");
    problem.help("join several with `all(…)` or `any(…)`")
}
