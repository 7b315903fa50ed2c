//! The syntax tree: a grammar as it was written, before any name is resolved.

use std::collections::HashSet;

pub(crate) use super::disabled::Disabled;
use crate::base::diagnostics::Location;
use crate::grammar::Associativity;
pub(crate) use crate::grammar::settings::{Dialect, Message, Settings, SharedEnum};
pub(crate) use crate::grammar::written::{
    Code, Finisher, Guard, Lint, Located, Name, Param, ParamValue, Pattern, Spelling, TerminalRef,
};

/// The items of a grammar, sorted by kind. The items of an included file stand where its `%include` stood.
#[derive(Clone, Debug, Default)]
pub(crate) struct File {
    pub(crate) dialect: Dialect,
    /// Whole `use …;` items.
    pub(crate) uses: Vec<Code>,
    pub(crate) params: Vec<Param>,
    /// `%error Type;`
    pub(crate) error_type: Option<Code>,
    /// `%input &[u8];`
    pub(crate) byte_input: Option<Location>,
    /// `%lexer Type;`: tokens are values of this type, from the user's own lexer.
    pub(crate) token_type: Option<Code>,
    /// `%location Type;`: that lexer gives each token between two values of this type.
    pub(crate) location_type: Option<Code>,
    /// `%keep_tokens;`
    pub(crate) keeps_tokens: bool,
    /// The symbols of `%gap_order`.
    pub(crate) gap_order: Vec<Located<Symbol>>,
    pub(crate) tokens: Vec<Token>,
    pub(crate) skips: Vec<Lexeme>,
    pub(crate) layout: Layout,
    /// `%fragment NAME = r"…";`, used as `{NAME}` in regexes.
    pub(crate) fragments: Vec<(Name, Pattern)>,
    /// `%inclusive A B;`
    pub(crate) inclusive_modes: Vec<Name>,
    /// The names of the `%mode Name { … }` blocks, each once.
    pub(crate) modes: Vec<Name>,
    /// `%rank A > B > C;`. Of regexes that match the same text, the earlier wins. A token that has any rank, even from
    /// `%rank A;` alone, wins over a `%skip`.
    pub(crate) ranks: Vec<Vec<TerminalRef>>,
    /// `%contextual "get" ">>";`
    pub(crate) contextual: Vec<TerminalRef>,
    /// `%reserved "goto";`. These tokens are lexed for every entry point, even if no rule uses them.
    pub(crate) reserved: Vec<TerminalRef>,
    /// The reserved literals that have the suffix `i`.
    pub(crate) reserved_in_any_case: HashSet<String>,
    /// `%ignore_case;` makes every literal match in any case.
    pub(crate) ignore_case: bool,
    /// The precedence lines. Later ones bind tighter.
    pub(crate) precedence: Vec<PrecedenceLine>,
    pub(crate) rules: Vec<Rule>,
    /// `%name Expr "an expression";`, for a rule or a terminal.
    pub(crate) display_names: Vec<(TerminalRef, String)>,
    pub(crate) settings: Settings,
    /// The names in the parts that `#[cfg(…)]` turns off. No other field holds anything of those parts.
    pub(crate) disabled: Disabled,
    /// The name in each `feature = "name"` of a `#[cfg(…)]`.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) tested_features: Vec<Name>,
    /// Where each item of a `.lr` file stands, with its doc comments and attributes, even if it has an error.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) items: Vec<Location>,
}

/// One terminal of a `%token` directive.
#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) name: TerminalRef,
    /// `%token NAME -> Type = …`
    pub(crate) ty: Option<Code>,
    pub(crate) definition: TokenDefinition,
    /// `=> value` or `=>? value`. A token has an action exactly if it has a type.
    pub(crate) action: Option<Action>,
}

#[derive(Clone, Debug)]
pub(crate) enum TokenDefinition {
    /// `%token A;` declares a name with no pattern.
    Bare,
    /// A Yacc token with the number 0, which is another name for the end of input.
    End,
    /// `= r"…"`, `= "…"` or `= text:r"…"`. Rules may write a literal in place of its token's name.
    Text { binding: Option<Binding>, lexeme: Box<Lexeme> },
    /// `= Token::Number(n)`: a Rust pattern for the `%lexer` type, perhaps with a guard, `if n > 0`.
    Rust { pattern: Code, guard: Option<Code> },
}

/// A pattern and what the lexer does on matching it.
#[derive(Clone, Debug)]
pub(crate) struct Lexeme {
    /// `%skip NAME = …`
    pub(crate) name: Option<Name>,
    pub(crate) pattern: Pattern,
    /// The modes of the enclosing `%mode A, B { … }`; none for the mode `main`.
    pub(crate) modes: Vec<Name>,
    pub(crate) mode_change: Option<ModeChange>,
    pub(crate) finish: Option<Finisher>,
    pub(crate) guard: Option<Guard>,
    /// `%join`
    pub(crate) join: Option<Location>,
    /// `%first_on_line`
    pub(crate) first_on_line: Option<Location>,
}

