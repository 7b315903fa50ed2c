//! The grammar's `%param`s, and the lifetimes and type parameters that the generated items are generic over.

use super::bounds::Bound;
use super::text::{angled, on_one_line, tuple};
use crate::front::syntax::identifiers::{self, is_edition_keyword};
use crate::front::syntax::words::{free_lifetimes, mentions, words};
use crate::grammar::semantics::{Action, Input, Semantics};
use crate::grammar::written::{self, ParamValue};

pub(super) const INPUT: &str = "'input";

/// A lifetime, type or const parameter.
#[derive(Clone)]
pub(super) struct Generic {
    pub(super) name: String,
    /// With the bounds that were written beside its name.
    pub(super) declaration: String,
    /// Whether a `%param` with a value brought it, so that the argument lets rustc infer it.
    pub(super) has_value: bool,
}

impl Generic {
    pub(super) fn is_lifetime(&self) -> bool {
        self.name.starts_with('\'')
    }

    pub(super) fn is_const(&self) -> bool {
        words(&self.declaration).next() == Some("const")
    }

    /// The declaration with no bound.
    pub(super) fn bare(&self) -> &str {
        if self.is_const() { &self.declaration } else { &self.name }
    }

    /// A type that uses the parameter, for a `PhantomData`. A const parameter needs none.
    pub(super) fn marker(&self) -> Option<String> {
        match self.is_lifetime() {
            true => Some(format!("&{} ()", self.name)),
            false => (!self.is_const()).then(|| format!("*const {}", self.name)),
        }
    }

    /// Whether a type or a bound uses the parameter. `I::Item` and `Iterator<Item = u8>` do not use one called `Item`.
    pub(super) fn is_in(&self, code: &str) -> bool {
        if !mentions(code, &self.name) {
            return false;
        }
        let mut is_used = self.is_lifetime();
        if !is_used {
            identifiers::visit(code, &mut |word| {
                is_used |= self.is_called(&word.name()) && word.is_unqualified() && word.next() != "=";
            });
        }
        is_used
    }

    /// Whether `code` names an associated type of the parameter without its trait, as `I::Item` does. A macro may.
    fn is_projected_in(&self, code: &str) -> bool {
        let mut is_projected = false;
        if !self.is_lifetime() && self.is_in(code) {
            identifiers::visit(code, &mut |word| {
                is_projected |= word.next() == "!" || self.is_called(&word.name()) && word.starts_path();
            });
        }
        is_projected
    }

    fn is_called(&self, name: &str) -> bool {
        self.name.trim_start_matches("r#") == name
    }
}

/// A `%param` with a value.
pub(super) struct Param {
    pub(super) name: String,
    /// As entry points take it. An `impl Trait` has become a named type parameter.
    pub(super) ty: String,
    /// As an action sees it: a mutable reference is reborrowed for each action.
    pub(super) in_action: String,
    /// A parameter that is not written as a reference goes to its actions through the runtime's `Param`.
    pub(super) is_reference: bool,
}

/// What the generated functions are generic over.
#[derive(Default)]
pub(super) struct Generics {
    /// The lifetimes first, and `'input` first of them.
    pub(super) all: Vec<Generic>,
    predicates: Vec<String>,
    /// The bounds of the declarations and of the predicates, one by one.
    bounds: Vec<Bound>,
    pub(super) params: Vec<Param>,
}

impl Generics {
    pub(super) fn new(semantics: &Semantics) -> Self {
        let mut generics = Self::default();
        generics.add_declaration(INPUT, false);
        for param in &semantics.params {
            generics.add_param(param);
        }
        if let Input::Tokens { ty, .. } = &semantics.input {
            generics.add_token_type(&on_one_line(&ty.value));
        }
        if let Some(ty) = &semantics.error_type {
            generics.add_lifetimes(&on_one_line(&ty.value), false);
        }
        generics.all.sort_by_key(|generic| !generic.is_lifetime());
        generics
    }

    fn add_param(&mut self, param: &written::Param) {
        let has_value = param.value.is_some();
        for declaration in &param.generics {
            self.add_declaration(&on_one_line(&declaration.value), has_value);
        }
        for predicate in &param.predicates {
            self.add_predicate(&on_one_line(&predicate.value));
        }
        for code in param.pieces() {
            self.add_lifetimes(&on_one_line(&code.value), has_value);
        }
        if let Some(value) = &param.value {
            self.add_value(value);
        }
    }

