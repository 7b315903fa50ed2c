//! What one reduction or one token's conversion does to the value stacks, as the body of a method.

use std::fmt::{self, Write};

use super::Context;
use super::text::tuple;
use crate::grammar::semantics::{ActionId, TokenValue, TypeId, Value};
use crate::grammar::{ProductionId, Symbol, TerminalId};

/// A stack of the generated `__Values`. It displays as its field's name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum ValueStack {
    /// The spans of tokens whose text is used. The text is cut out only for the action that takes it.
    Texts,
    /// The errors that the terminal `error` stands for.
    Errors,
    Of(TypeId),
}

impl fmt::Display for ValueStack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Texts => f.write_str("texts"),
            Self::Errors => f.write_str("errors"),
            Self::Of(ty) => write!(f, "v{}", ty.0),
        }
    }
}

/// A method of `__Values`, with what it needs.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Routine {
    pub(super) body: String,
    pub(super) reads_input: bool,
    /// The `%param`s, which it calls `p0`, `p1`, ….
    pub(super) params: Vec<usize>,
    pub(super) is_fallible: bool,
}

impl Context<'_> {
    /// Where a symbol's value lies; `()` lies nowhere.
    pub(super) fn stack_of(&self, symbol: Symbol) -> Option<ValueStack> {
        let ty = match symbol {
            Symbol::Nonterminal(id) => self.semantics.nonterminals[id],
            Symbol::Terminal(id) => match self.semantics.terminals[id] {
                TokenValue::None => return None,
                TokenValue::Text => return Some(ValueStack::Texts),
                TokenValue::SyntaxError => return Some(ValueStack::Errors),
                TokenValue::Converted(action) => self.semantics.actions[action].result,
            },
        };
        (ty != TypeId::UNIT).then_some(ValueStack::Of(ty))
    }

    /// The body is empty if the production's value already lies where it belongs.
    pub(super) fn reduction(&self, id: ProductionId) -> Routine {
        let (production, value) = (&self.grammar.productions[id], &self.semantics.productions[id]);
        let stacks: Vec<_> = production.rhs.iter().map(|&symbol| self.stack_of(symbol)).collect();
        let target = self.stack_of(Symbol::Nonterminal(production.lhs));
        let lowest = stacks.iter().position(|&stack| target.is_some() && stack == target);
        let is_in_place = |value: &Value| matches!(value, Value::Symbol(position) if Some(*position) == lowest);
        let stays = is_in_place(value) || matches!(value, Value::Push { vec, .. } if is_in_place(vec));

        let mut writer = Writer { context: self, rhs: &production.rhs, routine: Routine::default() };
        let mut body = String::new();
        for (position, stack) in stacks.iter().enumerate().rev() {
            if let Some(stack) = stack.filter(|_| !(stays && Some(position) == lowest)) {
                let _ = write!(body, "let s{position} = self.{stack}.take(); ");
            }
        }
        let _ = match (value, target) {
            (Value::Push { item, .. }, Some(target)) if stays => {
                write!(body, "let item = {}; self.{target}.top().push(item); ", writer.value(item))
            }
            _ if stays => Ok(()),
            (_, Some(target)) => write!(body, "self.{target}.push({}); ", writer.value(value)),
            (_, None) => match writer.value(value).as_str() {
                "()" => Ok(()),
                value => write!(body, "{value}; "),
            },
        };
        Routine { body, ..writer.routine }
    }

    /// The method also takes the token's `span`, and from a user's lexer its `token`.
    pub(super) fn conversion(&self, terminal: TerminalId, id: ActionId) -> Routine {
        let action = &self.semantics.actions[id];
        let mut writer = Writer { context: self, rhs: &[], routine: Routine::default() };
        let bound = match &self.types.token {
            Some(_) => "token".to_owned(),
            None if action.bindings.is_empty() => "()".to_owned(),
            None => writer.text(terminal, "span"),
        };
        let arguments =
            std::iter::once(bound).chain(action.spans.iter().map(|_| "span".to_owned())).collect::<Vec<_>>();
        let value = writer.call(id, arguments, "span");
        let body = match self.stack_of(Symbol::Terminal(terminal)) {
            Some(target) => format!("self.{target}.push({value}); "),
            None => format!("{value}; "),
        };
        Routine { body, ..writer.routine }
    }

    /// Whether the parser has to know the span of every symbol on the stack.
    pub(super) fn needs_spans(&self) -> bool {
        let mut productions = self.grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        productions.any(|&id| self.asks_for_span(&self.semantics.productions[id], &self.grammar.productions[id].rhs))
    }

    fn asks_for_span(&self, value: &Value, rhs: &[Symbol]) -> bool {
        let symbols = match value {
            Value::Span(symbols) => Some(symbols),
            Value::Call { action, symbols, .. } if self.semantics.actions[*action].is_fallible => Some(symbols),
            _ => None,
        };
        symbols.is_some_and(|it| !self.is_one_text(&rhs[it.clone()]))
            || value.parts().any(|part| self.asks_for_span(part, rhs))
    }

    /// Such a span is on the stack of texts anyway.
    fn is_one_text(&self, symbols: &[Symbol]) -> bool {
        matches!(symbols, [symbol] if self.stack_of(*symbol) == Some(ValueStack::Texts))
    }
}

