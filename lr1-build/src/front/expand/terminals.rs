//! The terminals: the declared tokens and the literals of the rules, with their precedences.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::RuleId;
use super::checks::duplicate;
use crate::base::collections::IdVec;
use crate::base::diagnostics::{Location, Problem, Problems, nearest};
use crate::front::syntax::ast::{self, Dialect, Spelling, Symbol, TerminalRef, TokenDefinition};
use crate::grammar::semantics::ActionId;
use crate::grammar::{Precedence, Terminal, TerminalId};

pub(super) struct Terminals<'a> {
    pub(super) all: IdVec<TerminalId, Terminal>,
    pub(super) details: IdVec<TerminalId, Details<'a>>,
    pub(super) by_name: HashMap<&'a str, TerminalId>,
    pub(super) by_literal: HashMap<&'a str, TerminalId>,
    pub(super) error: Option<TerminalId>,
    /// The names in precedence lines that are no terminals.
    levels: HashMap<&'a Spelling, Precedence>,
}

#[derive(Default)]
pub(super) struct Details<'a> {
    /// One for each mode that has it; none for a literal that only rules mention.
    pub(super) declarations: Vec<&'a ast::Token>,
    pub(super) is_named: bool,
    /// Whether a rule has the literal with the suffix `i`.
    pub(super) ignore_case: bool,
    pub(super) conversion: Option<ActionId>,
}

impl<'a> Details<'a> {
    pub(super) fn lexemes(&self) -> impl Iterator<Item = &'a ast::Lexeme> {
        self.declarations.iter().filter_map(|token| lexeme_of(token))
    }
}

fn lexeme_of(token: &ast::Token) -> Option<&ast::Lexeme> {
    if let TokenDefinition::Text { lexeme, .. } = &token.definition { Some(lexeme) } else { None }
}

fn modes_of(token: &ast::Token) -> Vec<&str> {
    let modes = lexeme_of(token).iter().flat_map(|it| &it.modes).map(|mode| mode.value.as_str()).collect::<Vec<_>>();
    if modes.is_empty() { vec!["main"] } else { modes }
}