    fn add_value(&mut self, value: &ParamValue) {
        let mut ty = on_one_line(&value.ty.value);
        let (is_mutable, referent) = split_reference(&ty);
        let mut referent = referent.to_owned();
        let bare = referent.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        let bare = bare.filter(|_| syn::parse_str::<syn::TypeTuple>(&referent).is_err()).unwrap_or(&referent);
        if let Some(bounds) = bare.strip_prefix("impl ") {
            let name = format!("__P{}", self.params.len());
            self.add_declaration(&format!("{name}: {bounds}"), true);
            ty.replace_range(ty.len() - referent.len().., &name);
            referent = name;
        }
        let in_action = if is_mutable { format!("&mut {referent}") } else { ty.clone() };
        let name = format!("{}{}", if is_edition_keyword(&value.name.value) { "r#" } else { "" }, value.name.value);
        self.params.push(Param { name, is_reference: ty.starts_with('&'), ty, in_action });
    }

    /// Several `%param`s may declare one parameter, each with the bounds that it needs.
    fn add_declaration(&mut self, declaration: &str, has_value: bool) {
        let (subject, _) = Bound::split(declaration);
        let name = subject.strip_prefix("const").filter(|rest| rest.starts_with(char::is_whitespace));
        let (name, is_const) = (name.unwrap_or(subject).trim(), name.is_some());
        let index = self.all.iter().position(|known| known.name == name).unwrap_or_else(|| {
            self.all.push(Generic { name: name.to_owned(), declaration: name.to_owned(), has_value });
            self.all.len() - 1
        });
        let declaration = if is_const { Some(declaration.to_owned()) } else { self.add_bounds(declaration) };
        match declaration {
            Some(declaration) if self.all[index].declaration == name => self.all[index].declaration = declaration,
            Some(declaration) if !is_const => self.predicates.push(declaration),
            _ => {}
        }
    }

    fn add_predicate(&mut self, predicate: &str) {
        let predicate = self.add_bounds(predicate);
        self.predicates.extend(predicate);
    }

    /// Notes the bounds of a declaration or a predicate, and gives it back with only those that are new, as Rust
    /// refuses a second `?Sized`.
    fn add_bounds(&mut self, code: &str) -> Option<String> {
        let (subject, mut bounds) = Bound::split(code);
        bounds.retain(|bound| !self.bounds.iter().any(|known| known.is_same(bound)));
        let requirements: Vec<_> = bounds.iter().map(|bound| bound.requirement.clone()).collect();
        self.bounds.extend(bounds);
        (!requirements.is_empty()).then(|| format!("{subject}: {}", requirements.join(" + ")))
    }

    /// Lifetimes need no declaration.
    fn add_lifetimes(&mut self, code: &str, has_value: bool) {
        for lifetime in free_lifetimes(code) {
            self.add_declaration(lifetime, has_value);
        }
    }

    fn add_token_type(&mut self, ty: &str) {
        self.add_lifetimes(ty, false);
        // Entry points name this type only in a bound, where `&'t Token<'a>` does not imply that `'a` outlives `'t`.
        let (_, referent) = split_reference(ty);
        if let Some(outer) = free_lifetimes(&ty[..ty.len() - referent.len()]).next() {
            let inner =
                self.mentioned_in(referent).into_iter().filter(|inner| inner.name != outer && !inner.is_const());
            for predicate in inner.map(|inner| format!("{}: {outer}", inner.name)).collect::<Vec<_>>() {
                self.add_predicate(&predicate);
            }
        }
    }

    /// `<'input, 'a, T: Bound>`
    pub(super) fn declare(&self) -> String {
        angled(self.all.iter().map(|generic| generic.declaration.as_str()))
    }

    pub(super) fn where_clause(&self) -> String {
        where_clause(&self.predicates)
    }

    /// `::<T>` for a call; lifetimes are inferred.
    pub(super) fn turbofish(&self) -> String {
        let types =
            angled(self.all.iter().filter(|generic| !generic.is_lifetime()).map(|generic| generic.name.as_str()));
        if types.is_empty() { types } else { format!("::{types}") }
    }

    /// The type of a field that uses all the parameters, and holds nothing.
    pub(super) fn phantom(&self) -> String {
        format!("::core::marker::PhantomData<fn() -> {}>", tuple(self.all.iter().filter_map(Generic::marker)))
    }

