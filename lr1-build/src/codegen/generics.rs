//! The grammar's `%param`s, and the lifetimes and type parameters that they bring.

use super::text::{angled, on_one_line};
use crate::front::syntax::words::{mentions, words};
use crate::grammar::semantics::{Action, Semantics};
use crate::grammar::written;

pub(super) const INPUT: &str = "'input";

/// A lifetime, type or const parameter.
pub(super) struct Generic {
    pub(super) name: String,
    /// With its bounds.
    declaration: String,
}

impl Generic {
    pub(super) fn is_lifetime(&self) -> bool {
        self.name.starts_with('\'')
    }

    /// A type that uses the parameter, for a `PhantomData`. A const parameter needs none.
    pub(super) fn marker(&self) -> Option<String> {
        match self.is_lifetime() {
            true => Some(format!("&{} ()", self.name)),
            false => (!self.declaration.starts_with("const ")).then(|| format!("*const {}", self.name)),
        }
    }

    fn unbounded(name: &str) -> Self {
        Self { name: name.to_owned(), declaration: name.to_owned() }
    }
}

/// A `%param`.
pub(super) struct Param {
    pub(super) name: String,
    /// As entry points take it. An `impl Trait` has become a named type parameter.
    pub(super) ty: String,
    /// As an action sees it: a mutable reference is reborrowed for each action.
    pub(super) in_action: String,
    /// A parameter that is not written as a reference goes to its actions through the runtime's `Param`.
    pub(super) is_reference: bool,
}

/// What every generated function is generic over.
pub(super) struct Generics {
    /// The lifetimes first, and `'input` first of them.
    pub(super) all: Vec<Generic>,
    predicates: Vec<String>,
    pub(super) params: Vec<Param>,
}

impl Generics {
    pub(super) fn new(semantics: &Semantics) -> Self {
        let mut generics = Self { all: vec![Generic::unbounded(INPUT)], predicates: Vec::new(), params: Vec::new() };
        for param in &semantics.params {
            generics.add(param);
        }
        generics.all.sort_by_key(|generic| !generic.is_lifetime());
        generics
    }

    fn add(&mut self, param: &written::Param) {
        let mut ty = on_one_line(&param.ty.value);
        for declaration in param.generics.iter().map(|code| on_one_line(&code.value)) {
            let name = words(&declaration).find(|&word| word != "const").unwrap_or_default().to_owned();
            match self.all.iter_mut().find(|known| known.name == name) {
                Some(known) if known.declaration == name => known.declaration = declaration,
                Some(known) if known.declaration == declaration || declaration == name => {}
                // This declares a `const` parameter again, and is no bound.
                Some(_) if syn::parse_str::<syn::WherePredicate>(&declaration).is_err() => {}
                Some(_) => self.predicates.push(declaration),
                None => self.all.push(Generic { name, declaration }),
            }
        }
        self.predicates.extend(param.predicates.iter().map(|code| on_one_line(&code.value)));
        let written = param.generics.iter().chain(&param.predicates).chain([&param.ty]);
        for code in written.map(|code| on_one_line(&code.value)) {
            for lifetime in free_lifetimes(&code) {
                if self.all.iter().all(|known| known.name != lifetime) {
                    self.all.push(Generic::unbounded(lifetime));
                }
            }
        }

        let (is_mutable, referent) = split_reference(&ty);
        let mut referent = referent.to_owned();
        let bare = referent.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        let bare = bare.filter(|_| syn::parse_str::<syn::TypeTuple>(&referent).is_err()).unwrap_or(&referent);
        if let Some(bounds) = bare.strip_prefix("impl ") {
            let name = format!("__P{}", self.params.len());
            self.all.push(Generic { declaration: format!("{name}: {bounds}"), name: name.clone() });
            ty.replace_range(ty.len() - referent.len().., &name);
            referent = name;
        }
        let in_action = if is_mutable { format!("&mut {referent}") } else { ty.clone() };
        self.params.push(Param { name: param.name.value.clone(), is_reference: ty.starts_with('&'), ty, in_action });
    }

    /// `<'input, 'a, T: Bound>`
    pub(super) fn declare(&self) -> String {
        angled(self.all.iter().map(|generic| generic.declaration.as_str()))
    }

    /// Whether a `%param` or a bound names `'input`.
    pub(super) fn involves_input(&self) -> bool {
        let bounds = self.all.iter().map(|generic| &generic.declaration).filter(|declaration| *declaration != INPUT);
        bounds
            .chain(&self.predicates)
            .chain(self.params.iter().map(|param| &param.ty))
            .any(|code| mentions(code, INPUT))
    }

    /// The declarations of `some`, without bounds that need another parameter.
    pub(super) fn declare_only<'a>(&self, some: &[&'a Generic]) -> Vec<&'a str> {
        let is_left_out = |other: &&Generic| some.iter().all(|kept| kept.name != other.name);
        let declare = |generic: &&'a Generic| {
            let needs_more =
                self.all.iter().filter(is_left_out).any(|other| mentions(&generic.declaration, &other.name));
            if needs_more { generic.name.as_str() } else { generic.declaration.as_str() }
        };
        some.iter().map(declare).collect::<Vec<_>>()
    }

    /// The parameters and the `where` clause of a method, in a type that [`Self::declare_only`] gave `held`.
    pub(super) fn declare_beside(&self, held: &[&Generic]) -> (String, String) {
        let (mut own, mut predicates) = (Vec::new(), self.predicates.clone());
        for generic in &self.all {
            if held.iter().all(|other| other.name != generic.name) {
                own.push(generic.declaration.as_str());
            } else if generic.declaration != generic.name && generic.marker().is_some() {
                predicates.push(generic.declaration.clone());
            }
        }
        (angled(own), where_clause(&predicates))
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

    /// The `%param`s that an action names, with their positions.
    pub(super) fn params_of(&self, action: &Action) -> impl Iterator<Item = (usize, &Param)> {
        let is_hidden = |name| action.bindings.iter().any(|(pattern, _)| mentions(&pattern.value, name));
        let params = self.params.iter().enumerate();
        params.filter(move |(_, param)| mentions(&action.code.value, &param.name) && !is_hidden(&param.name))
    }

    /// The parameters that `code` names.
    pub(super) fn mentioned_in(&self, code: &str) -> Vec<&Generic> {
        self.all.iter().filter(|generic| mentions(code, &generic.name)).collect::<Vec<_>>()
    }
}

fn where_clause(predicates: &[String]) -> String {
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

/// The named lifetimes of `code` that no `for<…>` in it binds.
fn free_lifetimes(code: &str) -> impl Iterator<Item = &str> {
    let binders = code.match_indices("for").filter_map(|(at, _)| code[at + 3..].trim_start().strip_prefix('<'));
    let bound: Vec<_> = binders.flat_map(|rest| words(rest.split('>').next().unwrap_or(rest))).collect();
    words(code).filter(move |word| word.starts_with('\'') && !["'static", "'_"].contains(word) && !bound.contains(word))
}
