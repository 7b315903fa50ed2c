//! Gives each term its type, and decides which symbols make the value of a group or of an alternative with no action.
//!
//! In `"(" Expr ")"` the value is that of `Expr`: where nothing is bound, the symbols with the highest
//! [`ValuePriority`] are *selected*.

use super::Expander;
use super::terms::{Element, Scope, Term};
use crate::front::syntax::ast::Lexeme;
use crate::grammar::LALRPOP_ERROR;
use crate::grammar::semantics::{Type, TypeId};

/// Decides which symbols give the value of a sequence that has no bindings. Later variants win.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ValuePriority {
    /// The symbol has the type `()`.
    None,
    /// A literal, `error`, `@L` or `@R` has a value only when it is bound, or alone in a group.
    Literal,
    /// A token such as `PLUS`, after `%token PLUS = "+";`, is selected only if no symbol has a real value.
    NamedLiteral,
    /// The symbol is a typed rule, a regex token or a token with a conversion.
    Value,
}

impl Expander<'_> {
    /// Gives the name and the type of each parameter, in one instance of a rule.
    pub(super) fn type_arguments(&self, (rule, arguments): Scope<'_>) -> Vec<(String, TypeId)> {
        let parameters = self.rule(rule).parameters.iter().zip(arguments);
        parameters.map(|(name, &term)| (name.value.clone(), self.work.terms[term].ty)).collect::<Vec<_>>()
    }

    pub(super) fn value_of(&mut self, term: &Term) -> (TypeId, ValuePriority) {
        let typed = |ty| (ty, if ty == TypeId::UNIT { ValuePriority::None } else { ValuePriority::Value });
        match term {
            Term::Terminal { id, is_by_name } => {
                let info = &self.terminals.info[*id];
                let heredoc = self.file.layout.heredoc.as_ref();
                let is_body =
                    heredoc.is_some_and(|heredoc| self.terminals.find(&heredoc.value.body.value) == Some(*id));
                let narrows_literal = |lexeme: &Lexeme| {
                    let text = &lexeme.pattern.text;
                    !info.is_named && (text.ends_with(r"\b") || text.contains("(?=") || text.contains("(?!"))
                };
                match info.conversion {
                    Some(action) => typed(self.work.actions[action].action.result),
                    None if Some(*id) == self.terminals.error => {
                        let is_located = self.terminals.all[*id].name == LALRPOP_ERROR;
                        let ty = if is_located { Type::LocatedError } else { Type::SyntaxError };
                        (self.types.intern(ty), ValuePriority::Literal)
                    }
                    None if !self.reads_text => typed(TypeId::UNIT),
                    // A literal that a look-ahead narrows, as in `%token "in" = r"in\b";`, is still a literal.
                    None if is_body
                        || info.lexemes().any(|lexeme| lexeme.pattern.is_regex && !narrows_literal(lexeme)) =>
                    {
                        typed(self.types.intern(Type::Text))
                    }
                    None if info.is_layout => (self.types.intern(Type::Text), ValuePriority::Literal),
                    None => (
                        self.types.intern(Type::Text),
                        if *is_by_name { ValuePriority::NamedLiteral } else { ValuePriority::Literal },
                    ),
                }
            }
            Term::Position(_) => (self.types.intern(Type::Location), ValuePriority::Literal),
            Term::SameLine => typed(TypeId::UNIT),
            Term::Rule(id, arguments) => {
                let parameters = self.type_arguments((*id, arguments));
                typed(self.rule(*id).ty.as_ref().map_or(TypeId::UNIT, |code| self.types.written(code, &parameters)))
            }
            Term::Group(choices) => {
                let values: Vec<_> = choices.iter().map(|choice| self.value_of_choice(choice)).collect();
                match values.iter().any(|value| value.0 == TypeId::UNIT) {
                    true => typed(TypeId::UNIT),
                    false => (values[0].0, values.iter().map(|value| value.1).max().unwrap_or(ValuePriority::None)),
                }
            }
            Term::Optional(item) => {
                (self.types.intern(Type::Option(self.work.terms[*item].ty)), self.work.terms[*item].priority)
            }
            Term::List { item, .. } => {
                (self.types.intern(Type::Vec(self.work.terms[*item].ty)), self.work.terms[*item].priority)
            }
            Term::MaybeList { list, .. } => (self.work.terms[*list].ty, self.work.terms[*list].priority),
        }
    }

    /// Gives the positions that make a sequence's value: the bound ones, or else those with the highest priority. With
    /// `takes_lone_literal`, a single symbol is selected whatever it is, as in `("+" | "-")`.
    pub(super) fn select_values(&self, elements: &[Element], takes_lone_literal: bool) -> Vec<usize> {
        // `None` stands for a bound element.
        let priority = |position: usize| {
            if elements[position].is_bound { None } else { Some(self.work.terms[elements[position].term].priority) }
        };
        let with = |wanted: Option<ValuePriority>| {
            (0..elements.len()).filter(|&position| priority(position) == wanted).collect::<Vec<_>>()
        };
        let selected = [None, Some(ValuePriority::Value), Some(ValuePriority::NamedLiteral)]
            .into_iter()
            .map(with)
            .find(|selected| !selected.is_empty());
        selected.unwrap_or(if takes_lone_literal && elements.len() == 1 { vec![0] } else { Vec::new() })
    }

    pub(super) fn value_of_choice(&mut self, elements: &[Element]) -> (TypeId, ValuePriority) {
        let selected = self.select_values(elements, true);
        let priority = |&position: &usize| {
            if elements[position].is_bound {
                ValuePriority::Value
            } else {
                self.work.terms[elements[position].term].priority
            }
        };
        let priority = selected.iter().map(priority).max().unwrap_or(ValuePriority::None);
        (self.type_of_selection(elements, &selected), priority)
    }

    /// Gives the type of one selected symbol, or the tuple of the types of any other number.
    pub(super) fn type_of_selection(&mut self, elements: &[Element], selected: &[usize]) -> TypeId {
        match selected.iter().map(|&position| self.work.terms[elements[position].term].ty).collect::<Vec<_>>() {
            types if types.len() == 1 => types[0],
            types => self.types.intern(Type::Tuple(types)),
        }
    }
}
