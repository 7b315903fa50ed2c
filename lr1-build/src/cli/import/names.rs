//! Makes names that are legal in a `.lr` file and are not taken yet.

use std::collections::{HashMap, HashSet};

/// Words that a `.lr` file reads as something else where a name could stand.
const RESERVED: [&str; 4] = ["_", "mut", "pub", "use"];

#[derive(Clone, Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    /// The last number that was put after each stem.
    numbers: HashMap<String, usize>,
}

impl Names {
    /// Keeps the legal ones of `names` from being given to anything else.
    pub(super) fn reserving<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self { taken: names.into_iter().filter(|name| is_legal(name)).map(str::to_owned).collect(), ..Self::default() }
    }

    /// Gives the name to use for one of the reserved names: the name itself if it is legal, or else a fresh one.
    pub(super) fn keep(&mut self, name: &str) -> String {
        if is_legal(name) { name.to_owned() } else { self.fresh(name) }
    }

    /// Makes a new name that looks like `preferred`.
    pub(super) fn fresh(&mut self, preferred: &str) -> String {
        let stem = legal(preferred);
        let (mut name, count) = (stem.clone(), self.numbers.entry(stem.clone()).or_insert(1));
        while !self.taken.insert(name.clone()) {
            *count += 1;
            name = format!("{stem}_{count}");
        }
        name
    }
}

pub(super) fn is_legal(name: &str) -> bool {
    let is_identifier = match name.is_ascii() {
        true => name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_name_part),
        false => name.chars().all(is_name_part) && syn::parse_str::<syn::Ident>(name).is_ok(),
    };
    is_identifier && !RESERVED.contains(&name)
}

pub(super) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `stmt-list` becomes `stmt_list`, `<term>` `term`, and `E'` `E_prime`.
fn legal(preferred: &str) -> String {
    let preferred = preferred.replace('\'', "_prime");
    let joined = |belongs: fn(char) -> bool| {
        preferred.split(|c| !belongs(c)).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
    };
    let ascii = joined(|c| c.is_ascii_alphanumeric());
    let choices = [joined(is_name_part), format!("{ascii}_")];
    choices.into_iter().find(|name| is_legal(name)).unwrap_or_else(|| format!("symbol{ascii}"))
}
