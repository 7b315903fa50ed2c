//! Finds every name, binding and piece of Rust in a syntax tree.

use super::{Head, Key, Occurrence, Outline, Role, Space};
use crate::base::diagnostics::Location;
use crate::front::syntax::ast::{
    Binding, Code, Element, File, Finisher, Layout, Lexeme, Located, ModeChange, Name, Rule, Settings, Spelling,
    Symbol, TerminalRef, Token, TokenDefinition,
};
use crate::front::syntax::identifiers;
use crate::grammar::LALRPOP_ERROR;

impl Outline {
    pub(super) fn add_tree(&mut self, file: &File) {
        file.rules.iter().for_each(|rule| self.add_rule(rule));
        file.tokens.iter().for_each(|token| self.add_token(token));
        file.skips.iter().for_each(|skip| self.add_lexeme(skip));
        file.gap_order.iter().for_each(|symbol| self.add_symbol(symbol, None));
        self.add_names(file.fragments.iter().map(|(name, _)| name), Space::Fragment, Role::Fragment);
        self.add_names(&file.modes, Space::Mode, Role::Mode);
        self.add_names(&file.inclusive_modes, Space::Mode, Role::Use);
        self.add_terminals(file.precedence.iter().flat_map(|line| &line.terminals), Role::Level);
        self.add_terminals(file.ranks.iter().flatten().chain(&file.contextual).chain(&file.reserved), Role::Use);
        self.add_terminals(file.display_names.iter().map(|(name, _)| name), Role::Use);
        self.add_layout(&file.layout);
        self.add_settings(&file.settings);
        self.add_code(file.uses.iter().chain(&file.error_type).chain(&file.token_type).chain(&file.location_type));
        self.code.extend(file.byte_input.map(Location::range));
        for param in &file.params {
            self.add_code(param.pieces());
            self.bindings.extend(param.value.iter().map(|value| value.name.at.range()));
        }
    }

    fn add(&mut self, at: Location, space: Space, name: &str, role: Role) {
        self.names.push(Occurrence { range: at.range(), key: Key { space, name: name.to_owned() }, role });
    }

