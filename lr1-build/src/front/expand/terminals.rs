//! Numbers the terminals, which are the declared tokens and the literals in the rules, in the order in which they are
//! first written.
//!
//! A literal and a token may be one terminal: after `%token PLUS = "+";`, both `PLUS` and `"+"` refer to it.

use std::collections::{BTreeMap, HashMap};

use super::RuleId;
use super::checks::duplicate;
use crate::base::collections::IdVec;
use crate::base::diagnostics::{Location, Problem, Problems, nearest};
use crate::front::syntax::ast::{self, Dialect, Spelling, Symbol, TerminalRef, TokenDefinition};
use crate::grammar::semantics::ActionId;
use crate::grammar::{LALRPOP_ERROR, Precedence, Terminal, TerminalId};

pub(super) struct Terminals<'a> {
    pub(super) all: IdVec<TerminalId, Terminal>,
    pub(super) info: IdVec<TerminalId, TerminalInfo<'a>>,
    pub(super) by_name: HashMap<&'a str, TerminalId>,
    pub(super) by_literal: HashMap<&'a str, TerminalId>,
    pub(super) error: Option<TerminalId>,
    /// The names in precedence lines that are not terminals, such as a `NEG` that is only used in `%prec NEG`.
    pub(super) levels: HashMap<&'a Spelling, Precedence>,
    disabled: &'a ast::Disabled,
}

/// What expansion knows about a terminal, beyond what the grammar keeps in [`Terminal`].
#[derive(Default)]
pub(super) struct TerminalInfo<'a> {
    /// A terminal may be declared once for each mode and each change of mode. A literal that is only used in rules has no declaration.
    pub(super) declarations: Vec<&'a ast::Token>,
    pub(super) is_named: bool,
    /// Whether a directive such as `%indent` declares it, and no pattern matches it.
    pub(super) is_layout: bool,
    /// Whether a rule has the literal with the suffix `i`.
    pub(super) ignore_case: bool,
    /// The action that makes the token's value, if the token has a type.
    pub(super) conversion: Option<ActionId>,
}

impl<'a> TerminalInfo<'a> {
    pub(super) fn lexemes(&self) -> impl Iterator<Item = &'a ast::Lexeme> {
        self.declarations.iter().filter_map(|token| lexeme_of(token))
    }
}

fn lexeme_of(token: &ast::Token) -> Option<&ast::Lexeme> {
    if let TokenDefinition::Text { lexeme, .. } = &token.definition { Some(lexeme) } else { None }
}

fn modes_of(token: &ast::Token) -> Vec<&str> {
    let modes: Vec<_> =
        lexeme_of(token).iter().flat_map(|lexeme| &lexeme.modes).map(|mode| mode.value.as_str()).collect();
    if modes.is_empty() { vec!["main"] } else { modes }
}

/// Whether a token leaves its mode, and the mode that it enters.
fn mode_change_of(token: &ast::Token) -> Option<(bool, Option<&str>)> {
    Some(match lexeme_of(token)?.mode_change.as_ref()? {
        ast::ModeChange::Push(mode) => (false, Some(&mode.value)),
        ast::ModeChange::Pop => (true, None),
        ast::ModeChange::Switch(mode) => (true, Some(&mode.value)),
    })
}

