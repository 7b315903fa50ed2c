//! The errors that CPython's parser raises and the grammar lets through.

use lr1_rt::Span;

use crate::ast::{self, Argument, Expr, MatchArgument, Param, Stmt};
use crate::{Node, SyntaxKind, Tree};

/// A mistake in text that the grammar accepts, such as `f() = 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EarlyError {
    /// The text that is wrong.
    pub span: Span,
    /// What is wrong with it.
    pub message: &'static str,
}

/// The early errors of `input`, whose tree is given, in order. Nothing here recurses, so any tree is safe.
///
/// A statement that repair has changed gets none, as it may not be what its author meant.
pub fn early_errors(tree: &Tree, input: &str) -> Vec<EarlyError> {
    let edits = tree.repairs().iter().flatten().flat_map(|repair| repair.edits());
    let mut edits: Vec<usize> = edits.map(|edit| edit.span().start).collect();
    edits.sort_unstable();

    let mut checker = Checker { input, edits, errors: Vec::new() };
    tree.root().descendants().for_each(|node| _ = checker.check(node));
    // Anywhere but in a string or a comment, the lexer has refused it.
    if let Some(start) = input.find('\0').filter(|_| tree.errors().is_empty()) {
        let span = Span { start, end: start + 1 };
        checker.errors.push(EarlyError { span, message: "source code cannot hold a null character" });
    }
    checker.errors.sort_by_key(|error| error.span);
    checker.errors
}

/// What a statement does with a target.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Assign,
    /// An annotated or augmented assignment, which does not unpack.
    AssignOne,
    Delete,
}

struct Checker<'a> {
    input: &'a str,
    /// Where repair has changed the input, in order.
    edits: Vec<usize>,
    errors: Vec<EarlyError>,
}

