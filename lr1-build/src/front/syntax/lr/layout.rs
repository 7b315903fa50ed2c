//! Reads the directives that make tokens from lines: `%indent`, `%brackets`, `%line_end` and `%heredoc`.

use super::Reader;
use super::cursor::{Cursor, Read};
use super::directives::set_once;
use crate::base::diagnostics::{Location, Problem};
use crate::front::syntax::ast::{Heredoc, LineEnd, Located, Spelling, TerminalRef};

impl Reader<'_, '_> {
    /// Reads what follows `%indent`, which stands at `at`.
    pub(super) fn indent(&mut self, cursor: &Cursor<'_>, at: Location) -> Read {
        let name = || cursor.new_token("`%indent NEWLINE INDENT DEDENT;`");
        let value = [name()?, name()?, name()?];
        set_once(&mut self.file.layout.indent, Located { value, at }, "indent")
    }

    pub(super) fn brackets(&mut self, cursor: &Cursor<'_>) -> Read {
        let listed = cursor.terminals()?;
        let (pairs, rest) = listed.as_chunks();
        if let [opener] = rest {
            let problem = Problem::error("this bracket has no partner").label(opener.at, "");
            return Err(
                problem.help(r#"list each opening bracket and then its closing one: `%brackets "(" ")" "[" "]";`"#)
            );
        }
        self.file.layout.brackets.extend_from_slice(pairs);
        Ok(())
    }

    pub(super) fn line_end(&mut self, cursor: &Cursor<'_>, at: Location) -> Read {
        let help = r#"write it as in `%line_end END before "}";` or `%line_end END after NAME ")";`"#;
        let token = cursor.terminal().map_err(|problem| problem.help(help))?;
        let layout = &mut self.file.layout;
        let is_after =
            cursor.choice(&[("before", false), ("after", true)]).map_err(|problem| problem.help(help))?.value;
        let listed = if !is_after && cursor.is_punct(";") { Vec::new() } else { cursor.terminals()? };
        let (setting, directive) = match is_after {
            true => (&mut layout.line_end_after, "line_end … after"),
            false => (&mut layout.line_end_before, "line_end … before"),
        };
        set_once(setting, Located { value: LineEnd { token, listed }, at }, directive)
    }

    pub(super) fn heredoc(&mut self, cursor: &Cursor<'_>, at: Location) -> Read {
        const FORM: &str = "`%heredoc BODY after OPENER;`";
        let body = cursor.new_token(FORM)?;
        cursor.choice(&[("after", ())]).map_err(|problem| problem.help(format!("write it as in {FORM}")))?;
        let openers = cursor.terminals()?;
        let finisher = cursor.eat_directive("finish").then(|| cursor.finisher()).transpose()?;
        if let Some(finisher) = finisher.as_ref().filter(|finisher| finisher.may_decline) {
            let problem = Problem::error("the function of a `%heredoc` cannot decline").label(finisher.path.at, "");
            return Err(problem.help("write `%finish` without the `?`, and give the opener a guard"));
        }
        set_once(&mut self.file.layout.heredoc, Located { value: Heredoc { body, openers, finisher }, at }, "heredoc")
    }
}

impl Cursor<'_> {
    /// Reads the name of a token that a directive of this `form` declares.
    fn new_token(&self, form: &str) -> Read<TerminalRef> {
        let name = self.name("a name for a token").map_err(|problem| problem.help(format!("write it as in {form}")))?;
        Ok(Located { value: Spelling::Name(name.value), at: name.at })
    }
}
