//! Chooses what the `=>?` actions fail with.
//!
//! In LALRPOP they fail with a whole `ParseError`, though most only wrap their own error in `ParseError::User { error }`.
//! If that is evident for every way in which any action can fail, the wrappers are removed, and the parser needs no
//! lalrpop-util. Otherwise all actions stay as they are, and `%error` is the `ParseError`.

use std::ops::Range;

use syn::{Block, Expr, ExprStruct, Stmt};

use super::code;
use super::tree::{Action, Grammar};
use crate::base::diagnostics::{Problem, Problems};

/// A longer action is not examined. This bounds the recursion, in syn and here.
const MAX_WORDS: usize = 2_000;

/// These macros have no value.
const DIVERGING_MACROS: [&str; 4] = ["panic", "todo", "unimplemented", "unreachable"];

/// These macros hide no `return`, as one of the user's own might.
const PLAIN_MACROS: [&str; 9] =
    ["assert", "assert_eq", "assert_ne", "cfg", "debug_assert", "debug_assert_eq", "format", "matches", "vec"];

/// These functions take their result's type from where it goes, and the operand of `?` does not supply one.
const INFERRING_FUNCTIONS: [&str; 5] = ["collect", "default", "into", "parse", "try_into"];

pub(super) fn choose_error(grammar: &mut Grammar, problems: &mut Problems) {
    let mut rewritten = Vec::new();
    for alternative in grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        let Some(Action { code, is_fallible: true }) = &mut alternative.action else { continue };
        let Some(new) = without_wrappers(code) else {
            grammar.fails_with_parse_error = true;
            problems.push(
                Problem::warning("`%error` is LALRPOP's whole `ParseError`, as an action may fail with any variant")
                    .label(alternative.at, "this does not plainly fail with `ParseError::User { error }`")
                    .note("`into_user()` gives that `ParseError`, with a lexer's error as its `User` variant"),
            );
            return;
        };
        rewritten.push((code, new));
    }
    rewritten.into_iter().for_each(|(code, new)| *code = new);
}

/// Gives the action with `e` for each `ParseError::User { error: e }` that it fails with, unless it may fail otherwise.
fn without_wrappers(action: &str) -> Option<String> {
    let words: Vec<_> = code::words(action).iter().map(|word| word.text).collect();
    let is_unknown_macro = |words: &[&str]| {
        matches!(words, [name, "!", "(" | "[" | "{"] if syn::parse_str::<syn::Ident>(name).is_ok()
            && !PLAIN_MACROS.contains(name) && !DIVERGING_MACROS.contains(name))
    };
    if words.len() > MAX_WORDS || words.windows(3).any(is_unknown_macro) {
        return None;
    }
    // `__` is as long as `<>`, so the offsets hold for both texts.
    let body = syn::parse_str(&action.replace("<>", "__")).ok()?;
    let mut failures = Failures { action, wrappers: Vec::new(), exits: 0 };
    failures.result(&body)?;
    failures.find_exits(&body)?;
    // An exit that the walk has not met, as in a closure or a macro's arguments, may fail with anything.
    if failures.exits != words.iter().filter(|word| ["?", "return"].contains(word)).count() {
        return None;
    }
    failures.wrappers.sort_by_key(|wrapper| wrapper.whole.start);
    let (mut text, mut offset) = (String::new(), 0);
    for Wrapper { whole, error } in failures.wrappers {
        text.extend([action.get(offset..whole.start)?, error]);
        offset = whole.end;
    }
    Some(text + &action[offset..])
}

/// `ParseError::User { error }`
struct Wrapper<'a> {
    whole: Range<usize>,
    error: &'a str,
}

/// The ways in which one action fails. Each method gives `None` if it meets a way that is no [`Wrapper`].
struct Failures<'a> {
    action: &'a str,
    wrappers: Vec<Wrapper<'a>>,
    /// The number of `?`s and `return`s that were examined.
    exits: usize,
}

