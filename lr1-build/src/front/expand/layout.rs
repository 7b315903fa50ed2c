//! Checks the directives that make tokens from lines, and resolves them into a [`Layout`].

use std::collections::HashMap;

use super::Expander;
use super::checks::Rules;
use super::terminals::{Terminals, shown};
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast::{self, Element, File, Located, Spelling, Symbol, TerminalRef};
use crate::grammar::lexicon::{Heredoc, Layout, Lexeme, LineEnd};
use crate::grammar::written::Pattern;
use crate::grammar::{Grammar, TerminalId, TerminalSet};

/// Marks the tokens that layout directives declare, and gives them the names that messages use unless `%name` does.
pub(super) fn declare(file: &File, rules: &Rules<'_>, terminals: &mut Terminals<'_>, problems: &mut Problems) {
    let layout = &file.layout;
    let of_indent = layout.indent.iter().flat_map(|indent| &indent.value);
    let of_indent = of_indent.zip(["the end of the line", "an indented line", "the end of the block"]);
    let of_heredoc = layout.heredoc.iter().map(|heredoc| (&heredoc.value.body, "a here-document"));
    let own = of_indent.chain(of_heredoc).map(|(name, phrase)| (name, phrase, false));
    // A line's end may also be a token that the text can spell, as Go's `;` is.
    let line_ends = layout.line_ends().map(|line_end| (&line_end.token, "a line break", true));
    let mut seen = HashMap::new();
    for (name, phrase, may_share) in own.chain(line_ends) {
        let Some(id) = terminals.find(&name.value) else { continue };
        let (terminal, info) = (&mut terminals.all[id], &mut terminals.info[id]);
        let pattern = info.lexemes().next().map(|lexeme| lexeme.pattern.at);
        let rule = rules.get(terminal.name.as_str()).map(|rule| file.rules[rule.0 as usize].name.at);
        let earlier = seen.insert(id, (name.at, may_share)).filter(|&(_, is_shared)| !(is_shared && may_share));
        if let Some(other) = rule.or(earlier.map(|(at, _)| at)).or(pattern.filter(|_| !may_share)) {
            let problem = Problem::error(format!("`{}` has two meanings", terminal.name));
            problems
                .push(problem.label(name.at, "this declares a token").label(other, "").help("rename one of the two"));
        }
        info.is_layout = pattern.is_none() && terminal.literal.is_none();
        if info.is_layout {
            terminal.display_name.get_or_insert_with(|| phrase.to_owned());
        }
    }
}

/// Refuses each `%same_line` that does not stand between two symbols of one production.
pub(super) fn check_same_line(elements: &[Element], mut has_before: bool, has_after: bool, problems: &mut Problems) {
    let is_symbol =
        |element: &Element| !matches!(element.symbol.value, Symbol::SameLine | Symbol::NextStart | Symbol::PreviousEnd);
    let last = elements.iter().rposition(is_symbol);
    for (index, element) in elements.iter().enumerate() {
        check_symbol(&element.symbol, has_before, has_after || Some(index) < last, problems);
        has_before |= is_symbol(element);
    }
}

fn check_symbol(symbol: &Located<Symbol>, has_before: bool, has_after: bool, problems: &mut Problems) {
    match &symbol.value {
        Symbol::SameLine if !(has_before && has_after) => {
            let label = if has_before { "nothing follows it" } else { "nothing comes before it" };
            let problem = Problem::error("`%same_line` must stand between two symbols").label(symbol.at, label);
            let problem = problem.note("the edge of a repetition or of an argument is like the edge of an alternative");
            problems.push(problem.help("move it to where this rule is used, as in `\"return\" %same_line Expr`"));
        }
        Symbol::Group(choices) => choices.iter().for_each(|it| check_same_line(it, has_before, has_after, problems)),
        Symbol::Optional(item) => check_symbol(item, has_before, has_after, problems),
        Symbol::ZeroOrMore(item) | Symbol::OneOrMore(item) => check_symbol(item, false, false, problems),
        Symbol::Apply(_, arguments) => arguments.iter().for_each(|it| check_symbol(it, false, false, problems)),
        _ => {}
    }
}

