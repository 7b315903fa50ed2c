//! What one reduction or one token's conversion does to the value stacks, as the body of a method.

use std::fmt::Write;

use super::Context;
use super::locations::location;
use super::text::tuple;
use crate::base::collections::distinct;
use crate::compile::value_stacks::{Effect, ResultPlace, ValueStack};
use crate::grammar::semantics::{ActionId, Value};
use crate::grammar::{ProductionId, Symbol, TerminalId};

/// The field of the generated `__Values` that holds a stack.
pub(super) fn field(stack: ValueStack) -> String {
    match stack {
        ValueStack::Texts => "texts".to_owned(),
        ValueStack::Errors => "errors".to_owned(),
        ValueStack::Of(ty) => format!("v{}", ty.0),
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
    pub(super) fn stack_of(&self, symbol: Symbol) -> Option<ValueStack> {
        ValueStack::of(self.semantics, symbol)
    }

    /// The body is empty if the production's value already lies where it belongs.
    pub(super) fn reduction(&self, id: ProductionId) -> Routine {
        let Effect { pops, result } = Effect::new(self.grammar, self.semantics, id);
        let mut writer = Writer { context: self, rhs: &self.grammar.productions[id].rhs, routine: Routine::default() };
        let mut body = String::new();
        for stack in distinct(pops.iter().map(|&(_, stack)| stack)) {
            let count = pops.iter().filter(|pop| pop.1 == stack).count();
            if count > 1 {
                let _ = write!(body, "self.{}.prepare({count}); ", field(stack));
            }
        }
        for (position, stack) in pops {
            let _ = write!(body, "let s{position} = self.{}.take(); ", field(stack));
        }
        let _ = match result {
            ResultPlace::Ready => Ok(()),
            ResultPlace::Appended(stack, item) => {
                write!(body, "let item = {}; self.{}.top().push(item); ", writer.value(item), field(stack))
            }
            ResultPlace::Pushed(stack, value) => write!(body, "self.{}.push({}); ", field(stack), writer.value(value)),
            ResultPlace::Dropped(value) => write!(body, "{}; ", writer.value(value)),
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
            Some(target) => format!("self.{}.push({value}); ", field(target)),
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
        symbols.is_some_and(|symbols| !self.is_one_text(&rhs[symbols.clone()]))
            || value.parts().any(|part| self.asks_for_span(part, rhs))
    }

    /// Whether `symbols` is one token whose text is used. Its span is on the stack of texts anyway.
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
            Value::Location(position) => location(*position, self.rhs.len()),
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
                let [before, after] = [before, after]
                    .map(|effects| String::from_iter(effects.iter().map(|effect| self.value(effect) + "; ")));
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
        for (index, param) in self.context.generics.params_of(action) {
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