    fn add_names<'a>(&mut self, names: impl IntoIterator<Item = &'a Name>, space: Space, role: Role) {
        names.into_iter().for_each(|name| self.add(name.at, space, &name.value, role));
    }

    fn add_terminals<'a>(&mut self, terminals: impl IntoIterator<Item = &'a TerminalRef>, role: Role) {
        for Located { value, at } in terminals {
            match value {
                Spelling::Name(name) => self.add(*at, Space::Symbol, name, role),
                Spelling::Literal(text) => self.add(*at, Space::Literal, text, role),
            }
        }
    }

    fn add_code<'a>(&mut self, pieces: impl IntoIterator<Item = &'a Code>) {
        self.code.extend(pieces.into_iter().map(|code| code.at.range()));
    }

    fn add_binding(&mut self, binding: &Option<Binding>) {
        self.bindings.extend(binding.iter().flat_map(|binding| &binding.names).map(|name| name.at.range()));
    }

    fn add_rule(&mut self, rule: &Rule) {
        let start = rule.name.at.start as usize;
        self.heads.insert(start, head(rule));
        self.add_names([&rule.name], Space::Symbol, Role::Rule);
        self.add_names(&rule.parameters, Space::Parameter(start), Role::Parameter);
        for alternative in &rule.alternatives {
            for Element { binding, symbol } in &alternative.elements {
                self.add_binding(binding);
                self.add_symbol(symbol, Some(rule));
            }
            self.add_terminals(alternative.precedence.iter().chain(&alternative.yields_to), Role::Use);
            self.add_names(&alternative.node, Space::Node, Role::Node);
        }
        let actions = rule.alternatives.iter().filter_map(|alternative| Some(&alternative.action.as_ref()?.code));
        for code in rule.ty.iter().chain(actions) {
            self.add_code([code]);
            if !rule.parameters.is_empty() {
                self.add_parameters_in(code, rule);
            }
        }
    }

    /// In a rule's Rust, the name of a parameter stands for the type of its argument.
    fn add_parameters_in(&mut self, code: &Code, rule: &Rule) {
        identifiers::visit(&code.value, &mut |identifier| {
            let (name, range, start) = (identifier.name(), identifier.range(), code.at.start as usize);
            let is_type = identifier.is_unqualified() && identifier.next() != ":";
            if is_type && rule.parameters.iter().any(|parameter| parameter.value == name) {
                let at = Location::new(code.at.file, start + range.start..start + range.end);
                self.add(at, Space::Parameter(rule.name.at.start as usize), &name, Role::Use);
            }
        });
    }

    fn add_symbol(&mut self, symbol: &Located<Symbol>, rule: Option<&Rule>) {
        let space = |name: &str| {
            let owner = rule.filter(|rule| rule.parameters.iter().any(|parameter| parameter.value == name));
            owner.map_or(Space::Symbol, |rule| Space::Parameter(rule.name.at.start as usize))
        };
        symbol.walk(&mut |Located { value, at }| match value {
            Symbol::Name(name) if name != LALRPOP_ERROR => self.add(*at, space(name), name, Role::Use),
            Symbol::Apply(name, _) => self.add(name.at, space(&name.value), &name.value, Role::Use),
            Symbol::Literal { text, .. } => self.add(*at, Space::Literal, text, Role::Use),
            Symbol::Group(choices) => choices.iter().flatten().for_each(|element| self.add_binding(&element.binding)),
            _ => {}
        });
    }

    fn add_token(&mut self, token: &Token) {
        self.add_terminals([&token.name], Role::Token);
        self.add_code(token.ty.iter().chain(token.action.iter().map(|action| &action.code)));
        match &token.definition {
            TokenDefinition::Text { binding, lexeme } => {
                self.add_binding(binding);
                self.add_lexeme(lexeme);
                if let (Spelling::Name(name), false) = (&token.name.value, lexeme.pattern.is_regex) {
                    let (text, inside) = (&lexeme.pattern.text, lexeme.pattern.at);
                    let quoted = Location { start: inside.start - 1, end: inside.end + 1, ..inside };
                    self.add(quoted, Space::Literal, text, Role::Token);
                    let keys = [(Space::Symbol, name), (Space::Literal, text)];
                    self.aliases.push(keys.map(|(space, name)| Key { space, name: name.clone() }));
                }
            }
            TokenDefinition::Rust { pattern, guard } => self.add_code(guard.iter().chain([pattern])),
            TokenDefinition::Bare | TokenDefinition::End => {}
        }
    }

    fn add_lexeme(&mut self, lexeme: &Lexeme) {
        self.add_names(&lexeme.name, Space::Symbol, Role::Skip);
        self.add_names(&lexeme.modes, Space::Mode, Role::Mode);
        if let Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) = &lexeme.mode_change {
            self.add_names([mode], Space::Mode, Role::Use);
        }
        self.add_finisher(&lexeme.finish);
        self.add_code(lexeme.guard.iter().map(|guard| &guard.condition));
    }

    fn add_finisher(&mut self, finisher: &Option<Finisher>) {
        self.add_code(finisher.iter().flat_map(|finisher| finisher.arguments.iter().chain([&finisher.path])));
    }

    fn add_layout(&mut self, layout: &Layout) {
        self.add_terminals(layout.tokens(), Role::Token);
        self.add_terminals(layout.brackets.iter().flatten(), Role::Use);
        self.add_terminals(layout.line_ends().flat_map(|line_end| &line_end.listed), Role::Use);
        if let Some(heredoc) = &layout.heredoc {
            self.add_terminals(&heredoc.value.openers, Role::Use);
            self.add_finisher(&heredoc.value.finisher);
        }
    }

    fn add_settings(&mut self, settings: &Settings) {
        self.add_names(settings.forks.iter().chain(&settings.prefixes), Space::Symbol, Role::Use);
        for shared in &settings.enums {
            self.add_names([&shared.name], Space::Node, Role::Node);
            self.enums.push(shared.name.value.clone());
            self.add_names(&shared.rules, Space::Symbol, Role::Use);
        }
        for message in &settings.messages {
            self.add_names(&message.entry, Space::Symbol, Role::Use);
            self.add_terminals(&message.found, Role::Use);
        }
    }
}

fn head(rule: &Rule) -> Head {
    let marks = [(rule.is_pub, "pub "), (rule.is_inline, "%inline ")];
    let mut signature: String = marks.iter().filter(|(is_set, _)| *is_set).map(|(_, mark)| *mark).collect();
    signature += &rule.name.value;
    if !rule.parameters.is_empty() {
        let names: Vec<_> = rule.parameters.iter().map(|name| name.value.as_str()).collect();
        signature += &format!("<{}>", names.join(", "));
    }
    let ty = rule.ty.as_ref().map(|ty| ty.value.clone());
    signature.extend(ty.iter().map(|ty| format!(" -> {ty}")));
    Head { signature, is_pub: rule.is_pub, ty, docs: rule.docs.clone() }
}
