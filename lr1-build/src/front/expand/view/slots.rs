//! Builds the table that gives each child its field, and counts how often each binding occurs in a node.
//!
//! Many bindings may share one helper, as `a:X*` and `b:X*` do. So a helper has rows of its own for each way in which it is
//! bound, and its slot in the production around it says where those start.

use std::collections::HashMap;

use lr1_rt::internals::Field;

use super::{Owner, Path, Viewer};
use crate::base::collections::IdVec;
use crate::base::diagnostics::Location;
use crate::base::limits::Limit;
use crate::front::expand::Fatal;
use crate::grammar::{Grammar, NonterminalId, Origin, ProductionId, Symbol};

/// While the rows of a repetition are being made, this stands for their own start.
const OWN_ROWS: u32 = u32::MAX;

/// The children that one binding names.
#[derive(Clone)]
pub(super) struct Use {
    pub(super) name: String,
    pub(super) at: Location,
    pub(super) may_be_absent: bool,
    pub(super) may_repeat: bool,
    /// What their types are made for. A token has nothing.
    pub(super) owners: Vec<Option<Owner>>,
    pub(super) fields: Vec<Field>,
}

/// The bindings of a node, or of a part of one.
#[derive(Clone, Default)]
pub(super) struct Uses(pub(super) Vec<Use>);

impl Uses {
    pub(super) fn owners(&self) -> impl Iterator<Item = &Owner> {
        self.0.iter().flat_map(|it| it.owners.iter().flatten())
    }

    /// Adds the bindings of a part that comes after these.
    fn then(&mut self, later: &Self) {
        for new in &later.0 {
            if let Some(known) = self.add(new) {
                (known.may_be_absent, known.may_repeat) = (known.may_be_absent && new.may_be_absent, true);
            }
        }
    }

    /// Adds the bindings of another production.
    pub(super) fn or(&mut self, other: &Self) {
        let is_in = |uses: &Self, name: &str| uses.0.iter().any(|it| it.name == name);
        self.0.iter_mut().for_each(|own| own.may_be_absent |= !is_in(other, &own.name));
        for new in &other.0 {
            if let Some(known) = self.add(&Use { may_be_absent: true, ..new.clone() }) {
                known.may_be_absent |= new.may_be_absent;
                known.may_repeat |= new.may_repeat;
            }
        }
    }

    /// If the name is known, it adds only the owners and the fields, and gives the known use.
    fn add(&mut self, new: &Use) -> Option<&mut Use> {
        let Some(index) = self.0.iter().position(|known| known.name == new.name) else {
            self.0.push(new.clone());
            return None;
        };
        let known = &mut self.0[index];
        add_new(&mut known.owners, &new.owners);
        add_new(&mut known.fields, &new.fields);
        Some(known)
    }
}

