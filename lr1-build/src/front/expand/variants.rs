//! Writes a term out as its *variants*, the strings of symbols that it stands for.
//!
//! Options, groups and `%inline` rules are written out in place: `"k"? "a"` becomes `"a"` and `"k" "a"`. A nonterminal
//! for `"k"?` would make the parser decide on it before it has seen what follows, and could add a conflict.
//!
//! An alternative with n optional parts has 2ⁿ variants. So a large one is cut in two, and its *tail* goes into a
//! helper.

use super::numbering::UnnumberedProduction;
use super::terms::{Element, Term, TermId};
use super::values::select;
use super::view::Path;
use super::{Expander, Fatal, MAX_VARIANTS};
use crate::base::diagnostics::{Location, Problem};
use crate::base::limits::Limit;
use crate::front::syntax::ast::Name;
use crate::grammar::semantics::{Type, TypeId, Value};
use crate::grammar::{LALRPOP_ERROR, Origin, Precedence, Symbol, TerminalId, last_terminal};

/// The cut is made where the part before it would get more variants than this.
const VARIANTS_BEFORE_TAIL: usize = 8;
/// How deep `%inline` rules, and the tails of one alternative, may nest.
const MAX_NESTING: usize = 200;

/// The `%prec`, `%shift`, `%prefer`, `%same_line` and `%as` of an alternative.
#[derive(Clone, Default)]
pub(super) struct Directives {
    /// This is `None` without `%prec`, and `Some(None)` for `%prec _` or a Yacc token that has no precedence.
    pub(super) precedence: Option<Option<Precedence>>,
    pub(super) yields_to: Vec<TerminalId>,
    pub(super) preference: i32,
    /// The number of symbols before each `%same_line`.
    pub(super) same_line: Vec<usize>,
    pub(super) node: Option<Name>,
}

impl Directives {
    /// Adds the directives of a later part of the alternative. If both have a `%prec`, the later one wins.
    fn add(&mut self, later: &Self) {
        self.precedence = later.precedence.or(self.precedence);
        self.node = later.node.clone().or(self.node.take());
        self.preference = self.preference.saturating_add(later.preference);
        if !later.yields_to.is_empty() {
            self.yields_to.extend(&later.yields_to);
            self.yields_to.sort();
            self.yields_to.dedup();
        }
    }
}

/// One string of symbols that a term stands for, and how the term's value is made from them.
#[derive(Clone)]
pub(super) struct Variant {
    pub(super) symbols: Vec<Symbol>,
    pub(super) value: Value,
    pub(super) directives: Directives,
    /// Only a grammar with a typed view has them. Those at the end may be left out if they are empty.
    pub(super) paths: Vec<Path>,
}

impl Variant {
    fn new(symbols: Vec<Symbol>, value: Value) -> Self {
        Self { symbols, value, directives: Directives::default(), paths: Vec::new() }
    }

    /// Makes the variant that is one symbol, and has that symbol's value.
    pub(super) fn of(symbol: Symbol) -> Self {
        Self::new(vec![symbol], Value::Symbol(0))
    }
}

/// One string of symbols that a sequence of terms stands for. It keeps a value and a span for each term, as an action
/// may ask for any of them.
#[derive(Clone, Default)]
pub(super) struct SequenceVariant {
    pub(super) symbols: Vec<Symbol>,
    pub(super) values: Vec<Value>,
    pub(super) spans: Vec<Value>,
    pub(super) directives: Directives,
    pub(super) paths: Vec<Path>,
}

impl SequenceVariant {
    fn size(&self) -> usize {
        self.symbols.len() + self.values.iter().map(Value::size).sum::<usize>()
    }

    /// Appends `next`, whose values then refer to positions further right.
    fn then(mut self, next: &Self) -> Self {
        let (from, offset) = (self.values.len(), self.symbols.len());
        self.values.extend_from_slice(&next.values);
        self.spans.extend_from_slice(&next.spans);
        for value in self.values[from..].iter_mut().chain(&mut self.spans[from..]) {
            value.shift(offset);
        }
        if !next.paths.is_empty() {
            self.paths.resize(offset, Path::new());
            self.paths.extend_from_slice(&next.paths);
        }
        self.symbols.extend(&next.symbols);
        self.directives.add(&next.directives);
        self.directives.same_line.extend(next.directives.same_line.iter().map(|position| position + offset));
        self
    }

