//! Makes the Rust types of a view. Owners with the same name share one.
//!
//! The rules of an `%enum` have its name. The instances of a rule with parameters have that rule's, unless their types would
//! differ. Each then has the names of its arguments added: `ListExpr` and `ListID`.

use std::collections::{HashMap, HashSet};

use super::bindings::single_name;
use super::enums::Choice;
use super::slots::{Uses, add_new};
use super::{Bodies, Body, Owner, Viewer, checks};
use crate::base::collections::IdVec;
use crate::base::diagnostics::Problem;
use crate::front::expand::Fatal;
use crate::front::expand::terms::{Term, TermId};
use crate::front::syntax::ast::{Name, Rule};
use crate::grammar::view::{Accessor, Count, Source, ViewType, ViewTypeId};

type Types = IdVec<ViewTypeId, ViewType>;
type TypeOf = HashMap<Owner, ViewTypeId>;

impl<'a> Viewer<'_, 'a> {
    pub(super) fn types(&self, bodies: &Bodies<'a>) -> Fatal<(Types, TypeOf)> {
        self.check_shared_enums(bodies)?;
        // Telling the instances of one rule apart may set those of another apart too.
        let mut apart = HashSet::new();
        let (mut types, type_of) = loop {
            let (types, type_of) = self.name_types(bodies, &apart);
            let (mut outlines, count) = (HashMap::new(), apart.len());
            for (owner, body) in &bodies.all {
                if let Owner::Rule(term) = owner
                    && let Some(rule) = self
                        .rule_of(*term)
                        .filter(|rule| !rule.parameters.is_empty() && self.shared_enum(rule).is_none())
                    && *outlines.entry(type_of[owner]).or_insert_with(|| outline(body, &type_of))
                        != outline(body, &type_of)
                {
                    apart.insert(rule.name.value.as_str());
                }
            }
            if apart.len() == count {
                break (types, type_of);
            }
        };

        let (mut uses, mut choices) = (HashMap::<_, Uses>::new(), HashMap::<_, Vec<_>>::new());
        for (owner, body) in &bodies.all {
            let id = type_of[owner];
            match body {
                Body::Struct(own) => {
                    _ = uses.entry(id).and_modify(|known| known.or(own)).or_insert_with(|| own.clone())
                }
                Body::Enum(own) => {
                    let others = own.iter().filter_map(|choice| Some((*type_of.get(&choice.owner)?, choice)));
                    choices.entry(id).or_default().extend(others.filter(|&(variant, _)| variant != id));
                    add_new(
                        types[id].variants.get_or_insert_default(),
                        &Vec::from_iter(choices[&id].iter().map(|it| it.0)),
                    );
                }
            }
        }
        let structs = structs_in(&types).map_err(|id| {
            let (variant, choice) =
                choices[&id].iter().find(|it| reaches(&types, it.0, id)).unwrap_or(&choices[&id][0]);
            let (outer, inner) = (&types[id].name, &types[*variant].name);
            let problem = Problem::error(format!("the enum `{outer}` would hold itself, through `{inner}`"));
            problem
                .label(choice.alternative.at, "")
                .help(format!("list the rules of both in one `%enum`, as in `%enum {outer} = {inner} …;`"))
        })?;
        for id in types.ids() {
            let mut accessors = Vec::new();
            for it in uses.get(&id).iter().flat_map(|uses| &uses.0) {
                checks::check_accessor(&it.name, it.at)?;
                let owners = it.owners.iter().map(|owner| type_of.get(owner.as_ref()?).copied());
                let result = owners.collect::<Option<Vec<_>>>().and_then(|ids| common_type(&ids, &structs));
                let count = if it.may_repeat { Count::Many } else { optional_if(it.may_be_absent) };
                accessors.push(Accessor {
                    name: it.name.clone(),
                    count,
                    result,
                    source: Source::Children(it.fields.clone()),
                });
            }
            if let Some(choices) = choices.get(&id) {
                accessors = accessors_of_enum(choices, types[id].variants.as_ref().map_or(0, Vec::len), &structs)?;
            }
            types[id].accessors = accessors;
        }
        Ok((types, type_of))
    }

    fn rule_of(&self, term: TermId) -> Option<&'a Rule> {
        if let Term::Rule(rule, _) = self.expander.work.terms[term].term {
            Some(self.expander.rule(rule))
        } else {
            None
        }
    }

    /// The name of the `%enum` that a rule belongs to.
    fn shared_enum(&self, rule: &Rule) -> Option<&'a Name> {
        let mut enums = self.expander.file.settings.enums.iter();
        enums.find(|it| it.rules.iter().chain([&it.name]).any(|name| name.value == rule.name.value)).map(|it| &it.name)
    }

    fn check_shared_enums(&self, bodies: &Bodies<'_>) -> Fatal {
        for (owner, body) in &bodies.all {
            if let (Owner::Rule(term), Body::Struct(_)) = (owner, body)
                && let Some((rule, shared)) = self.rule_of(*term).and_then(|rule| Some((rule, self.shared_enum(rule)?)))
            {
                let problem = Problem::error(format!(
                    "`{}` is part of the enum `{}`, but is no enum",
                    rule.name.value, shared.value
                ));
                let problem = problem.label(rule.name.at, "").label(shared.at, "");
                return Err(problem.help("write `%as Name` after each of its alternatives that is not just one rule"));
            }
        }
        Ok(())
    }

    /// Types with only their names and docs. The instances of the rules in `apart` each have their own.
    fn name_types(&self, bodies: &Bodies<'a>, apart: &HashSet<&str>) -> (Types, TypeOf) {
        let (file, mut types, mut type_of, mut by_name) =
            (self.expander.file, Types::new(), TypeOf::new(), HashMap::new());
        let alternatives = || file.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut taken: HashSet<_> = checks::kind_names(file).map(|name| name.value.clone()).collect();
        for (owner, _) in &bodies.all {
            let (name, docs) = match owner {
                Owner::As(name) => {
                    let mut own = alternatives().filter(|it| it.node.as_ref().is_some_and(|node| node.value == *name));
                    (name.clone(), own.find(|it| !it.docs.is_empty()).map(|it| &it.docs))
                }
                Owner::Rule(term) => {
                    let Some(rule) = self.rule_of(*term) else { continue };
                    match self
                        .shared_enum(rule)
                        .and_then(|name| file.settings.enums.iter().find(|it| it.name.value == name.value))
                    {
                        Some(shared) => {
                            let of_rule =
                                file.rules.iter().find(|it| it.name.value == shared.name.value).map(|it| &it.docs);
                            (shared.name.value.clone(), Some(&shared.docs).filter(|docs| !docs.is_empty()).or(of_rule))
                        }
                        None if apart.contains(&*rule.name.value) => {
                            (instance_name(&self.expander.work.terms[*term].name, &mut taken), Some(&rule.docs))
                        }
                        None => (rule.name.value.clone(), Some(&rule.docs)),
                    }
                }
            };
            let new = |name: &String| ViewType {
                name: name.clone(),
                docs: docs.cloned().unwrap_or_default(),
                variants: None,
                accessors: Vec::new(),
            };
            type_of.insert(owner.clone(), *by_name.entry(name).or_insert_with_key(|name| types.push(new(name))));
        }
        (types, type_of)
    }
}