impl Failures<'_> {
    /// Examines the operand of each `?` and `return` in `expr`.
    fn find_exits(&mut self, expr: &Expr) -> Option<()> {
        let known = self.wrappers.len();
        match expr {
            Expr::Return(exit) => self.result(exit.expr.as_ref()?)?,
            Expr::Try(exit) => {
                self.result(&exit.expr)?;
                if self.wrappers[known..].iter().any(|wrapper| needs_its_type(wrapper.error)) {
                    return None;
                }
            }
            _ => {}
        }
        self.exits += usize::from(matches!(expr, Expr::Return(_) | Expr::Try(_)));
        parts(expr).into_iter().try_for_each(|part| self.find_exits(part))
    }

    /// Examines an expression whose value is a `Result`.
    fn result(&mut self, expr: &Expr) -> Option<()> {
        tails(expr)?.into_iter().try_for_each(|tail| match tail {
            Expr::Call(call) => match &*call.func {
                Expr::Path(function) if function.path.is_ident("Ok") => Some(()),
                Expr::Path(function) if function.path.is_ident("Err") => self.error(call.args.first()?),
                _ => None,
            },
            Expr::MethodCall(call) if call.turbofish.is_none() => {
                match (call.method.to_string().as_str(), call.args.first()?) {
                    ("map", _) => self.result(&call.receiver),
                    ("ok_or", error) => self.error(error),
                    ("map_err" | "ok_or_else", Expr::Closure(closure)) => {
                        matches!(closure.output, syn::ReturnType::Default).then(|| self.error(&closure.body))?
                    }
                    _ => None,
                }
            }
            _ => None,
        })
    }

    /// Examines an expression whose value is a `ParseError`.
    fn error(&mut self, expr: &Expr) -> Option<()> {
        for tail in tails(expr)? {
            let Expr::Struct(literal) = tail else { return None };
            self.wrappers.push(wrapper(self.action, literal)?);
        }
        Some(())
    }
}

fn wrapper<'a>(action: &'a str, literal: &ExprStruct) -> Option<Wrapper<'a>> {
    let segments = Vec::from_iter(&literal.path.segments);
    let [.., ty, variant] = segments[..] else { return None };
    if ty.ident != "ParseError" || variant.ident != "User" {
        return None;
    }
    let start = literal.path.leading_colon.as_ref().map_or(segments[0].ident.span(), |colons| colons.spans[0]);
    let braces = literal.brace_token.span.join().byte_range();
    let first = literal.fields.first()?.colon_token.as_ref();
    let first = first.map_or(braces.start + 1, |colon| colon.spans[0].byte_range().end);
    // The end is found by words, as a comment there would swallow what follows it.
    let field = &action[first..braces.end - 1];
    let end = code::words(field).iter().rfind(|word| word.text != ",")?.at.range().end;
    Some(Wrapper { whole: start.byte_range().start..braces.end, error: field[..end].trim_start() })
}

fn needs_its_type(error: &str) -> bool {
    let mut depth = 0;
    code::words(error).iter().any(|word| {
        depth += word.nesting();
        depth == 0 && INFERRING_FUNCTIONS.contains(&word.text)
    })
}

/// Lists the expressions that can give `expr` its value.
fn tails(expr: &Expr) -> Option<Vec<&Expr>> {
    match expr {
        Expr::Block(block) if block.label.is_none() => tails_of_block(&block.block),
        Expr::If(choice) => {
            Some([tails_of_block(&choice.then_branch)?, tails(&choice.else_branch.as_ref()?.1)?].concat())
        }
        Expr::Match(choice) => {
            Some(choice.arms.iter().map(|arm| tails(&arm.body)).collect::<Option<Vec<_>>>()?.concat())
        }
        Expr::Paren(inner) => tails(&inner.expr),
        Expr::Return(_) => Some(Vec::new()),
        Expr::Macro(call) if DIVERGING_MACROS.iter().any(|name| call.mac.path.is_ident(name)) => Some(Vec::new()),
        _ => Some(vec![expr]),
    }
}

fn tails_of_block(block: &Block) -> Option<Vec<&Expr>> {
    match block.stmts.last()? {
        // A `#[cfg]` can make an earlier block the last one.
        Stmt::Expr(Expr::Block(last), None) if !last.attrs.is_empty() => None,
        Stmt::Expr(last, None) => tails(last),
        // A block that ends in a statement has a `Result`'s type only if it diverges.
        _ => Some(Vec::new()),
    }
}

