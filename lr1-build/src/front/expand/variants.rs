//! Writing terms out as the symbol strings that they stand for.
//!
//! Options, groups and `%inline` rules are written out in place, so that the parser need not decide on them
//! before it has seen their end: sugar brings no conflict that the written-out grammar lacks.

use super::rules::Draft;
use super::terms::{Term, TermId};
use super::values::select;
use super::{Expander, Fatal};
use crate::base::diagnostics::{Location, Problem};
use crate::base::limits::Limit;
use crate::grammar::semantics::{Type, TypeId, Value};
use crate::grammar::{Origin, Precedence, Symbol, TerminalId, last_terminal};

/// An alternative with more forms than this is cut, after a start that has at most `FORMS_BEFORE_TAIL`.
const MAX_FORMS: usize = 64;
const FORMS_BEFORE_TAIL: usize = 8;
/// How deep `%inline` rules, and the tails of one alternative, may nest.
const MAX_NESTING: usize = 200;

/// What an alternative says about conflicts.
#[derive(Clone, Default)]
pub(super) struct Marks {
    /// From `%prec`, which in a Yacc file may name a token that has none.
    pub(super) precedence: Option<Option<Precedence>>,
    pub(super) yields_to: Vec<TerminalId>,
}

impl Marks {
    /// `later` wins.
    fn add(&mut self, later: &Self) {
        self.precedence = later.precedence.or(self.precedence);
        if !later.yields_to.is_empty() {
            self.yields_to.extend(&later.yields_to);
            self.yields_to.sort();
            self.yields_to.dedup();
        }
    }
}

/// One form of a term.
#[derive(Clone)]
pub(super) struct Variant {
    pub(super) symbols: Vec<Symbol>,
    pub(super) value: Value,
    pub(super) marks: Marks,
}

impl Variant {
    fn new(symbols: Vec<Symbol>, value: Value) -> Self {
        Self { symbols, value, marks: Marks::default() }
    }

    /// One symbol, with its value.
    pub(super) fn of(symbol: Symbol) -> Self {
        Self::new(vec![symbol], Value::Symbol(0))
    }
}

/// One form of a sequence of terms: a value and a span for each term.
#[derive(Clone, Default)]
pub(super) struct Form {
    pub(super) symbols: Vec<Symbol>,
    pub(super) values: Vec<Value>,
    pub(super) spans: Vec<Value>,
    pub(super) marks: Marks,
}

impl Form {
    fn size(&self) -> usize {
        self.symbols.len() + self.values.iter().map(Value::size).sum::<usize>()
    }

    fn then(mut self, next: &Self) -> Self {
        let (from, offset) = (self.values.len(), self.symbols.len());
        self.values.extend_from_slice(&next.values);
        self.spans.extend_from_slice(&next.spans);
        for value in self.values[from..].iter_mut().chain(&mut self.spans[from..]) {
            value.shift(offset);
        }
        self.symbols.extend(&next.symbols);
        self.marks.add(&next.marks);
        self
    }

    /// The value is that of the terms at `picks`.
    pub(super) fn into_variant(self, picks: &[usize]) -> Variant {
        let (picked, others) = select(self.values, picks);
        Variant { symbols: self.symbols, value: Value::joined(picked).among(others, Vec::new()), marks: self.marks }
    }
}

/// A sequence of terms, and what its alternative needs of them.
#[derive(Clone, Copy)]
pub(super) struct Sequence<'s> {
    pub(super) terms: &'s [(bool, TermId)],
    /// The positions whose values are used, and those whose spans are, both rising.
    pub(super) picks: &'s [usize],
    pub(super) spans: &'s [usize],
    pub(super) marks: &'s Marks,
    pub(super) at: Location,
}