impl Lexeme {
    /// A lexeme of the mode `main` that has no options.
    pub(crate) fn plain(pattern: Pattern) -> Self {
        Self {
            name: None,
            pattern,
            modes: Vec::new(),
            mode_change: None,
            finish: None,
            guard: None,
            join: None,
            first_on_line: None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum ModeChange {
    /// `%push Mode`
    Push(Name),
    /// `%pop`
    Pop,
    /// `%switch Mode`
    Switch(Name),
}

/// The directives that make tokens from lines. Each is located at its name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// `%indent NEWLINE INDENT DEDENT;`
    pub(crate) indent: Option<Located<[TerminalRef; 3]>>,
    /// The pairs of `%brackets`.
    pub(crate) brackets: Vec<[TerminalRef; 2]>,
    pub(crate) line_end_after: Option<Located<LineEnd>>,
    pub(crate) line_end_before: Option<Located<LineEnd>>,
    pub(crate) heredoc: Option<Located<Heredoc>>,
}

impl Layout {
    pub(crate) fn line_ends(&self) -> impl Iterator<Item = &LineEnd> {
        self.line_end_after.iter().chain(&self.line_end_before).map(|line_end| &line_end.value)
    }

    /// The tokens that the directives declare.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = &TerminalRef> {
        let of_indent = self.indent.iter().flat_map(|indent| &indent.value);
        let bodies = self.heredoc.iter().map(|heredoc| &heredoc.value.body);
        of_indent.chain(bodies).chain(self.line_ends().map(|line_end| &line_end.token))
    }

    /// A place in each directive.
    pub(crate) fn places(&self) -> impl Iterator<Item = Location> {
        self.tokens().chain(self.brackets.iter().flatten()).map(|name| name.at)
    }
}

/// `%line_end END before "}";` or `%line_end END after NAME ")";`
#[derive(Clone, Debug)]
pub(crate) struct LineEnd {
    pub(crate) token: TerminalRef,
    pub(crate) listed: Vec<TerminalRef>,
}

/// `%heredoc BODY after OPENER %finish path;`
#[derive(Clone, Debug)]
pub(crate) struct Heredoc {
    pub(crate) body: TerminalRef,
    pub(crate) openers: Vec<TerminalRef>,
    pub(crate) finisher: Option<Finisher>,
}

#[derive(Clone, Debug)]
pub(crate) struct PrecedenceLine {
    pub(crate) associativity: Associativity,
    pub(crate) terminals: Vec<TerminalRef>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) name: Name,
    /// The lines of its doc comment.
    pub(crate) docs: Vec<String>,
    pub(crate) is_pub: bool,
    pub(crate) is_inline: bool,
    pub(crate) parameters: Vec<Name>,
    pub(crate) ty: Option<Code>,
    /// A Yacc rule may be written in several parts. Its alternatives are all here, and their locations give their order
    /// in the file.
    pub(crate) alternatives: Vec<Alternative>,
}

impl Rule {
    /// Gives the `_` of a rule that leaves its type to be inferred.
    pub(crate) fn placeholder_type(&self) -> Option<&Code> {
        self.ty.as_ref().filter(|ty| ty.value == "_")
    }

    /// Calls `visit` on every symbol, outer ones first.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Located<Symbol>)) {
        for alternative in &self.alternatives {
            for element in &alternative.elements {
                element.symbol.walk(visit);
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub(crate) elements: Vec<Element>,
    /// `%prec NAME`
    pub(crate) precedence: Option<TerminalRef>,
    /// `%shift "else"`
    pub(crate) yields_to: Vec<TerminalRef>,
    /// `%prefer N`
    pub(crate) preference: Option<Located<i32>>,
    /// `%as Name`
    pub(crate) node: Option<Name>,
    /// The lines of its doc comment.
    pub(crate) docs: Vec<String>,
    pub(crate) action: Option<Action>,
    /// The location covers the symbols, or `%empty`, and leaves out the action.
    pub(crate) at: Location,
}

/// One symbol of an alternative or a group, with its binding if it has one: `left:Expr`.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(crate) binding: Option<Binding>,
    pub(crate) symbol: Located<Symbol>,
}

/// What stands before the colon: `x`, `mut x`, or a tuple of those, `(key, mut value)`.
#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub(crate) pattern: Code,
    pub(crate) names: Vec<Name>,
    /// The first name that is a keyword of Rust. Only a typed tree can use such a binding.
    pub(crate) keyword: Option<Name>,
}

#[derive(Clone, Debug)]
pub(crate) enum Symbol {
    /// A rule, a token or a parameter; `error` is the error terminal unless the grammar defines it.
    Name(String),
    /// `"+"`, or `"select"i`.
    Literal { text: String, ignore_case: bool },
    /// `@L`, the start of the next symbol.
    NextStart,
    /// `@R`, the end of the symbol before.
    PreviousEnd,
    /// `%same_line`
    SameLine,
    /// `Name<A, B>`
    Apply(Name, Vec<Located<Symbol>>),
    /// `(A B | C)`. If a choice has bindings, the bound symbols make its value.
    Group(Vec<Vec<Element>>),
    /// `X?`
    Optional(Box<Located<Symbol>>),
    /// `X*`
    ZeroOrMore(Box<Located<Symbol>>),
    /// `X+`
    OneOrMore(Box<Located<Symbol>>),
}

impl Located<Symbol> {
    /// Visits this symbol and all that are inside it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.value {
            Symbol::Name(_) | Symbol::Literal { .. } | Symbol::NextStart | Symbol::PreviousEnd | Symbol::SameLine => {}
            Symbol::Apply(_, arguments) => {
                for argument in arguments {
                    argument.walk(visit);
                }
            }
            Symbol::Group(choices) => {
                for element in choices.iter().flatten() {
                    element.symbol.walk(visit);
                }
            }
            Symbol::Optional(item) | Symbol::ZeroOrMore(item) | Symbol::OneOrMore(item) => item.walk(visit),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub(crate) code: Code,
    /// `=>?`
    pub(crate) is_fallible: bool,
    /// Whether the code says `span!()`.
    pub(crate) uses_span: bool,
    /// Each `x` of a `span!(x)` in the code.
    pub(crate) span_names: Vec<Name>,
    /// The lint levels of its rule, and then those of its alternative.
    pub(crate) lints: Vec<Lint>,
}
