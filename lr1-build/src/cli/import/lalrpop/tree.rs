//! The syntax tree of a LALRPOP grammar. Types and actions are kept as text.

use std::fmt;

use crate::base::diagnostics::Location;
use crate::front::syntax::ast::Located;

pub(super) const TYPE_OF_SYMBOL: &str = "##";

#[derive(Default)]
pub(super) struct Grammar {
    /// The comments before `grammar;`.
    pub(super) comments: Vec<String>,
    pub(super) uses: Vec<String>,
    pub(super) generics: Vec<Located<String>>,
    /// Each `name: Type`.
    pub(super) parameters: Vec<(String, String)>,
    /// What follows `where`.
    pub(super) predicates: Option<String>,
    pub(super) location_type: Option<Located<String>>,
    pub(super) error_type: Option<String>,
    /// Whether the `=>?` actions fail with LALRPOP's `ParseError`, and not with the `error_type` inside it.
    pub(super) fails_with_parse_error: bool,
    /// The type of `enum` in `extern`, for a grammar with a lexer of its own.
    pub(super) token_type: Option<String>,
    pub(super) conversions: Vec<Conversion>,
    /// The blocks of `match { … } else { … }`, the strongest first.
    pub(super) tiers: Vec<Vec<MatchEntry>>,
    pub(super) rules: Vec<Rule>,
}

/// `number => Token::Number(<i64>)`
pub(super) struct Conversion {
    pub(super) terminal: Terminal,
    pub(super) at: Location,
    /// The predicate of a `#[cfg]` that is carried over.
    pub(super) cfg: Option<String>,
    /// With `v0`, `v1` and so on in place of each `<Type>`.
    pub(super) pattern: String,
    pub(super) payload_types: Vec<String>,
}

pub(super) enum MatchEntry {
    /// `_`
    Others,
    Skip(Located<Terminal>),
    Token {
        pattern: Located<Terminal>,
        name: Terminal,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Terminal {
    Name(String),
    Literal(String),
    Regex(String),
}

/// The terminal's name in LALRPOP's errors.
impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Regex(text) => write!(f, "r#{text:?}#"),
        }
    }
}