/// A place where a terminal is written.
enum Occurrence<'a> {
    Token(&'a ast::Token),
    Name(&'a str),
    /// The text, and whether it has the suffix `i`.
    Literal(&'a str, bool),
}

impl<'a> Terminals<'a> {
    pub(super) fn new(file: &'a ast::File, rules: &HashMap<&str, RuleId>, problems: &mut Problems) -> Self {
        let mut this = Self {
            all: IdVec::new(),
            info: IdVec::new(),
            by_name: HashMap::new(),
            by_literal: HashMap::new(),
            error: None,
            levels: HashMap::new(),
            disabled: &file.disabled,
        };
        this.add("$".to_owned(), None, Location::START);
        this.add("<invalid>".to_owned(), None, Location::START);

        // `aliases` has the token that each literal stands for. If several tokens have that text, one of the mode
        // `main` wins, or else the first; `second_names` has the next one, for a warning.
        let (mut aliases, mut second_names) = (BTreeMap::new(), HashMap::new());
        let mut named: Vec<_> =
            file.tokens.iter().filter(|token| matches!(token.name.value, Spelling::Name(_))).collect();
        named.sort_by_cached_key(|token| !modes_of(token).contains(&"main"));
        for token in named {
            if let (Some(lexeme), Spelling::Name(name)) =
                (lexeme_of(token).filter(|lexeme| !lexeme.pattern.is_regex), &token.name.value)
            {
                let text = lexeme.pattern.text.as_str();
                if *aliases.entry(text).or_insert(name.as_str()) != name {
                    second_names.entry(text).or_insert(name.as_str());
                }
            }
        }
        for (at, occurrence) in occurrences(file, rules) {
            match occurrence {
                Occurrence::Token(token) => this.declare(token, file, rules, problems),
                Occurrence::Name(name) => _ = this.named(name, at),
                Occurrence::Literal(text, ignore_case) => {
                    let id = match aliases.get(text).filter(|_| !this.by_literal.contains_key(text)) {
                        Some(name) => {
                            if let Some(second_name) = second_names.get(text) {
                                problems.push(ambiguous_literal(text, at, name, second_name));
                            }
                            this.named(name, at)
                        }
                        None => this.literal(text, at),
                    };
                    this.by_literal.insert(text, id);
                    this.info[id].ignore_case |= ignore_case;
                }
            }
        }
        for (text, name) in aliases {
            this.by_literal.entry(text).or_insert(this.by_name[name]);
        }
        let is_builtin = |id: &TerminalId| file.dialect == Dialect::Yacc || this.info[*id].declarations.is_empty();
        this.error = this.by_name.get("error").copied().filter(is_builtin);
        if let Some(&lalrpop) = this.by_name.get(LALRPOP_ERROR)
            && let Some(yacc) = this.error.replace(lalrpop)
        {
            let problem = Problem::error("a grammar recovers either by `error` or by `!`")
                .label(this.all[lalrpop].at, "this asks for LALRPOP's way")
                .label(this.all[yacc].at, "and this for Yacc's");
            problems.push(problem.help("write the same one in every alternative"));
        }
        this.add_precedences(file, rules, problems);
        for (name, display_name) in &file.display_names {
            if let Some(id) = this.find(&name.value) {
                this.all[id].display_name = Some(display_name.clone());
            }
        }
        super::layout::declare(file, rules, &mut this, problems);
        this
    }

    fn add(&mut self, name: String, literal: Option<&str>, at: Location) -> TerminalId {
        self.info.push(TerminalInfo { is_named: literal.is_none(), ..TerminalInfo::default() });
        self.all.push(Terminal { name, literal: literal.map(str::to_owned), display_name: None, precedence: None, at })
    }

    fn named(&mut self, name: &'a str, at: Location) -> TerminalId {
        let id = self.by_name.get(name).copied().unwrap_or_else(|| self.add(name.to_owned(), None, at));
        *self.by_name.entry(name).or_insert(id)
    }

    fn literal(&mut self, text: &'a str, at: Location) -> TerminalId {
        let id = self.by_literal.get(text).copied().unwrap_or_else(|| self.add(format!("{text:?}"), Some(text), at));
        *self.by_literal.entry(text).or_insert(id)
    }

    fn declare(
        &mut self,
        token: &'a ast::Token,
        file: &ast::File,
        rules: &HashMap<&str, RuleId>,
        problems: &mut Problems,
    ) {
        let at = token.name.at;
        let id = match (&token.name.value, &token.definition) {
            (Spelling::Name(name), TokenDefinition::End) => {
                self.by_name.insert(name, TerminalId::END);
                return;
            }
            (Spelling::Literal(text), TokenDefinition::End) => {
                self.by_literal.insert(text, TerminalId::END);
                return;
            }
            (Spelling::Name(name), _) => self.named(name, at),
            (Spelling::Literal(text), _) => self.literal(text, at),
        };
        let (terminal, info) = (&mut self.all[id], &mut self.info[id]);
        if let Some(rule) = rules.get(terminal.name.as_str()) {
            let problem = Problem::error(format!("`{}` is both a token and a rule", terminal.name));
            problems.push(
                problem
                    .label(file.rules[rule.0 as usize].name.at, "the rule")
                    .label(at, "the token")
                    .help("rename one of the two"),
            );
        }
        let clashes = |other: &&&ast::Token| {
            token.ty.is_some()
                || other.ty.is_some()
                || modes_of(other).iter().any(|mode| modes_of(token).contains(mode))
                    && mode_change_of(other) == mode_change_of(token)
        };
        if file.dialect == Dialect::Lr
            && let Some(first) = info.declarations.iter().find(clashes)
        {
            let problem = duplicate(&format!("the token `{}` is declared", terminal.name), at, first.name.at);
            problems.push(problem.help("join the patterns with `|` in one regex, or rename one of the two"));
        }
        if info.declarations.is_empty() {
            terminal.at = at;
            let literal =
                lexeme_of(token).filter(|lexeme| !lexeme.pattern.is_regex).map(|lexeme| lexeme.pattern.text.clone());
            terminal.literal = terminal.literal.take().or(literal);
        }
        info.declarations.push(token);
    }

    pub(super) fn find(&self, spelling: &Spelling) -> Option<TerminalId> {
        match spelling {
            Spelling::Name(name) => self.by_name.get(name.as_str()).copied(),
            Spelling::Literal(text) => self.by_literal.get(text.as_str()).copied(),
        }
    }

    /// Looks up the terminal that a directive names, and reports an error if there is none. A directive may name a
    /// terminal that only disabled parts have, and then does nothing for it.
    pub(super) fn require(&self, name: &TerminalRef, problems: &mut Problems) -> Option<TerminalId> {
        let found = self.find(&name.value);
        if found.is_none() && !problems.is_full() && !self.disabled.mentions(&name.value) {
            let problem = Problem::error(format!("`{}` is not a token of the grammar", shown(&name.value)));
            problems.push(self.suggest(&name.value, problem.label(name.at, "it is not declared, and no rule uses it")));
        }
        found
    }

    pub(super) fn suggest(&self, unknown: &Spelling, problem: Problem) -> Problem {
        match nearest(&shown(unknown), self.all.iter().skip(2).map(|terminal| terminal.name.as_str())) {
            Some(known) => problem.did_you_mean(known),
            None => problem,
        }
    }
}

fn ambiguous_literal(literal: &str, at: Location, taken: &str, other: &str) -> Problem {
    Problem::warning(format!("`{literal:?}` is the text of both `{taken}` and `{other}`"))
        .label(at, format!("in every rule it means `{taken}`"))
        .help("write the name of the token that you mean")
}

/// Writes a terminal as the grammar does, a literal with its quotes.
pub(super) fn shown(spelling: &Spelling) -> String {
    match spelling {
        Spelling::Name(name) => name.clone(),
        Spelling::Literal(text) => format!("{text:?}"),
    }
}

/// Lists the places where a terminal is declared or used, in the order of the text.
fn occurrences<'a>(file: &'a ast::File, rules: &HashMap<&str, RuleId>) -> Vec<(Location, Occurrence<'a>)> {
    let mut occurrences: Vec<_> = file.tokens.iter().map(|token| (token.name.at, Occurrence::Token(token))).collect();
    // Yacc declares a token by giving it a precedence.
    let declared = file.precedence.iter().filter(|_| file.dialect == Dialect::Yacc).flat_map(|line| &line.terminals);
    for name in declared.chain(&file.reserved) {
        match &name.value {
            Spelling::Literal(text) => {
                occurrences.push((name.at, Occurrence::Literal(text, file.reserved_in_any_case.contains(text))))
            }
            Spelling::Name(text) if file.dialect == Dialect::Yacc => {
                occurrences.push((name.at, Occurrence::Name(text)))
            }
            Spelling::Name(_) => {}
        }
    }
    occurrences.extend(file.layout.tokens().map(|name| match &name.value {
        Spelling::Literal(text) => (name.at, Occurrence::Literal(text, false)),
        Spelling::Name(text) => (name.at, Occurrence::Name(text)),
    }));
    for rule in &file.rules {
        rule.walk(&mut |symbol| match &symbol.value {
            Symbol::Literal { text, ignore_case } => {
                occurrences.push((symbol.at, Occurrence::Literal(text, *ignore_case)))
            }
            Symbol::Name(name) if name == LALRPOP_ERROR || (name == "error" && !rules.contains_key("error")) => {
                occurrences.push((symbol.at, Occurrence::Name(name)))
            }
            _ => {}
        });
    }
    occurrences.sort_by_key(|occurrence| occurrence.0);
    occurrences
}