impl Checker<'_> {
    /// Checks one node but not those in it. It gives `None` where the node lacks the part to check.
    fn check(&mut self, node: Node<'_>) -> Option<()> {
        match node.kind() {
            SyntaxKind::Assign => self.targets(ast::Assign::cast(node)?.targets(), Use::Assign),
            SyntaxKind::AugAssign => self.targets([ast::AugAssign::cast(node)?.target()], Use::AssignOne),
            SyntaxKind::AnnAssign => self.targets([ast::AnnAssign::cast(node)?.target()], Use::AssignOne),
            SyntaxKind::For => self.targets([ast::For::cast(node)?.target()], Use::Assign),
            SyntaxKind::Comprehension => self.targets([ast::Comprehension::cast(node)?.target()], Use::Assign),
            SyntaxKind::WithItem => self.targets(ast::WithItem::cast(node)?.target(), Use::Assign),
            SyntaxKind::Delete => self.targets(ast::Delete::cast(node)?.targets(), Use::Delete),
            SyntaxKind::Call => self.arguments(ast::Call::cast(node)?.arguments()),
            SyntaxKind::Arguments => self.arguments(ast::Arguments::cast(node)?.items()),
            SyntaxKind::Parameters => self.parameters(ast::Parameters::cast(node)?.items()),
            SyntaxKind::LambdaParameters => self.parameters(ast::LambdaParameters::cast(node)?.items()),
            SyntaxKind::Try => self.handlers(ast::Try::cast(node)?),
            SyntaxKind::MatchAs => self.capture(ast::MatchAs::cast(node)?.name()),
            SyntaxKind::MatchMapping => self.capture(ast::MatchMapping::cast(node)?.rest()?),
            SyntaxKind::MatchClass => self.class_pattern(ast::MatchClass::cast(node)?),
            SyntaxKind::NUMBER | SyntaxKind::IMAGINARY => self.number(node),
            SyntaxKind::STRING | SyntaxKind::BYTES => self.string(node),
            SyntaxKind::FString => self.fstring(ast::FString::cast(node)?),
            _ => {}
        }
        Some(())
    }

    fn report(&mut self, node: Node<'_>, message: &'static str) {
        self.report_part(node, node.span(), message);
    }

    fn report_part(&mut self, node: Node<'_>, span: Span, message: &'static str) {
        if self.edits.is_empty() || !self.is_in_repaired_statement(node) {
            self.errors.push(EarlyError { span, message });
        }
    }

    fn is_in_repaired_statement(&self, node: Node<'_>) -> bool {
        let span = node.ancestors().find_map(Stmt::cast).map_or(node, Stmt::node).span();
        let first = self.edits.partition_point(|&edit| edit < span.start);
        self.edits.get(first).is_some_and(|&edit| edit <= span.end)
    }

    fn targets<'t>(&mut self, targets: impl IntoIterator<Item = Expr<'t>>, usage: Use) {
        let mut pending: Vec<_> = targets.into_iter().collect();
        while let Some(target) = pending.pop() {
            match target {
                Expr::Name(_) | Expr::Attribute(_) | Expr::Subscript(_) => {}
                Expr::Group(group) => pending.push(group.inner()),
                Expr::Tuple(tuple) if usage != Use::AssignOne => pending.extend(tuple.elements()),
                Expr::List(list) if usage != Use::AssignOne => pending.extend(list.elements()),
                Expr::Starred(starred) if usage == Use::Assign => pending.push(starred.value()),
                _ => self.report(
                    target.node(),
                    match usage {
                        Use::Assign => "cannot assign to this expression",
                        Use::AssignOne => "this target must be one name, attribute or subscript",
                        Use::Delete => "cannot delete this expression",
                    },
                ),
            }
        }
    }

    fn arguments<'t>(&mut self, arguments: impl Iterator<Item = Argument<'t>>) {
        let (mut after_keyword, mut after_double_star) = (false, false);
        for argument in arguments {
            match argument {
                Argument::Keyword(_) => after_keyword = true,
                Argument::DoubleStarred(_) => after_double_star = true,
                Argument::Expr(_) if after_double_star => {
                    self.report(argument.node(), "a positional argument cannot follow a `**` argument");
                }
                Argument::Expr(value) if after_keyword && !matches!(value, Expr::Starred(_)) => {
                    self.report(argument.node(), "a positional argument cannot follow a keyword argument");
                }
                Argument::Expr(_) => {}
            }
        }
    }

    fn parameters<'t>(&mut self, parameters: impl Iterator<Item = Param<'t>>) {
        let (mut after_default, mut after_slash, mut after_star, mut after_double_star) = (false, false, false, false);
        let mut parameters = parameters.enumerate().peekable();
        while let Some((index, parameter)) = parameters.next() {
            let is_before_name = matches!(parameters.peek(), Some((_, Param::NamedParam(_))));
            let mistake = match parameter {
                _ if after_double_star => Some("no parameter can follow the `**` parameter"),
                Param::NamedParam(named) if after_default && !after_star && named.default().is_none() => {
                    Some("a parameter without a default cannot follow one with a default")
                }
                Param::SlashParam(_) if index == 0 => Some("a parameter must come before `/`"),
                Param::SlashParam(_) if after_slash => Some("`/` may appear only once"),
                Param::SlashParam(_) if after_star => Some("`/` must come before `*`"),
                Param::StarParam(_) if after_star => Some("`*` may appear only once"),
                Param::StarParam(star) if star.name().is_none() && !is_before_name => {
                    Some("a named parameter must follow a bare `*`")
                }
                _ => None,
            };
            if let Some(message) = mistake {
                self.report(parameter.node(), message);
            }
            match parameter {
                Param::NamedParam(named) => after_default |= named.default().is_some(),
                Param::SlashParam(_) => after_slash = true,
                Param::StarParam(_) => after_star = true,
                Param::DoubleStarParam(_) => after_double_star = true,
            }
        }
    }

    fn handlers(&mut self, statement: ast::Try<'_>) {
        let mut handlers = statement.handlers();
        let has_star = handlers.next().is_some_and(|first| first.star().is_some());
        if let Some(other) = handlers.find(|handler| handler.star().is_some() != has_star) {
            let keyword = other.node().first_child().unwrap_or(other.node());
            self.report(keyword, "one `try` cannot have both `except` and `except*`");
        }
    }

    fn capture(&mut self, name: Node<'_>) {
        if name.text(self.input) == "_" {
            self.report(name, "a pattern cannot bind `_`");
        }
    }

    fn class_pattern(&mut self, pattern: ast::MatchClass<'_>) {
        let is_positional = |argument: &MatchArgument<'_>| matches!(argument, MatchArgument::Pattern(_));
        for argument in pattern.arguments().skip_while(is_positional).filter(is_positional) {
            self.report(argument.node(), "a positional pattern cannot follow a keyword pattern");
        }
    }

    /// Most keywords may touch a number, as in `1if a else 2`. These are the others that can follow one.
    fn number(&mut self, number: Node<'_>) {
        let rest = &self.input[number.span().end..];
        if rest.starts_with("as")
            || rest.starts_with("from")
            || (rest.starts_with("or") && number.text(self.input) == "0")
        {
            self.report(number, "a space must follow this number");
        }
    }

    fn string(&mut self, string: Node<'_>) {
        let text = string.text(self.input);
        let is_bytes = string.kind() == SyntaxKind::BYTES;
        if is_bytes && !text.is_ascii() {
            self.report(string, "a bytes literal can hold only ASCII characters");
        }
        if is_raw(text) {
            return;
        }
        let mut escaped = None;
        for (offset, _) in text.match_indices('\\') {
            if escaped != Some(offset) {
                escaped = Some(offset + 1);
                self.escape(string, string.span().start + offset, is_bytes);
            }
        }
    }

    fn fstring(&mut self, string: ast::FString<'_>) {
        if is_raw(string.start().text(self.input)) {
            return;
        }
        let mut pending: Vec<_> = string.parts().collect();
        while let Some(part) = pending.pop() {
            if part.kind() == SyntaxKind::ESCAPE {
                self.escape(part, part.span().start, false);
            } else if let Some(spec) = ast::Field::cast(part).and_then(ast::Field::spec) {
                pending.extend(spec.parts());
            }
        }
    }

    /// Checks the escape whose backslash is at `start`, in the token `token`.
    fn escape(&mut self, token: Node<'_>, start: usize, is_bytes: bool) {
        let Some((letter, rest)) = self.input[start + 1..].split_at_checked(1) else { return };
        let hex = |length| {
            let digits = rest.get(..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
            u32::from_str_radix(digits, 16).ok()
        };
        let message = match letter {
            "x" if hex(2).is_none() => "`\\x` needs two hex digits",
            _ if is_bytes => return,
            "u" if hex(4).is_none() => "`\\u` needs four hex digits",
            "U" if hex(8).is_none_or(|code| code > 0x10FFFF) => "`\\U` needs eight hex digits, up to 0010FFFF",
            "N" if !starts_with_character_name(rest) => "`\\N` needs the name of a character in braces",
            _ => return,
        };
        self.report_part(token, Span { start, end: start + 2 }, message);
    }
}

/// Whether the literal that starts `text` has an `r` in its prefix.
fn is_raw(text: &str) -> bool {
    text.bytes().take_while(u8::is_ascii_alphabetic).any(|letter| letter.eq_ignore_ascii_case(&b'r'))
}

fn starts_with_character_name(text: &str) -> bool {
    let Some(name) = text.strip_prefix('{') else { return false };
    let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == ' ' || c == '-');
    rest.len() < name.len() && rest.starts_with('}')
}