#[derive(Clone)]
pub(super) struct Rule {
    pub(super) comments: Vec<String>,
    /// The predicate of a `#[cfg]` that is carried over.
    pub(super) cfg: Option<String>,
    pub(super) name: Located<String>,
    pub(super) is_pub: bool,
    pub(super) is_inline: bool,
    pub(super) parameters: Vec<String>,
    /// With [`TYPE_OF_SYMBOL`] in place of each `#Symbol#`.
    pub(super) ty: Option<String>,
    /// The symbol of each `#Symbol#` in the type.
    pub(super) symbols_in_type: Vec<Located<Symbol>>,
    pub(super) alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub(super) struct Alternative {
    pub(super) comments: Vec<String>,
    /// The predicate of a `#[cfg]` that is carried over.
    pub(super) cfg: Option<String>,
    /// From `#[precedence(level = "1")]`.
    pub(super) level: Option<u32>,
    /// From `#[assoc(side = "left")]`.
    pub(super) side: Option<Side>,
    pub(super) elements: Vec<Element>,
    pub(super) condition: Option<Condition>,
    pub(super) action: Option<Action>,
    pub(super) at: Location,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
    None,
    All,
}

/// `if Parameter == "text"`, or with `!=`, `~~` or `!~`.
#[derive(Clone)]
pub(super) struct Condition {
    pub(super) parameter: Located<String>,
    pub(super) is_negated: bool,
    pub(super) is_regex: bool,
    pub(super) text: String,
}

#[derive(Clone)]
pub(super) struct Action {
    pub(super) code: String,
    /// `=>?`
    pub(super) is_fallible: bool,
}

#[derive(Clone)]
pub(super) struct Element {
    pub(super) selection: Selection,
    pub(super) symbol: Located<Symbol>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Selection {
    None,
    /// `<Symbol>`
    Chosen,
    /// `<pattern:Symbol>`
    Named(String),
}

#[derive(Clone)]
pub(super) enum Symbol {
    /// A rule or a parameter, with a macro's arguments; until names are resolved, also a terminal.
    Name(String, Vec<Located<Symbol>>),
    Terminal(Terminal),
    Group(Vec<Element>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Located<Symbol>>, char),
    /// `@L`
    NextStart,
    /// `@R`
    PreviousEnd,
    /// `!`
    Error,
}

impl Grammar {
    /// The names of rules, parameters and terminals.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let matched = self.tiers.iter().flatten().filter_map(|entry| match entry {
            MatchEntry::Token { name, .. } => Some(name),
            _ => None,
        });
        let terminals = self.conversions.iter().map(|conversion| &conversion.terminal).chain(matched);
        let terminals =
            terminals.filter_map(|terminal| if let Terminal::Name(name) = terminal { Some(name) } else { None });
        let rules = self.rules.iter().flat_map(|rule| rule.parameters.iter().chain([&rule.name.value]));
        rules.chain(terminals).map(String::as_str)
    }

    /// The place of the first `!`.
    pub(super) fn first_recovery(&self) -> Option<Location> {
        let mut first = None;
        for rule in &self.rules {
            rule.walk(&mut |symbol| first = first.or(matches!(symbol.value, Symbol::Error).then_some(symbol.at)));
        }
        first
    }

    pub(super) fn location_type(&self) -> &str {
        let implied = if self.token_type.is_some() { "()" } else { "usize" };
        self.location_type.as_ref().map_or(implied, |ty| &ty.value)
    }

    pub(super) fn error_type(&self) -> &str {
        self.error_type.as_deref().unwrap_or("&'static str")
    }

    /// The type of the imported grammar's `%error`.
    pub(super) fn action_error_type(&self) -> String {
        if !self.fails_with_parse_error {
            return self.error_type().to_owned();
        }
        let token = self.token_type.as_deref().unwrap_or("lalrpop_util::lexer::Token<'input>");
        format!("lalrpop_util::ParseError<{}, {token}, {}>", self.location_type(), self.error_type())
    }
}

impl Rule {
    /// Calls `visit` on every symbol, outer ones first.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Located<Symbol>)) {
        for element in self.alternatives.iter().flat_map(|alternative| &alternative.elements) {
            Symbol::walk(&element.symbol, visit);
        }
        self.symbols_in_type.iter().for_each(|symbol| Symbol::walk(symbol, visit));
    }
}

impl Symbol {
    pub(super) fn walk<'a>(symbol: &'a Located<Self>, visit: &mut impl FnMut(&'a Located<Self>)) {
        visit(symbol);
        match &symbol.value {
            Self::Name(_, arguments) => arguments.iter().for_each(|argument| Self::walk(argument, visit)),
            Self::Group(elements) => elements.iter().for_each(|element| Self::walk(&element.symbol, visit)),
            Self::Repeat(inner, _) => Self::walk(inner, visit),
            _ => {}
        }
    }

    /// The symbols directly inside, from left to right.
    pub(super) fn parts_mut(&mut self) -> Vec<&mut Located<Self>> {
        match self {
            Self::Name(_, arguments) => arguments.iter_mut().collect(),
            Self::Group(elements) => elements.iter_mut().map(|element| &mut element.symbol).collect(),
            Self::Repeat(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }
}

/// Gives the positions whose values LALRPOP passes on: those written `<name:A>`, or else those written `<A>`, or else
/// all.
pub(super) fn selected(elements: &[Element]) -> Vec<usize> {
    let with = |test: fn(&Selection) -> bool| {
        let positions: Vec<_> = (0..elements.len()).filter(|&index| test(&elements[index].selection)).collect();
        (!positions.is_empty()).then_some(positions)
    };
    with(|selection| matches!(selection, Selection::Named(_)))
        .or_else(|| with(|selection| *selection == Selection::Chosen))
        .unwrap_or_else(|| (0..elements.len()).collect())
}