/// Lists the expressions directly inside the usual forms, but not those in a closure.
fn parts(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Assign(assignment) => vec![&assignment.right],
        Expr::Binary(operation) => vec![&operation.left, &operation.right],
        Expr::Block(block) => statements(&block.block).collect(),
        Expr::Call(call) => call.args.iter().collect(),
        Expr::Field(access) => vec![&access.base],
        Expr::ForLoop(repetition) => statements(&repetition.body).chain([&*repetition.expr]).collect(),
        Expr::If(choice) => {
            let otherwise = choice.else_branch.iter().map(|(_, branch)| &**branch);
            statements(&choice.then_branch).chain(otherwise).chain([&*choice.cond]).collect()
        }
        Expr::Match(choice) => choice.arms.iter().map(|arm| &*arm.body).chain([&*choice.expr]).collect(),
        Expr::MethodCall(call) => call.args.iter().chain([&*call.receiver]).collect(),
        Expr::Return(exit) => exit.expr.as_deref().into_iter().collect(),
        Expr::Struct(literal) => literal.fields.iter().map(|field| &field.expr).collect(),
        Expr::Tuple(tuple) => tuple.elems.iter().collect(),
        Expr::Cast(syn::ExprCast { expr, .. })
        | Expr::Let(syn::ExprLet { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Reference(syn::ExprReference { expr, .. })
        | Expr::Try(syn::ExprTry { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. }) => vec![expr],
        _ => Vec::new(),
    }
}

fn statements(block: &Block) -> impl Iterator<Item = &Expr> {
    let expressions = block.stmts.iter().flat_map(|statement| match statement {
        Stmt::Expr(expr, _) => [Some(expr), None],
        Stmt::Local(syn::Local { init: Some(init), .. }) => {
            [Some(&*init.expr), init.diverge.as_ref().map(|(_, branch)| &**branch)]
        }
        _ => [None, None],
    });
    expressions.flatten()
}

#[cfg(test)]
mod tests {
    use super::without_wrappers;

    /// `E(x)` stands for a wrapper around `x`.
    fn spelled_out(action: &str) -> String {
        action.replace("E(x)", "ParseError::User { error: x }")
    }

    #[test]
    fn the_wrappers_that_an_action_fails_with_are_removed() {
        for action in [
            "Ok(<>)",
            "<>.parse().map_err(|_| E(x)).map(f)",
            "match f(\"é?\", <>) { 0 => Err(E(x)), 1 => unreachable!(), n => n.ok_or(E(x)) }",
            "{ let Some(n) = a else { return Err(E(x)) }; if !(b) { Err(E(x)) } else { Ok(P { n }) } }",
            "Ok(f(&a.ok_or_else(|| { g(); E(x) })?, vec![]))",
        ] {
            assert_eq!(without_wrappers(&spelled_out(action)), Some(action.replace("E(x)", "x")));
        }
        for (action, expected) in [
            ("Err(::lalrpop_util::ParseError::User { error })", "Err(error)"),
            ("Err(ParseError::User {\n error: (<>, 1), // why\n })", "Err((<>, 1))"),
            ("Err(ParseError::User { error: a.into() })", "Err(a.into())"),
            ("{ log.push(E(x)); Err(E(x)) }", "{ log.push(E(x)); Err(x) }"),
        ] {
            assert_eq!(without_wrappers(&spelled_out(action)), Some(spelled_out(expected)));
        }
    }

    #[test]
    fn an_action_that_may_fail_in_another_way_is_left_alone() {
        for action in [
            "<>.parse().map_err(|_| fail(\"big\"))",
            "number(<>)",
            "Ok(number(<>)?)",
            "Err(ParseError::InvalidToken { location })",
            "{ let error = E(x); Err(error) }",
            "{ ensure!(a); Err(E(x)) }",
            "Ok(vec![a.ok_or(E(x))?])",
            "Ok(all(|a| a.ok_or(E(x))?))",
            "Ok(a.ok_or(ParseError::User { error: b.into() })?)",
            "{ #[cfg(a)] { f() } #[cfg(not(a))] { Ok(1) } }",
            "not Rust",
            &format!("Ok({}1)", "-".repeat(100_000)),
        ] {
            assert_eq!(without_wrappers(&spelled_out(action)), None, "{action}");
        }
    }
}
