//! Reads the attributes `#[inline]`, `#[precedence]`, `#[assoc]` and `#[cfg]`.

use super::Reader;
use crate::base::diagnostics::Problem;
use crate::cli::import::lalrpop::cfg;
use crate::cli::import::lalrpop::tree::Side;

/// These choose among LALRPOP's constructions and code generators.
const IGNORED: [&str; 4] = ["LALR", "recursive_ascent", "table_driven", "test_all"];

#[derive(Default)]
pub(super) struct Attributes {
    pub(super) is_inline: bool,
    /// Whether a `#[cfg]` is false.
    pub(super) is_off: bool,
    /// The predicate of the `#[cfg]`s, if they are carried over.
    pub(super) cfg: Option<String>,
    pub(super) level: Option<u32>,
    pub(super) side: Option<Side>,
}

impl Reader<'_> {
    pub(super) fn attributes(&mut self) -> Result<Attributes, Problem> {
        let mut attributes = Attributes::default();
        while self.cursor.eat("#") {
            let is_for_module = self.cursor.eat("!");
            self.cursor.expect("[")?;
            let name = self.cursor.name()?;
            let invalid = |help: &str| Problem::error("this attribute has no such value").label(name.at, "").help(help);
            match name.value.as_str() {
                "inline" => attributes.is_inline = true,
                "precedence" => {
                    let level = self.argument("level")?.parse();
                    attributes.level = Some(level.map_err(|_| invalid("a level is a whole number"))?);
                }
                "assoc" => {
                    attributes.side = Some(match self.argument("side")?.as_str() {
                        "left" => Side::Left,
                        "right" => Side::Right,
                        "none" => Side::None,
                        "all" => Side::All,
                        _ => return Err(invalid("a side is `left`, `right`, `none` or `all`")),
                    });
                }
                "cfg" if !is_for_module => {
                    let start = self.cursor.peek().at;
                    let holds = !self.predicates(0)?.contains(&false);
                    if self.features.is_none() {
                        let list = self.cursor.text_since(start);
                        let predicate = list[1..list.len() - 1].trim().to_owned();
                        attributes.cfg = cfg::join("all", attributes.cfg.iter().chain([&predicate]));
                    } else if !holds {
                        attributes.is_off = true;
                        let warning =
                            Problem::warning("left out, as its `#[cfg]` is off").label(self.cursor.since(name.at), "");
                        self.problems.push(warning.help("`--features` names the features that are on"));
                    }
                }
                other => {
                    self.cursor.code()?;
                    if !IGNORED.contains(&other) {
                        let warning = Problem::warning("this attribute is not carried over").label(name.at, "");
                        self.problems.push(warning.help("put it on the `mod` that includes the parser"));
                    }
                }
            }
            self.cursor.expect("]")?;
        }
        Ok(attributes)
    }

    /// `(key = "value")`
    fn argument(&mut self, key: &str) -> Result<String, Problem> {
        ["(", key, "="].into_iter().try_for_each(|text| self.cursor.expect(text))?;
        let value = self.cursor.string()?;
        self.cursor.expect(")")?;
        Ok(value)
    }

    /// Reads a list such as `(feature = "a", not(…))`, and says for each predicate whether it holds.
    fn predicates(&mut self, depth: usize) -> Result<Vec<bool>, Problem> {
        let depth = self.cursor.deeper(depth)?;
        self.cursor.expect("(")?;
        let (mut values, mut is_first) = (Vec::new(), true);
        while self.cursor.has_item(&mut is_first, ")")? {
            values.push(if self.cursor.eat("all") {
                !self.predicates(depth)?.contains(&false)
            } else if self.cursor.eat("any") {
                self.predicates(depth)?.contains(&true)
            } else if self.cursor.eat("not") {
                self.predicates(depth)?.contains(&false)
            } else {
                ["feature", "="].into_iter().try_for_each(|text| self.cursor.expect(text))?;
                let feature = self.cursor.string()?;
                self.features.is_some_and(|is_on| is_on(&feature))
            });
        }
        Ok(values)
    }
}