    /// Joins the values of the terms at the positions `selected` into one.
    pub(super) fn into_variant(self, selected: &[usize]) -> Variant {
        let (kept, others) = select(self.values, selected);
        Variant {
            symbols: self.symbols,
            value: Value::joined(kept).among(others, Vec::new()),
            directives: self.directives,
            paths: self.paths,
        }
    }
}

/// A sequence of terms, and what its alternative needs of them.
#[derive(Clone, Copy)]
pub(super) struct Sequence<'s> {
    pub(super) terms: &'s [Element],
    /// The positions whose values are used, in rising order.
    pub(super) selected: &'s [usize],
    /// The positions whose spans are used, in rising order.
    pub(super) spans: &'s [usize],
    pub(super) directives: &'s Directives,
    /// The step that each term adds to the paths of its symbols, where that is not its position.
    pub(super) steps: &'s [Option<u32>],
    pub(super) at: Location,
}

impl<'s> Sequence<'s> {
    /// Makes a sequence that is not an alternative of its own, and so has no directives and needs no spans.
    pub(super) fn inner(terms: &'s [Element], selected: &'s [usize], at: Location) -> Self {
        const NONE: &Directives =
            &Directives { precedence: None, yields_to: Vec::new(), preference: 0, same_line: Vec::new(), node: None };
        Self { terms, selected, spans: &[], directives: NONE, steps: &[], at }
    }
}