    /// Whether a `%param` or a bound names `'input`.
    pub(super) fn involves_input(&self) -> bool {
        let types = self.params.iter().map(|param| param.ty.clone());
        self.bounds.iter().map(Bound::to_string).chain(types).any(|code| mentions(&code, INPUT))
    }

    /// The generics of an item that has only some of the parameters. Their declarations say no more than `?Sized`. The
    /// `where` clause has the other bounds, as far as they need no parameter that is left out.
    pub(super) fn only(&self, is_kept: impl Fn(&Generic) -> bool) -> Self {
        let declare = |generic: &Generic| {
            let relaxed = self.bounds.iter().find(|bound| bound.is_relaxed() && bound.is_on(&generic.name));
            Generic { declaration: relaxed.map_or(generic.bare().to_owned(), Bound::to_string), ..generic.clone() }
        };
        let fits = |bound: &Bound| {
            let used = self.mentioned_in(&bound.to_string());
            used.iter().all(|generic| is_kept(generic)) && used.iter().any(|generic| generic.name != INPUT)
        };
        let strict = self.bounds.iter().filter(|bound| !bound.is_relaxed());
        let bounds: Vec<_> =
            strict.filter_map(|bound| [bound.clone(), bound.without_constraints()].into_iter().find(fits)).collect();
        let all = self.all.iter().filter(|generic| is_kept(generic)).map(declare).collect();
        Self { all, predicates: bounds.iter().map(Bound::to_string).collect(), bounds, params: Vec::new() }
    }

    /// The parameters and the `where` clause of a method, in a type whose generics [`Self::only`] gave as `held`.
    pub(super) fn declare_beside(&self, held: &Self) -> (String, String) {
        let own = self.only(|generic| held.all.iter().all(|other| other.name != generic.name));
        let strict = self.bounds.iter().filter(|bound| !bound.is_relaxed());
        (own.declare(), where_clause(&strict.map(Bound::to_string).collect::<Vec<_>>()))
    }

    /// The bounds in which rustc looks for the associated types that `ty` names, as it looks for `Item` in
    /// `I: Iterator`. Those bounds may name associated types in turn.
    pub(super) fn bounds_to_resolve(&self, ty: &str, is_visible: impl Fn(&Generic) -> bool) -> Vec<String> {
        let mut projected: Vec<_> =
            self.all.iter().filter(|generic| is_visible(generic) && generic.is_projected_in(ty)).collect();
        let (mut bounds, mut done) = (Vec::new(), 0);
        while let Some(&subject) = projected.get(done) {
            let of_traits =
                self.bounds.iter().filter(|bound| !bound.is_relaxed() && !bound.requirement.starts_with('\''));
            for bound in of_traits.filter(|bound| bound.is_on(&subject.name)) {
                let bound = bound.without_constraints().to_string();
                for generic in self.all.iter().filter(|generic| generic.is_projected_in(&bound)) {
                    if projected.iter().all(|known| known.name != generic.name) {
                        projected.push(generic);
                    }
                }
                bounds.push(bound);
            }
            done += 1;
        }
        bounds
    }

    /// The `%param`s that an action names, with their positions.
    pub(super) fn params_of(&self, action: &Action) -> impl Iterator<Item = (usize, &Param)> {
        let is_hidden = |name| action.bindings.iter().any(|(pattern, _)| mentions(&pattern.value, name));
        let params = self.params.iter().enumerate();
        params.filter(move |(_, param)| mentions(&action.code.value, &param.name) && !is_hidden(&param.name))
    }

    /// The parameters that a type or a bound uses.
    pub(super) fn mentioned_in(&self, code: &str) -> Vec<&Generic> {
        self.all.iter().filter(|generic| generic.is_in(code)).collect::<Vec<_>>()
    }
}

pub(super) fn where_clause(predicates: &[String]) -> String {
    if predicates.is_empty() { String::new() } else { format!(" where {}", predicates.join(", ")) }
}

/// Whether `ty` is a mutable reference, and what it refers to, or `ty` itself.
fn split_reference(ty: &str) -> (bool, &str) {
    let Some(mut rest) = ty.strip_prefix('&').map(str::trim_start) else { return (false, ty) };
    if rest.starts_with('\'') {
        rest = rest[words(rest).next().map_or(0, str::len)..].trim_start();
    }
    match rest.strip_prefix("mut").filter(|_| words(rest).next() == Some("mut")) {
        Some(referent) => (true, referent.trim_start()),
        None => (false, rest),
    }
}