/// A place where a terminal is written.
enum Mention<'a> {
    Token(&'a ast::Token),
    Name(&'a str),
    Literal(&'a str, bool),
}

impl<'a> Terminals<'a> {
    pub(super) fn new(file: &'a ast::File, rules: &HashMap<&str, RuleId>, problems: &mut Problems) -> Self {
        let mut this = Self {
            all: IdVec::new(),
            details: IdVec::new(),
            by_name: HashMap::new(),
            by_literal: HashMap::new(),
            error: None,
            levels: HashMap::new(),
        };
        this.add("$".to_owned(), None, Location::START);
        this.add("<invalid>".to_owned(), None, Location::START);

        // The token that a literal stands for: one of the mode `main` if there is one, or else the first.
        let (mut aliases, mut rivals) = (BTreeMap::new(), HashMap::new());
        let mut named: Vec<_> =
            file.tokens.iter().filter(|token| matches!(token.name.value, Spelling::Name(_))).collect();
        named.sort_by_key(|token| !modes_of(token).contains(&"main"));
        for token in named {
            if let (Some(lexeme), Spelling::Name(name)) =
                (lexeme_of(token).filter(|it| !it.pattern.is_regex), &token.name.value)
            {
                let text = lexeme.pattern.text.as_str();
                if *aliases.entry(text).or_insert(name.as_str()) != name {
                    rivals.entry(text).or_insert(name.as_str());
                }
            }
        }
        for (at, mention) in mentions(file, rules) {
            match mention {
                Mention::Token(token) => this.declare(token, file, rules, problems),
                Mention::Name(name) => _ = this.named(name, at),
                Mention::Literal(text, ignore_case) => {
                    let id = match aliases.get(text).filter(|_| !this.by_literal.contains_key(text)) {
                        Some(name) => {
                            if let Some(rival) = rivals.get(text) {
                                problems.push(two_meanings(text, at, name, rival));
                            }
                            this.named(name, at)
                        }
                        None => this.literal(text, at),
                    };
                    this.by_literal.insert(text, id);
                    this.details[id].ignore_case |= ignore_case;
                }
            }
        }
        for (text, name) in aliases {
            this.by_literal.entry(text).or_insert(this.by_name[name]);
        }
        let is_builtin = |id: &TerminalId| file.dialect == Dialect::Yacc || this.details[*id].declarations.is_empty();
        this.error = this.by_name.get("error").copied().filter(is_builtin);
        this.add_precedences(file, rules, problems);
        for (name, display_name) in &file.display_names {
            if let Some(id) = this.find(&name.value) {
                this.all[id].display_name = Some(display_name.clone());
            }
        }
        this
    }

    fn add(&mut self, name: String, literal: Option<&str>, at: Location) -> TerminalId {
        self.details.push(Details { is_named: literal.is_none(), ..Details::default() });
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
        let (terminal, details) = (&mut self.all[id], &mut self.details[id]);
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
        };
        if file.dialect == Dialect::Lr
            && let Some(first) = details.declarations.iter().find(clashes)
        {
            let problem = duplicate(&format!("the token `{}` is declared", terminal.name), at, first.name.at);
            problems.push(problem.help("join the patterns with `|` in one regex, or rename one of the two"));
        }
        if details.declarations.is_empty() {
            terminal.at = at;
            let literal = lexeme_of(token).filter(|it| !it.pattern.is_regex).map(|it| it.pattern.text.clone());
            terminal.literal = terminal.literal.take().or(literal);
        }
        details.declarations.push(token);
    }

    fn add_precedences(&mut self, file: &'a ast::File, rules: &HashMap<&str, RuleId>, problems: &mut Problems) {
        for (level, line) in (0..).zip(&file.precedence) {
            for name in &line.terminals {
                let precedence = Precedence { level, associativity: line.associativity, at: name.at };
                let old = match self.find(&name.value) {
                    Some(id) => self.all[id].precedence.replace(precedence),
                    None => self.levels.insert(&name.value, precedence),
                };
                if let Some(old) = old {
                    let problem = duplicate(&format!("`{}` gets a precedence", shown(&name.value)), name.at, old.at);
                    problems.push(problem.help(
                        "for an operator with two, make up a name for one, and put `%prec NAME` on its alternative",
                    ));
                }
                if matches!(&name.value, Spelling::Name(name) if rules.contains_key(name.as_str())) {
                    let problem = Problem::error(format!(
                        "`{}` is a rule, and only tokens have a precedence",
                        shown(&name.value)
                    ));
                    problems
                        .push(problem.label(name.at, "").help("list its tokens instead, and make the rule `%inline`"));
                }
            }
        }
        let mut marks = HashSet::new();
        for alternative in file.rules.iter().flat_map(|rule| &rule.alternatives) {
            if let Some(name) = &alternative.precedence {
                marks.insert(&name.value);
            }
            for name in &alternative.yields_to {
                self.require(name, problems);
            }
            // `%prec _` asks for no precedence, which Yacc says by naming any token that has none.
            let may_have_none =
                |name: &Spelling| file.dialect == Dialect::Yacc || matches!(name, Spelling::Name(it) if it == "_");
            let is_unknown =
                |name: &&TerminalRef| self.precedence(&name.value).is_none() && !may_have_none(&name.value);
            if let Some(name) = alternative.precedence.as_ref().filter(is_unknown).filter(|_| !problems.is_full()) {
                let (text, known) = (
                    shown(&name.value),
                    file.precedence.iter().flat_map(|it| &it.terminals).map(|it| shown(&it.value)).collect::<Vec<_>>(),
                );
                let help = match nearest(&text, known.iter().map(String::as_str)) {
                    Some(known) => format!("did you mean `{known}`?"),
                    None => format!("add a line such as `%precedence {text};`; later lines bind tighter"),
                };
                problems.push(Problem::error(format!("`{text}` has no precedence")).label(name.at, "").help(help));
            }
        }
        let mut levels: Vec<_> = self.levels.iter().map(|(&name, level)| (name, level.level, level.at)).collect();
        levels.sort_by_key(|&(_, level, at)| (level, at));
        for (name, _, at) in levels {
            if !marks.contains(&name) && !problems.has_errors() && !problems.is_full_of_warnings() {
                let problem = Problem::warning(format!("`{}` is no token, and no `%prec` names it", shown(name)));
                problems.push(self.suggest(name, problem.label(at, "this precedence has no effect")));
            }
        }
    }

    pub(super) fn find(&self, spelling: &Spelling) -> Option<TerminalId> {
        match spelling {
            Spelling::Name(name) => self.by_name.get(name.as_str()).copied(),
            Spelling::Literal(text) => self.by_literal.get(text.as_str()).copied(),
        }
    }

    /// The terminal that a directive names.
    pub(super) fn require(&self, name: &TerminalRef, problems: &mut Problems) -> Option<TerminalId> {
        let found = self.find(&name.value);
        if found.is_none() && !problems.is_full() {
            let problem = Problem::error(format!("`{}` is no token of the grammar", shown(&name.value)));
            problems.push(self.suggest(&name.value, problem.label(name.at, "not declared, and in no rule")));
        }
        found
    }

    fn suggest(&self, unknown: &Spelling, problem: Problem) -> Problem {
        match nearest(&shown(unknown), self.all.iter().skip(2).map(|terminal| terminal.name.as_str())) {
            Some(known) => problem.help(format!("did you mean `{known}`?")),
            None => problem,
        }
    }

    pub(super) fn precedence(&self, spelling: &Spelling) -> Option<Precedence> {
        self.find(spelling).map_or_else(|| self.levels.get(spelling).copied(), |id| self.all[id].precedence)
    }
}

fn two_meanings(literal: &str, at: Location, taken: &str, other: &str) -> Problem {
    Problem::warning(format!("`{literal:?}` is the text of both `{taken}` and `{other}`"))
        .label(at, format!("in every rule it means `{taken}`"))
        .help("write the name of the token that you mean")
}

fn shown(spelling: &Spelling) -> String {
    match spelling {
        Spelling::Name(name) => name.clone(),
        Spelling::Literal(text) => format!("{text:?}"),
    }
}

/// In the order written.
fn mentions<'a>(file: &'a ast::File, rules: &HashMap<&str, RuleId>) -> Vec<(Location, Mention<'a>)> {
    let mut mentions = file.tokens.iter().map(|token| (token.name.at, Mention::Token(token))).collect::<Vec<_>>();
    // Yacc declares a token by giving it a precedence.
    let declared = file.precedence.iter().filter(|_| file.dialect == Dialect::Yacc).flat_map(|line| &line.terminals);
    for name in declared.chain(&file.reserved) {
        match &name.value {
            Spelling::Literal(text) => {
                mentions.push((name.at, Mention::Literal(text, file.reserved_in_any_case.contains(text))))
            }
            Spelling::Name(text) if file.dialect == Dialect::Yacc => mentions.push((name.at, Mention::Name(text))),
            Spelling::Name(_) => {}
        }
    }
    for rule in &file.rules {
        rule.walk(&mut |symbol| match &symbol.value {
            Symbol::Literal { text, ignore_case } => mentions.push((symbol.at, Mention::Literal(text, *ignore_case))),
            Symbol::Name(name) if name == "error" && !rules.contains_key("error") => {
                mentions.push((symbol.at, Mention::Name(name)))
            }
            _ => {}
        });
    }
    mentions.sort_by_key(|mention| mention.0);
    mentions
}