/// `Pair<ID, Sep<Expr, ",">>` is `PairIDSepExpr`, with a number if that is taken.
fn instance_name(term: &str, taken: &mut HashSet<String>) -> String {
    let capitalised =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>();
    let base: String = term.split(|c: char| !c.is_alphanumeric() && c != '_').map(capitalised).collect();
    let mut names = [base.clone()].into_iter().chain((2..).map(|number| format!("{base}{number}")));
    names.find(|name| taken.insert(name.clone())).unwrap_or(base)
}

/// What two instances must agree in to share a type: for each binding its name, whether it may be absent and may repeat, and
/// its types. An enum has one entry with no name.
type Outline<'b> = Vec<(&'b str, [bool; 2], Vec<Option<ViewTypeId>>)>;

fn outline<'b>(body: &'b Body<'_>, type_of: &TypeOf) -> Outline<'b> {
    let types = |owners: &mut dyn Iterator<Item = Option<&Owner>>| {
        let mut ids: Vec<_> = owners.map(|owner| type_of.get(owner?).copied()).collect();
        ids.sort();
        ids.dedup();
        ids
    };
    match body {
        Body::Enum(choices) => vec![("", [false; 2], types(&mut choices.iter().map(|choice| Some(&choice.owner))))],
        Body::Struct(Uses(uses)) => uses
            .iter()
            .map(|it| (&*it.name, [it.may_be_absent, it.may_repeat], types(&mut it.owners.iter().map(Option::as_ref))))
            .collect(),
    }
}

