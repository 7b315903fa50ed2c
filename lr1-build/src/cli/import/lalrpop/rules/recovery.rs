//! Writes the rule that stands for a `!` whose value is used. It turns lr1's value into LALRPOP's `ErrorRecovery`, so
//! that the actions compile as they are.

use super::Writer;

impl Writer<'_> {
    /// Gives the rule's name, and adds the rule if this is its first use.
    pub(super) fn recovery(&mut self) -> String {
        if let Some(name) = &self.recovery {
            return name.clone();
        }
        let (name, ty) = (self.names.fresh("Recovery"), self.types.of_recovery());
        let terminals: String =
            self.terminals.in_order.iter().map(|names| format!("            {names:?},\n")).collect();
        let (convert, location) = match (&self.grammar.token_type, &self.grammar.location_type) {
            (Some(_), Some(_)) => ("|token| token", "error.location"),
            (Some(_), None) => ("|(_, token, _)| ((), token, ())", "()"),
            (None, _) => (
                "|(start, (name, text), end): (_, (&str, _), _)| {
            let index = terminals.iter().position(|names| names.0 == name).unwrap_or_default();
            (start, lalrpop_util::lexer::Token(index, text), end)
        }",
                "error.location",
            ),
        };
        self.new_helpers += &format!(
            "
// The value of `!` as LALRPOP gives it.
%inline {name} -> {ty} {{
    error:! => {{
        // Each terminal's name here and in LALRPOP, in LALRPOP's order.
        let terminals = [
{terminals}        ];
        let is_expected = |name: &str| error.expected().any(|expected| expected == name);
        let expected = terminals.iter().filter(|names| is_expected(names.0)).map(|names| names.1.into()).collect();
        let convert = {convert};
        lalrpop_util::ErrorRecovery {{
            error: match error.found.map(convert) {{
                Some(token) => lalrpop_util::ParseError::UnrecognizedToken {{ token, expected }},
                None => lalrpop_util::ParseError::UnrecognizedEof {{ location: {location}, expected }},
            }},
            dropped_tokens: error.dropped.into_iter().map(convert).collect(),
        }}
    }},
}}
"
        );
        self.recovery.insert(name).clone()
    }
}