/// Writes values as expressions over `s0`, `s1`, …, the values of the right side.
struct Writer<'c, 'a> {
    context: &'c Context<'a>,
    rhs: &'c [Symbol],
    routine: Routine,
}

impl Writer<'_, '_> {
    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Symbol(position) => match (self.rhs[*position], self.context.stack_of(self.rhs[*position])) {
                (_, None) => "()".to_owned(),
                (Symbol::Terminal(terminal), Some(ValueStack::Texts)) => self.text(terminal, &format!("s{position}")),
                _ => format!("s{position}"),
            },
            Value::Field { symbol, field } => format!("s{symbol}.{field}"),
            Value::Span(symbols) => self.span(symbols),
            Value::Tuple(fields) => tuple(fields.iter().map(|field| self.value(field))),
            Value::Some(value) => format!("__rt::Some({})", self.value(value)),
            Value::None => "__rt::None".to_owned(),
            Value::EmptyVec => "__rt::Vec::new()".to_owned(),
            Value::Push { vec, item } => {
                format!("{{ let mut vec = {}; vec.push({}); vec }}", self.value(vec), self.value(item))
            }
            Value::Call { action, arguments, symbols } => {
                let mut arguments: Vec<_> = arguments.iter().map(|argument| self.value(argument)).collect();
                let bindings = self.context.semantics.actions[*action].bindings.len();
                if bindings != 1 {
                    let bound = tuple(arguments.drain(..bindings));
                    arguments.insert(0, bound);
                }
                self.call(*action, arguments, &self.span(symbols))
            }
            Value::Among { before, value, after } => {
                let [before, after] =
                    [before, after].map(|effects| String::from_iter(effects.iter().map(|it| self.value(it) + "; ")));
                format!("{{ {before}let value = {}; {after}value }}", self.value(value))
            }
        }
    }

    fn text(&mut self, terminal: TerminalId, span: &str) -> String {
        self.routine.reads_input = true;
        match self.context.inserted_text(terminal) {
            Some(text) => format!("input.text_or({span}, {text})"),
            None => format!("input.text({span})"),
        }
    }

    fn span(&self, symbols: &std::ops::Range<usize>) -> String {
        if self.context.is_one_text(&self.rhs[symbols.clone()]) {
            format!("s{}", symbols.start)
        } else {
            format!("self.spans.of({}, {symbols:?})", self.rhs.len())
        }
    }

    fn call(&mut self, id: ActionId, mut arguments: Vec<String>, span: &str) -> String {
        let action = &self.context.semantics.actions[id];
        for (index, param) in self.context.params_of(action) {
            self.routine.params.push(index);
            arguments.push(if param.is_reference {
                format!("p{index}")
            } else {
                format!("__rt::Param(p{index}).pass_to_action()")
            });
        }
        let call = format!("__action{}{}({})", id.0, self.context.generics.turbofish(), arguments.join(", "));
        self.routine.is_fallible |= action.is_fallible;
        if action.is_fallible { format!("{call}.map_err(|error| ({span}, error))?") } else { call }
    }
}