impl Expander<'_> {
    /// The first place that asks for the lines of a text.
    pub(super) fn first_use_of_lines(&self) -> Option<Location> {
        let of_rules = self.work.same_line.iter().map(|same_line| same_line.at);
        let lexemes = self.terminals.info.iter().flat_map(|info| info.lexemes()).chain(&self.file.skips);
        self.file.layout.places().chain(of_rules).chain(lexemes.filter_map(|lexeme| lexeme.first_on_line)).min()
    }

    /// Gives `None` for a grammar to which lines mean nothing. `used` are the terminals that the rules reach.
    pub(super) fn layout(&mut self, grammar: &Grammar, used: &TerminalSet) -> Option<Layout> {
        self.first_use_of_lines()?;
        let written = &self.file.layout;
        self.check_brackets(written);
        let id = |name: &TerminalRef| self.terminals.find(&name.value).unwrap_or(TerminalId::INVALID);
        let indent = written.indent.as_ref().map(|indent| indent.value.each_ref().map(id));
        let heredoc_body = written.heredoc.as_ref().map(|heredoc| id(&heredoc.value.body));
        if let Some((directive, tokens)) = written.indent.as_ref().zip(indent) {
            self.warn_of_indent(grammar, &directive.value, tokens);
        }
        for name in written.tokens().filter(|name| !self.file.disabled.mentions(&name.value)) {
            if self.terminals.find(&name.value).is_some_and(|id| !used.contains(id)) && !self.has_chosen_start {
                let problem = Problem::warning(format!("no rule takes `{}`", shown(&name.value)));
                self.problems.push(problem.label(name.at, "").help("write it in the rules, where it may stand"));
            }
        }
        let [after, before] = [&written.line_end_after, &written.line_end_before].map(|line_end| {
            let ast::LineEnd { token, listed } = &line_end.as_ref()?.value;
            Some(LineEnd { token: self.terminals.find(&token.value)?, listed: self.listed(grammar, listed) })
        });
        let heredoc = written.heredoc.as_ref().zip(heredoc_body).map(|(heredoc, body)| Heredoc {
            body,
            openers: self.listed(grammar, &heredoc.value.openers),
            finisher: heredoc.value.finisher.clone().map(|finisher| self.add_finisher(finisher)),
        });
        let [openers, closers] =
            [0, 1].map(|side| self.listed(grammar, written.brackets.iter().map(|pair| &pair[side])));
        let same_line = std::mem::take(&mut self.work.same_line);
        Some(Layout { indent, openers, closers, line_end_after: after, line_end_before: before, heredoc, same_line })
    }

    /// Warns of names in the wrong order, and of an `INDENT` or a `NEWLINE` where the lexer never makes one.
    fn warn_of_indent(
        &mut self,
        grammar: &Grammar,
        names: &[TerminalRef; 3],
        [newline, indent, dedent]: [TerminalId; 3],
    ) {
        const USUAL: [&str; 3] = ["NEWLINE", "INDENT", "DEDENT"];
        let is_misplaced = |(name, usual): &(&TerminalRef, &str)| {
            let name = shown(&name.value).to_uppercase();
            name != *usual && USUAL.contains(&&*name)
        };
        if let Some((name, _)) = names.iter().zip(USUAL).find(is_misplaced) {
            let problem = Problem::warning("the tokens of `%indent` seem to be in the wrong order").label(name.at, "");
            return self.problems.push(problem.help("write `%indent NEWLINE INDENT DEDENT;`"));
        }
        let heredoc = self.file.layout.heredoc.as_ref().and_then(|it| self.terminals.find(&it.value.body.value));
        for production in grammar.productions.iter() {
            let mut pairs = production.rhs.windows(2).filter_map(|pair| pair[0].terminal().zip(pair[1].terminal()));
            let is_impossible = |&(first, second): &(TerminalId, TerminalId)| {
                second == indent && first != newline && ![heredoc, grammar.error].contains(&Some(first))
                    || second == newline && [newline, indent, dedent].contains(&first)
            };
            if let Some((first, second)) = pairs.find(is_impossible) {
                let [first, second, newline] = [first, second, newline].map(|id| &grammar.terminals[id].name);
                let problem = Problem::warning(format!("`{second}` never comes directly after `{first}`"));
                let note = format!("each line with a token ends in one `{newline}`, and then blocks open or close");
                self.report(problem.label(production.at, "").note(note));
            }
        }
    }

    fn listed<'n>(&mut self, grammar: &Grammar, names: impl IntoIterator<Item = &'n TerminalRef>) -> TerminalSet {
        let mut set = grammar.terminal_set();
        for name in names {
            match self.terminals.require(name, self.problems) {
                Some(id) if self.terminals.info[id].is_layout => {
                    let problem = Problem::error(format!("`{}` cannot be listed here", shown(&name.value)));
                    self.problems.push(problem.label(name.at, "the lexer makes it from the layout"));
                }
                Some(id) => _ = set.insert(id),
                None => {}
            }
        }
        set
    }

    fn check_brackets(&mut self, layout: &ast::Layout) {
        if let (Some([first, _]), None) = (layout.brackets.first(), &layout.indent) {
            let problem = Problem::error("`%brackets` needs `%indent`").label(first.at, "");
            self.problems.push(problem.note("it lists the pairs inside which `%indent` sees no lines"));
        }
        let is_closer =
            |name: &TerminalRef| matches!(&name.value, Spelling::Literal(text) if [")", "]", "}"].contains(&&**text));
        let is_opener =
            |name: &TerminalRef| matches!(&name.value, Spelling::Literal(text) if ["(", "[", "{"].contains(&&**text));
        for [opener, closer] in &layout.brackets {
            let is_both = layout.brackets.iter().any(|[_, other]| other.value == opener.value);
            if is_both || is_closer(opener) || is_opener(closer) {
                let problem = Problem::error("these two are no pair of brackets").label(opener.at.to(closer.at), "");
                self.problems
                    .push(problem.help("list each opening bracket and then its closing one, which must differ"));
            }
        }
    }
}

/// The skip that takes a line break which no pattern of the grammar matches. Under `%indent` it takes the indentation too.
pub(super) fn implied_skip(layout: &Layout) -> Lexeme {
    let text = if layout.indent.is_some() { r"[\r\n][ \t\x0c]*" } else { r"[\r\n]" };
    let pattern = Pattern { text: text.to_owned(), is_regex: true, ignore_case: false, at: Location::START };
    Lexeme { is_implied: true, ..Lexeme::plain(None, pattern) }
}