/// Adds those of `items` that `list` lacks.
pub(super) fn add_new<T: Clone + PartialEq>(list: &mut Vec<T>, items: &[T]) {
    for item in items {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}

pub(super) struct Slots {
    rows: IdVec<ProductionId, u32>,
    slots: Vec<u32>,
    /// Where each list of slots starts.
    starts: HashMap<Vec<u32>, u32>,
    /// The number of each list of nested bindings, and the innermost of each.
    fields: HashMap<Vec<String>, Field>,
    field_names: Vec<String>,
    /// The helpers that the current alternative has, by their paths.
    helpers: HashMap<(NonterminalId, Path), (u32, Uses)>,
    current: Option<(NonterminalId, usize)>,
    /// How many symbols have been looked at, which is limited.
    work: usize,
}

impl Slots {
    /// The table starts with enough zeros for any helper that no binding names.
    pub(super) fn new(grammar: &Grammar) -> Self {
        let (mut rows, mut zeros) = (IdVec::from(vec![0; grammar.productions.len()]), 1);
        for helper in grammar.nonterminals.iter().filter(|it| it.origin == Origin::Helper) {
            let mut offset = 0;
            for &id in &helper.productions {
                rows[id] = offset as u32;
                offset += grammar.productions[id].rhs.len();
            }
            zeros = zeros.max(offset);
        }
        let (fields, field_names) = (HashMap::from([(Vec::new(), Field(0))]), vec![String::new()]);
        Self {
            rows,
            slots: vec![0; zeros],
            starts: HashMap::new(),
            fields,
            field_names,
            helpers: HashMap::new(),
            current: None,
            work: 0,
        }
    }

    /// The rows, the slots, and the names of the fields.
    pub(super) fn finish(self) -> (IdVec<ProductionId, u32>, Vec<u32>, Vec<String>) {
        (self.rows, self.slots, self.field_names)
    }

    fn start_of(&mut self, slots: Vec<u32>) -> u32 {
        *self.starts.entry(slots).or_insert_with_key(|slots| {
            let start = self.slots.len() as u32;
            self.slots.extend(slots.iter().map(|&slot| if slot == OWN_ROWS { start } else { slot }));
            start
        })
    }
}

impl Viewer<'_, '_> {
    /// Gives a production of a rule its row, and tells its bindings.
    pub(super) fn add_row(&mut self, id: ProductionId) -> Fatal<Uses> {
        let current = self.provenances[id].alternative.map(|index| (self.grammar.productions[id].lhs, index));
        if std::mem::replace(&mut self.slots.current, current) != current {
            self.slots.helpers.clear();
        }
        let mut row = Vec::new();
        let uses = self.add_slots(id, &Vec::new(), &mut row)?;
        self.slots.rows[id] = self.slots.start_of(row);
        Ok(uses)
    }

    /// Adds the slots of a production that lies at `outer` in the current alternative.
    fn add_slots(&mut self, id: ProductionId, outer: &Path, row: &mut Vec<u32>) -> Fatal<Uses> {
        let (production, paths, mut uses) =
            (&self.grammar.productions[id], &self.provenances[id].paths, Uses::default());
        self.slots.work += production.rhs.len();
        Limit::EXPANSION.check(self.slots.work, production.at)?;
        for (position, &symbol) in production.rhs.iter().enumerate() {
            let path = [&outer[..], paths.get(position).map_or(&[], |path| path)].concat();
            let (slot, inner) = match symbol {
                Symbol::Nonterminal(helper) if self.grammar.nonterminals[helper].origin == Origin::Helper => {
                    if helper == production.lhs { (OWN_ROWS, Uses::default()) } else { self.helper(helper, path)? }
                }
                _ => self.child(&path)?,
            };
            row.push(slot);
            uses.then(&inner);
        }
        Ok(uses)
    }

    fn helper(&mut self, helper: NonterminalId, path: Path) -> Fatal<(u32, Uses)> {
        let key = (helper, path);
        if let Some(known) = self.slots.helpers.get(&key) {
            return Ok(known.clone());
        }
        let (mut rows, mut first, mut repeated) = (Vec::new(), None::<Uses>, Uses::default());
        for &id in &self.grammar.nonterminals[helper].productions {
            let uses = self.add_slots(id, &key.1, &mut rows)?;
            match (self.grammar.productions[id].rhs.first() == Some(&Symbol::Nonterminal(helper)), &mut first) {
                (true, _) => repeated.or(&uses),
                (false, Some(first)) => first.or(&uses),
                (false, None) => first = Some(uses),
            }
        }
        repeated.0.iter_mut().for_each(|it| it.may_repeat = true);
        let mut uses = first.unwrap_or_default();
        uses.then(&repeated);
        let result = (if uses.0.is_empty() { 0 } else { self.slots.start_of(rows) }, uses);
        self.slots.helpers.insert(key, result.clone());
        Ok(result)
    }

    /// The field of the token or the rule at `path`.
    fn child(&mut self, path: &Path) -> Fatal<(u32, Uses)> {
        let Some((nonterminal, index)) = self.slots.current else { return Ok((0, Uses::default())) };
        let scope = self.scopes[&nonterminal].clone();
        let alternative = &self.expander.rule(scope.rule()).alternatives[index];
        let bound = self.bindings(alternative, &scope, path)?;
        let (Slots { fields, field_names, .. }, mut uses) = (&mut self.slots, Uses::default());
        let field = *fields.entry(bound.iter().map(|it| it.name.value.clone()).collect()).or_insert_with_key(|names| {
            field_names.extend(names.last().cloned());
            Field(field_names.len() as u16 - 1)
        });
        Limit::FIELDS.check(field_names.len(), alternative.at)?;
        for it in bound {
            let (name, at, owners, fields) = (it.name.value.clone(), it.name.at, vec![it.owner], vec![field]);
            uses.add(&Use { name, at, may_be_absent: false, may_repeat: false, owners, fields });
        }
        Ok((field.0.into(), uses))
    }
}