fn optional_if(may_be_absent: bool) -> Count {
    if may_be_absent { Count::Optional } else { Count::One }
}

/// A binding on an alternative that is one rule gives that variant.
fn accessors_of_enum(
    choices: &[(ViewTypeId, &Choice<'_>)],
    variants: usize,
    structs: &Structs,
) -> Fatal<Vec<Accessor>> {
    let mut by_name = Vec::<(&Name, Vec<ViewTypeId>)>::new();
    for (variant, choice) in choices.iter().filter(|(_, choice)| choice.alternative.node.is_none()) {
        let Some(name) = single_name(&choice.alternative.elements[0].binding) else { continue };
        checks::check_accessor(&name.value, name.at)?;
        match by_name.iter_mut().find(|(known, _)| known.value == name.value) {
            Some((_, known)) => add_new(known, &[*variant]),
            None => by_name.push((name, vec![*variant])),
        }
    }
    let accessor = |(name, ids): (&Name, Vec<_>)| Accessor {
        name: name.value.clone(),
        count: optional_if(ids.len() < variants),
        result: common_type(&ids, structs),
        source: Source::Variants(ids),
    };
    Ok(by_name.into_iter().map(accessor).collect())
}

/// The structs that a value of each type can be.
type Structs = IdVec<ViewTypeId, HashSet<ViewTypeId>>;

/// It fails with an enum that holds itself.
fn structs_in(types: &Types) -> Result<Structs, ViewTypeId> {
    let of_type = |id: ViewTypeId| {
        let inner = inner_types(types, id);
        let structs = inner.iter().copied().chain([id]).filter(|&it| types[it].variants.is_none());
        if inner.contains(&id) { Err(id) } else { Ok(structs.collect()) }
    };
    types.ids().map(of_type).collect()
}

fn reaches(types: &Types, from: ViewTypeId, to: ViewTypeId) -> bool {
    inner_types(types, from).contains(&to)
}

/// The variants of an enum, their variants, and so on.
fn inner_types(types: &Types, id: ViewTypeId) -> HashSet<ViewTypeId> {
    let (mut found, mut pending) = (HashSet::new(), vec![id]);
    while let Some(id) = pending.pop() {
        pending.extend(types[id].variants.iter().flatten().filter(|&&variant| found.insert(variant)));
    }
    found
}

/// One of `ids` that can hold all the others, or else the smallest enum that can.
fn common_type(ids: &[ViewTypeId], structs: &Structs) -> Option<ViewTypeId> {
    let holds_all = |&wide: &ViewTypeId| ids.iter().all(|&id| structs[id].is_subset(&structs[wide]));
    ids.iter().copied().find(holds_all).or_else(|| structs.ids().filter(holds_all).min_by_key(|&id| structs[id].len()))
}