impl Expander<'_> {
    pub(super) fn variants(&mut self, id: TermId) -> Fatal<Vec<Variant>> {
        match self.work.terms[id].term {
            Term::Terminal(terminal, _) => return Ok(vec![Variant::of(Symbol::Terminal(terminal))]),
            Term::Rule(rule, _) if !self.rule(rule).is_inline => {
                return Ok(vec![Variant::of(Symbol::Nonterminal(self.nonterminal(id)))]);
            }
            _ => {}
        }
        if !self.work.inlined.contains_key(&id) {
            let variants = self.inline(id)?;
            self.work.inlined.insert(id, variants);
        }
        let size = self.work.inlined[&id].iter().map(|it| it.symbols.len() + it.value.size()).sum();
        self.grow(size, self.work.terms[id].at)?;
        Ok(self.work.inlined[&id].clone())
    }

    fn inline(&mut self, id: TermId) -> Fatal<Vec<Variant>> {
        let (at, ty) = (self.work.terms[id].at, self.work.terms[id].ty);
        let mut variants = Vec::new();
        match self.work.terms[id].term.clone() {
            Term::Rule(rule, arguments) => {
                let name = &self.rule(rule).name;
                if self.work.inlining.contains(&id) || self.work.inlining.len() == MAX_NESTING {
                    let is_cycle = self.work.inlining.contains(&id);
                    let fault = if is_cycle { "uses itself".to_owned() } else { format!("nests {MAX_NESTING} deep") };
                    let problem = Problem::error(format!("the `%inline` rule `{}` {fault}", name.value));
                    return Err(problem
                        .label(name.at, "writing it out would not end")
                        .help("remove `%inline` from one rule of the cycle"));
                }
                self.work.inlining.push(id);
                for alternative in &self.rule(rule).alternatives {
                    variants.extend(self.alternative(alternative, (rule, &arguments), ty)?);
                    self.check_productions(variants.len(), alternative.at)?;
                }
                self.work.inlining.pop();
            }
            Term::Group(choices) => {
                for terms in &choices {
                    let picks = if ty == TypeId::UNIT { Vec::new() } else { self.pick(terms, true) };
                    let own = self.type_of_picks(terms, &picks);
                    let check = (own != ty).then(|| self.adapter(own, ty, "", at));
                    for form in
                        self.forms(Sequence { terms, picks: &picks, spans: &[], marks: &Marks::default(), at })?
                    {
                        variants.push(form.into_variant(&picks).through(check));
                    }
                }
            }
            Term::Optional(item) => {
                variants.push(Variant::new(Vec::new(), Value::None));
                let present = self.nonempty_variants(item, id)?.into_iter();
                variants.extend(present.map(|it| Variant { value: Value::Some(Box::new(it.value)), ..it }));
            }
            Term::MaybeList { list, last } => {
                variants.push(Variant::new(Vec::new(), Value::EmptyVec));
                variants.extend(self.variants(list)?);
                if let Some(last) = last {
                    let terms = &[(true, list), (false, last)];
                    let forms =
                        self.forms(Sequence { terms, picks: &[0], spans: &[], marks: &Marks::default(), at })?;
                    variants.extend(forms.into_iter().map(|form| form.into_variant(&[0])));
                }
            }
            Term::List { item, separator } => variants.push(self.use_list(id, item, separator)?),
            Term::Terminal(..) => unreachable!("this is one symbol"),
        }
        Ok(variants)
    }

    pub(super) fn forms(&mut self, sequence: Sequence<'_>) -> Fatal<Vec<Form>> {
        let mut parts = Vec::new();
        for &(_, term) in sequence.terms {
            let form = |Variant { symbols, value, marks }| Form {
                spans: vec![Value::Span(0..symbols.len())],
                symbols,
                values: vec![value],
                marks,
            };
            parts.push(self.variants(term)?.into_iter().map(form).collect::<Vec<_>>());
        }
        let mut forms = self.multiply(&parts, 0, sequence, 0)?;
        for form in &mut forms {
            Limit::ALTERNATIVE.check(form.symbols.len(), sequence.at)?;
            form.marks.add(sequence.marks);
        }
        Ok(forms)
    }

    /// The forms of `parts[from..]`.
    fn multiply(&mut self, parts: &[Vec<Form>], from: usize, sequence: Sequence<'_>, tails: usize) -> Fatal<Vec<Form>> {
        let is_large =
            parts[from..].iter().fold(1usize, |product, part| product.saturating_mul(part.len())) > MAX_FORMS;
        let mut forms = vec![Form::default()];
        for (position, part) in parts.iter().enumerate().skip(from) {
            let is_cut = is_large
                && forms.len() > 1
                && part.len() > 1
                && forms.len() * part.len() > FORMS_BEFORE_TAIL
                && tails < MAX_NESTING;
            let tail = if is_cut { self.tail(parts, position, sequence, tails)? } else { Vec::new() };
            let next = if is_cut { &tail } else { part };
            let size = |forms: &[Form]| forms.iter().map(Form::size).sum::<usize>();
            forms = if let [only] = &next[..] {
                self.grow(size(next) * forms.len(), sequence.at)?;
                forms.into_iter().map(|form| form.then(only)).collect::<Vec<_>>()
            } else {
                self.check_productions(forms.len().saturating_mul(next.len()), sequence.at)?;
                self.grow(size(next) * forms.len() + size(&forms) * next.len(), sequence.at)?;
                forms.iter().flat_map(|form| next.iter().map(|next| form.clone().then(next))).collect::<Vec<_>>()
            };
            if is_cut {
                break;
            }
        }
        Ok(forms)
    }

    /// The forms of `parts[from..]`, with all that are not empty behind one helper. That is reduced at the
    /// alternative's end, on the alternative's lookaheads, so it adds no conflict.
    fn tail(&mut self, parts: &[Vec<Form>], from: usize, sequence: Sequence<'_>, tails: usize) -> Fatal<Vec<Form>> {
        let forms = self.multiply(parts, from, sequence, tails + 1)?;
        let (mut forms, filled): (Vec<_>, Vec<_>) = forms.into_iter().partition(|form| form.symbols.is_empty());
        let own = |positions: &[usize]| {
            positions.iter().filter_map(|position| position.checked_sub(from)).collect::<Vec<_>>()
        };
        let (picks, spans, terms) = (own(sequence.picks), own(sequence.spans), &sequence.terms[from..]);
        let span_type = self.types.intern(Type::Span);
        let fields = picks.iter().map(|&pick| self.work.terms[terms[pick].1].ty).chain(spans.iter().map(|_| span_type));
        let ty = self.types.intern(Type::Tuple(fields.collect::<Vec<_>>()));
        let names = terms.iter().take(4).map(|term| self.work.terms[term.1].name.as_str()).collect::<Vec<_>>();
        let name = format!("({}{})", names.join(" "), if terms.len() > names.len() { " …" } else { "" });
        let lhs = self.add_nonterminal(name, Origin::Helper, ty, sequence.at);

        // With no terminal of its own, a tail has the precedence of the last one before it.
        let before = parts[..from].iter().rev().find_map(|part| last_terminal(&part.first()?.symbols));
        for form in filled {
            let inherited = before.filter(|_| last_terminal(&form.symbols).is_none());
            let inherited = inherited.map(|terminal| self.terminals.all[terminal].precedence);
            let mut marks = Marks { precedence: inherited, yields_to: Vec::new() };
            marks.add(&form.marks);
            marks.add(sequence.marks);
            let (mut fields, others) = select(form.values, &picks);
            fields.extend(spans.iter().map(|&position| form.spans[position].clone()));
            let variant =
                Variant { symbols: form.symbols, value: Value::Tuple(fields).among(others, Vec::new()), marks };
            self.work.drafts.push(Draft { lhs, variant, at: sequence.at, order: None });
        }
        let field = |wanted: &[usize], position, first: usize| {
            wanted
                .binary_search(&position)
                .map_or(Value::UNIT, |index| Value::Field { symbol: 0, field: first + index })
        };
        forms.push(Form {
            symbols: vec![Symbol::Nonterminal(lhs)],
            values: (0..terms.len()).map(|position| field(&picks, position, 0)).collect::<Vec<_>>(),
            spans: (0..terms.len()).map(|position| field(&spans, position, picks.len())).collect::<Vec<_>>(),
            marks: Marks::default(),
        });
        Ok(forms)
    }
}
