//! The value stacks, and the implementation of the runtime's `Actions` that works on them.
//!
//! This part grows with the grammar, so it is written as text: formatting thousands of methods
//! through a syntax tree would take an unoptimised build script longer than all the tables.

use std::collections::HashMap;
use std::fmt::Write;

use super::Context;
use super::generics::{Generic, INPUT};
use super::routine::{Routine, field};
use super::text::{angled, tuple};
use crate::base::collections::distinct;
use crate::compile::value_stacks::ValueStack;
use crate::front::syntax::words::mentions;
use crate::grammar::Symbol;
use crate::grammar::semantics::{Semantics, TokenValue};

/// With more types of value than this, the room for their inline items would cost more than the allocations that it saves.
const MOST_INLINE_STACKS: usize = 8;

/// Up to this many routines are compiled into the parser's loop, which holds the choice between
/// them twice. More would cost size and build time, and gain nothing.
const MOST_INLINED: usize = 48;

/// Lets the compiler inline a small grammar's actions into a parser that is compiled in another unit, as one for a
/// user's lexer is.
pub(super) fn inline_attribute(semantics: &Semantics) -> &'static str {
    if semantics.actions.len() <= MOST_INLINED { "#[inline] " } else { "" }
}

impl Context<'_> {
    /// Each different routine that reductions run, with the ids of those reductions.
    fn routines(&self) -> Vec<(Routine, Vec<String>)> {
        let (mut routines, mut numbers) = (Vec::new(), HashMap::new());
        for (id, &production) in self.compiled.parser.reductions.iter().enumerate() {
            let routine = self.reduction(production);
            if !routine.body.is_empty() {
                let number = *numbers.entry(routine).or_insert_with_key(|routine| {
                    routines.push((routine.clone(), Vec::new()));
                    routines.len() - 1
                });
                routines[number].1.push(id.to_string());
            }
        }
        routines
    }

    pub(super) fn stacks(&self) -> Vec<ValueStack> {
        let terminals = self.grammar.terminals.ids().map(Symbol::Terminal);
        let nonterminals = self.grammar.nonterminals.ids().map(Symbol::Nonterminal);
        distinct(terminals.chain(nonterminals).filter_map(|symbol| self.stack_of(symbol)))
    }

    /// `__Values<'input, T>`
    pub(super) fn values_type(&self) -> String {
        format!("__Values{}", angled(self.held_generics().map(|generic| generic.name.as_str())))
    }

    /// Whether anything that lasts from one reduction to the next may borrow from the input.
    pub(super) fn finds_input_held(&self) -> bool {
        let stacks = self.stacks().into_iter().filter_map(|stack| match stack {
            ValueStack::Of(ty) => Some(&self.types.of[ty]),
            _ => None,
        });
        let kept_token = self.keeps_tokens().then_some(&self.types.kept_token);
        let mut types = stacks.chain(&self.types.item).chain(kept_token).chain([&self.types.error]);
        types.any(|ty| mentions(ty, INPUT)) || self.generics.involves_input()
    }

    /// The parameters of `__Values`. Without `'input` they can outlive a push parser's text.
    pub(super) fn held_generics(&self) -> impl Iterator<Item = &Generic> {
        self.generics.all.iter().filter(|generic| self.holds_input || generic.name != INPUT)
    }

    pub(super) fn declare_held(&self) -> String {
        angled(self.held_generics().map(|generic| generic.declaration.as_str()))
    }

    /// The type of the actions' field `input`.
    pub(super) fn input_type(&self) -> String {
        let lifetime = if self.holds_input { INPUT } else { "'_" };
        if self.types.token.is_some() {
            "()".to_owned()
        } else {
            format!("__rt::Input<{lifetime}, {}>", self.types.text)
        }
    }

    pub(super) fn write_actions(&self, out: &mut String) {
        let has_spans = self.needs_spans();
        let mut methods = String::new();
        let mut shifts = String::new();
        let mut texts = Vec::new();
        let token =
            if self.semantics.location_type.is_some() { "__rt::payload(payload).1" } else { "__rt::payload(payload)" };
        for (id, value) in self.semantics.terminals.enumerate() {
            match *value {
                TokenValue::None | TokenValue::SyntaxError => {}
                TokenValue::Text => texts.push(id.0.to_string()),
                TokenValue::Converted(action) => {
                    let mut own = vec![("span: __rt::Span".to_owned(), "span")];
                    own.extend(self.types.token.iter().map(|ty| (format!("token: {ty}"), token)));
                    let call = self.method(&format!("t{}", id.0), &self.conversion(id, action), &own, &mut methods);
                    let _ = writeln!(shifts, "{} => {call},", id.0);
                }
            }
        }
        if !texts.is_empty() {
            let _ = writeln!(shifts, "{} => v.texts.push(span),", texts.join(" | "));
        }

        let (mut reduces, routines) = (String::new(), self.routines());
        for (number, (routine, ids)) in routines.iter().enumerate() {
            let call = self.method(&format!("r{number}"), routine, &[], &mut methods);
            let _ = writeln!(reduces, "{} => {call},", ids.join(" | "));
        }

        self.write_values(has_spans, &methods, out);
        let (generics, bounds) = (self.generics.declare(), self.generics.where_clause());
        let (values, input, error) = (self.values_type(), self.input_type(), &self.types.error);
        let params = tuple(self.generics.params.iter().map(|param| param.ty.clone()));
        let payload = self.payload_type();
        let inline = if routines.len() <= MOST_INLINED { "always" } else { "never" };
        let other_methods = self.lookahead_methods(&payload) + &self.error_methods() + &self.fork_methods(&payload);
        let (mut shift_span, mut reduce_spans) = (String::new(), String::new());
        if has_spans {
            shift_span += "        v.spans.shift(span);\n";
            reduce_spans += "        v.spans.reduce(len);\n";
        }
        if self.keeps_locations() {
            shift_span += "        v.locations.shift();\n";
            reduce_spans += "        v.locations.reduce(len);\n";
        }
        let _ = write!(
            out,
            "struct __Actions<'values, V, I, P> {{
    values: &'values mut V,
    input: I,
    params: &'values mut P,
}}
impl{generics} __rt::Actions<{payload}, {error}> for __Actions<'_, {values}, {input}, {params}>{bounds} {{
    #[inline(always)]
    fn shift(&mut self, terminal: u32, span: __rt::Span, payload: {payload}) -> __rt::Result<(), __rt::ActionError<{error}>> {{
        let v = &mut *self.values;
        match terminal {{
{shifts}            _ => {{}}
        }}
{shift_span}        __rt::Ok(())
    }}
    #[inline({inline})]
    fn reduce(&mut self, id: u32, len: u32) -> __rt::Result<(), __rt::ActionError<{error}>> {{
        let v = &mut *self.values;
        match id {{
{reduces}            _ => {{}}
        }}
{reduce_spans}        __rt::Ok(())
    }}
{other_methods}}}
"
        );
    }

    /// What a token carries besides its span.
    fn payload_type(&self) -> String {
        self.types.item.as_ref().map_or("()".to_owned(), |item| format!("__rt::Option<{item}>"))
    }

    /// The methods that keep the tokens of a fork until one stack is left.
    fn fork_methods(&self, payload: &str) -> String {
        if self.compiled.forks.is_none() {
            return String::new();
        }
        let [hold, release] = ["hold", "release"].map(|method| {
            if self.keeps_locations() { format!("self.values.locations.{method}(); ") } else { String::new() }
        });
        format!(
            "    #[inline(always)]
    fn hold(&mut self, payload: {payload}) {{ {hold}self.values.held.push_back(payload); }}
    #[inline(always)]
    fn release(&mut self) -> __rt::Option<{payload}> {{ {release}self.values.held.pop_front() }}
"
        )
    }

    fn write_values(&self, has_spans: bool, methods: &str, out: &mut String) {
        let (mut fields, mut names, stacks) = (String::new(), Vec::new(), self.stacks());
        // A parser that may fork allocates in any case.
        let ty =
            if stacks.len() <= MOST_INLINE_STACKS && self.compiled.forks.is_none() { "InlineStack" } else { "Stack" };
        for stack in stacks {
            let item = match stack {
                ValueStack::Texts => "__rt::Span".to_owned(),
                ValueStack::Errors if self.binds_located_error() => self.types.located_error.clone(),
                ValueStack::Errors => format!("__rt::Error<{}>", self.types.error),
                ValueStack::Of(ty) => self.types.of[ty].clone(),
            };
            let _ = writeln!(fields, "    {}: __rt::{ty}<{item}, __MAX_DEPTH>,", field(stack));
            names.push(field(stack));
        }
        if has_spans {
            fields.push_str("    spans: __rt::Spans<__MAX_DEPTH>,\n");
            names.push("spans".to_owned());
        }
        let held = self.compiled.forks.as_ref().map(|_| ("held", format!("__rt::VecDeque<{}>", self.payload_type())));
        for (name, ty) in self.location_fields().chain(held) {
            let _ = writeln!(fields, "    {name}: {ty},");
            names.push(name.to_owned());
        }
        let empty: String = names.iter().map(|name| format!("{name}: __rt::Default::default(), ")).collect();
        let clear: String = names.iter().map(|name| format!("self.{name}.clear(); ")).collect();
        let (markers, values) = (tuple(self.held_generics().filter_map(Generic::marker)), self.values_type());
        let (generics, bounds) = (self.declare_held(), self.generics.where_clause());
        let _ = write!(
            out,
            "struct __Values{generics}{bounds} {{
{fields}    generics: ::core::marker::PhantomData<fn() -> {markers}>,
}}
impl{generics} {values}{bounds} {{
    #[inline]
    fn new() -> Self {{
        Self {{ {empty}generics: ::core::marker::PhantomData }}
    }}
    fn clear(&mut self) {{ {clear}}}
{methods}}}
"
        );
    }

    /// Adds `routine` to `methods`, and gives the call. Each has a frame of its own, or an unoptimised
    /// parser's one frame would hold the values of all. `own` are more parameters, with their arguments.
    fn method(&self, name: &str, routine: &Routine, own: &[(String, &str)], methods: &mut String) -> String {
        let mut parameters = vec!["&mut self".to_owned()];
        let mut arguments = Vec::new();
        for (parameter, argument) in own {
            parameters.push(parameter.clone());
            arguments.push((*argument).to_owned());
        }
        if routine.reads_input {
            parameters.push(format!("input: {}", self.input_type()));
            arguments.push("self.input".to_owned());
        }
        for index in distinct(routine.params.iter().copied()) {
            let param = &self.generics.params[index];
            let borrow = if param.is_reference { "" } else { "&mut " };
            parameters.push(format!("p{index}: {borrow}{}", param.in_action));
            arguments.push(format!("{borrow}self.params.{index}"));
        }
        let (result, end, question) = match routine.is_fallible {
            true => (format!(" -> __rt::Result<(), __rt::ActionError<{}>>", self.types.error), "__rt::Ok(()) ", "?"),
            false => (String::new(), "", ""),
        };
        let _ = writeln!(
            methods,
            "{}fn {name}({}){result} {{ {}{end}}}",
            inline_attribute(self.semantics),
            parameters.join(", "),
            routine.body
        );
        format!("v.{name}({}){question}", arguments.join(", "))
    }
}