impl Expander<'_> {
    /// Gives the variants of a term. A terminal, and a rule that is not `%inline`, have just one.
    pub(super) fn variants(&mut self, id: TermId) -> Fatal<Vec<Variant>> {
        match self.work.terms[id].term {
            Term::Terminal { id: terminal, .. } => return Ok(vec![Variant::of(Symbol::Terminal(terminal))]),
            Term::Position(position) => return Ok(vec![Variant::new(Vec::new(), Value::Location(position))]),
            Term::SameLine => {
                let directives = Directives { same_line: vec![0], ..Directives::default() };
                return Ok(vec![Variant { directives, ..Variant::new(Vec::new(), Value::UNIT) }]);
            }
            Term::Rule(rule, _) if !self.rule(rule).is_inline => {
                return Ok(vec![Variant::of(Symbol::Nonterminal(self.nonterminal(id)))]);
            }
            _ => {}
        }
        if !self.work.inlined.contains_key(&id) {
            let variants = self.inline(id)?;
            self.work.inlined.insert(id, variants);
        }
        let size = self.work.inlined[&id].iter().map(|variant| variant.symbols.len() + variant.value.size()).sum();
        self.grow(size, self.work.terms[id].at)?;
        Ok(self.work.inlined[&id].clone())
    }

    /// Works out the variants of a term that is written out where it is used.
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
                        .label(name.at, "it cannot be written out in place")
                        .help("remove `%inline` from one rule of the cycle"));
                }
                self.work.inlining.push(id);
                for (index, alternative) in (0..).zip(&self.rule(rule).alternatives) {
                    let own = self.alternative(alternative, (rule, &arguments), ty)?;
                    variants.extend(own.into_iter().map(|variant| self.after_step(Some(index), variant)));
                    self.check_productions(variants.len(), alternative.at)?;
                }
                self.work.inlining.pop();
            }
            Term::Group(choices) => {
                let has_steps = choices.len() > 1 || choices[0].len() != 1;
                for (index, terms) in (0..).zip(&choices) {
                    let selected = if ty == TypeId::UNIT { Vec::new() } else { self.select_values(terms, true) };
                    let given = self.type_of_selection(terms, &selected);
                    let type_check = (given != ty).then(|| self.adapter(given, ty, "", at));
                    let steps = if has_steps { &[][..] } else { &[None] };
                    for variant in
                        self.sequence_variants(Sequence { steps, ..Sequence::inner(terms, &selected, at) })?
                    {
                        let variant = variant.into_variant(&selected).through(type_check);
                        variants.push(self.after_step(has_steps.then_some(index), variant));
                    }
                }
            }
            Term::Optional(item) => {
                variants.push(Variant::new(Vec::new(), Value::None));
                let present = self.nonempty_variants(item, id)?.into_iter();
                variants
                    .extend(present.map(|variant| Variant { value: Value::Some(Box::new(variant.value)), ..variant }));
            }
            Term::MaybeList { list, trailing } => {
                variants.push(Variant::new(Vec::new(), Value::EmptyVec));
                variants.extend(self.variants(list)?);
                if let Some(separator) = trailing {
                    let terms = &[Element::bound(list), Element::unbound(separator)];
                    let with_separator = self
                        .sequence_variants(Sequence { steps: &[None, Some(1)], ..Sequence::inner(terms, &[0], at) })?;
                    variants.extend(with_separator.into_iter().map(|variant| variant.into_variant(&[0])));
                }
            }
            Term::List { item, separator } => variants.push(self.use_list(id, item, separator)?),
            Term::Terminal { .. } | Term::Position(_) | Term::SameLine => unreachable!("this has one variant"),
        }
        Ok(variants)
    }

    /// Puts `step` before the path of each symbol.
    pub(super) fn after_step(&self, step: Option<u32>, mut variant: Variant) -> Variant {
        if let (Some(step), Some(_)) = (step, &self.file.settings.view) {
            variant.paths.resize(variant.symbols.len(), Path::new());
            variant.paths.iter_mut().for_each(|path| path.insert(0, step));
        }
        variant
    }

    /// Gives every combination of the variants of the terms in `sequence`.
    pub(super) fn sequence_variants(&mut self, sequence: Sequence<'_>) -> Fatal<Vec<SequenceVariant>> {
        let mut parts: Vec<Vec<SequenceVariant>> = Vec::new();
        for (position, &Element { term, .. }) in sequence.terms.iter().enumerate() {
            let (variants, step) =
                (self.variants(term)?, sequence.steps.get(position).map_or(Some(position as u32), |step| *step));
            let variant = |Variant { symbols, value, directives, paths }| SequenceVariant {
                paths,
                spans: vec![Value::Span(0..symbols.len())],
                symbols,
                values: vec![value],
                directives,
            };
            parts.push(variants.into_iter().map(|it| variant(self.after_step(step, it))).collect());
        }
        // An `@L` or `@R` reads the symbols on both sides of it, so no cut may come between them.
        let has_positions = parts.iter().flatten().any(|variant| variant.values[0].reads_gap());
        // `!` recovers by the states on the stack, and a helper would change those.
        let has_recovery = self.terminals.error.is_some_and(|id| self.terminals.all[id].name == LALRPOP_ERROR);
        // A `%same_line` needs the symbol before it in its own production.
        let has_same_line = parts.iter().flatten().any(|variant| !variant.directives.same_line.is_empty());
        let tails = if has_positions || has_recovery || has_same_line { MAX_NESTING } else { 0 };
        let mut variants = self.multiply(&parts, 0, sequence, tails)?;
        for variant in &mut variants {
            if has_positions {
                self.place_positions(variant, sequence.terms);
            }
            Limit::ALTERNATIVE.check(variant.symbols.len(), sequence.at)?;
            variant.directives.add(sequence.directives);
        }
        Ok(variants)
    }

    /// Gives every combination of the variants in `parts[from..]`. `tails` counts the cuts that were made before
    /// `from`.
    fn multiply(
        &mut self,
        parts: &[Vec<SequenceVariant>],
        from: usize,
        sequence: Sequence<'_>,
        tails: usize,
    ) -> Fatal<Vec<SequenceVariant>> {
        let is_large =
            parts[from..].iter().fold(1usize, |product, part| product.saturating_mul(part.len())) > MAX_VARIANTS;
        let mut variants = vec![SequenceVariant::default()];
        for (position, part) in parts.iter().enumerate().skip(from) {
            let is_cut = is_large
                && variants.len() > 1
                && part.len() > 1
                && variants.len() * part.len() > VARIANTS_BEFORE_TAIL
                && tails < MAX_NESTING;
            let tail = if is_cut { self.tail(parts, position, sequence, tails)? } else { Vec::new() };
            let next = if is_cut { &tail } else { part };
            let size = |variants: &[SequenceVariant]| variants.iter().map(SequenceVariant::size).sum::<usize>();
            variants = if let [only] = &next[..] {
                self.grow(size(next) * variants.len(), sequence.at)?;
                variants.into_iter().map(|variant| variant.then(only)).collect()
            } else {
                self.check_productions(variants.len().saturating_mul(next.len()), sequence.at)?;
                self.grow(size(next) * variants.len() + size(&variants) * next.len(), sequence.at)?;
                variants.iter().flat_map(|variant| next.iter().map(|next| variant.clone().then(next))).collect()
            };
            if is_cut {
                break;
            }
        }
        Ok(variants)
    }

    /// Gives the variants of `parts[from..]`, where one helper stands for all those that are not empty. The helper is
    /// reduced at the end of the alternative, on the alternative's own lookaheads, so it adds no conflict. Its value is
    /// a tuple of the values and spans that the alternative uses.
    fn tail(
        &mut self,
        parts: &[Vec<SequenceVariant>],
        from: usize,
        sequence: Sequence<'_>,
        tails: usize,
    ) -> Fatal<Vec<SequenceVariant>> {
        let variants = self.multiply(parts, from, sequence, tails + 1)?;
        let (mut variants, nonempty): (Vec<_>, Vec<_>) =
            variants.into_iter().partition(|variant| variant.symbols.is_empty());
        let in_tail = |positions: &[usize]| {
            positions.iter().filter_map(|position| position.checked_sub(from)).collect::<Vec<_>>()
        };
        let (selected, spans, terms) = (in_tail(sequence.selected), in_tail(sequence.spans), &sequence.terms[from..]);
        let span_type = self.types.intern(Type::Span);
        let fields = selected
            .iter()
            .map(|&position| self.work.terms[terms[position].term].ty)
            .chain(spans.iter().map(|_| span_type));
        let ty = self.types.intern(Type::Tuple(fields.collect()));
        let names: Vec<_> = terms.iter().take(4).map(|element| self.work.terms[element.term].name.as_str()).collect();
        let name = format!("({}{})", names.join(" "), if terms.len() > names.len() { " …" } else { "" });
        let lhs = self.add_nonterminal(name, Origin::Helper, ty, sequence.at);

        // With no terminal of its own, a tail has the precedence of the last one before it.
        let before = parts[..from].iter().rev().find_map(|part| last_terminal(&part.first()?.symbols));
        for variant in nonempty {
            let inherited = before.filter(|_| last_terminal(&variant.symbols).is_none());
            let inherited = inherited.map(|terminal| self.terminals.all[terminal].precedence);
            let mut directives = Directives { precedence: inherited, ..Directives::default() };
            directives.add(&variant.directives);
            // The alternative's own production has its preference, which must count only once.
            directives.add(&Directives { preference: 0, ..sequence.directives.clone() });
            let (mut fields, others) = select(variant.values, &selected);
            fields.extend(spans.iter().map(|&position| variant.spans[position].clone()));
            let value = Value::Tuple(fields).among(others, Vec::new());
            let variant = Variant { symbols: variant.symbols, value, directives, paths: variant.paths };
            self.work.unnumbered.push(UnnumberedProduction { lhs, variant, at: sequence.at, order: None });
        }
        let field = |wanted: &[usize], position, first: usize| {
            wanted
                .binary_search(&position)
                .map_or(Value::UNIT, |index| Value::Field { symbol: 0, field: first + index })
        };
        variants.push(SequenceVariant {
            symbols: vec![Symbol::Nonterminal(lhs)],
            values: (0..terms.len()).map(|position| field(&selected, position, 0)).collect(),
            spans: (0..terms.len()).map(|position| field(&spans, position, selected.len())).collect(),
            ..SequenceVariant::default()
        });
        Ok(variants)
    }
}
