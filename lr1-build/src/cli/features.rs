//! Decides what a grammar's `#[cfg(…)]` sees in a command, where no Cargo has set the options.

use std::collections::{BTreeMap, BTreeSet};
use std::env::consts;
use std::path::Path;

use cargo_metadata::MetadataCommand;

use crate::base::diagnostics::{Problem, Problems, nearest};
use crate::front::cfg::Cfg;
use crate::front::syntax::ast::Name;

/// A package's features, each with those that it turns on.
pub(super) type Declared = BTreeMap<String, Vec<String>>;

#[derive(clap::Args)]
pub(super) struct FeatureArgs {
    /// Features to turn on for #[cfg(feature = "…")], beside the default ones of the grammar's package
    #[arg(long, value_delimiter = ',')]
    features: Vec<String>,
    /// Turn on every feature
    #[arg(long)]
    all_features: bool,
    /// Do not turn on the default features of the grammar's package
    #[arg(long)]
    no_default_features: bool,
}

impl FeatureArgs {
    /// The features that `--features` names. As for Cargo, spaces separate them too.
    pub(super) fn named(&self) -> Vec<String> {
        self.features.iter().flat_map(|list| list.split_whitespace()).map(str::to_owned).collect()
    }

    /// Says whether the options themselves turn a feature on, whatever its package says.
    pub(super) fn turns_on(&self, feature: &str) -> bool {
        self.all_features || self.named().iter().any(|name| name == feature)
    }

    /// Gives the options as they are typed, which is the same for Cargo.
    pub(super) fn to_arguments(&self) -> Vec<String> {
        let mut words = Vec::new();
        if !self.features.is_empty() {
            words.extend(["--features".to_owned(), self.named().join(",")]);
        }
        words.extend(self.all_features.then(|| "--all-features".to_owned()));
        words.extend(self.no_default_features.then(|| "--no-default-features".to_owned()));
        words
    }

    /// Gives the features that Cargo would turn on, for a grammar that has `tested` some.
    pub(super) fn resolve(&self, declared: Option<&Declared>, tested: &[Name]) -> BTreeSet<String> {
        let mut pending = self.named();
        if self.all_features {
            let names = tested.iter().map(|name| name.value.clone());
            pending.extend(names.filter(|name| declared.is_none_or(|declared| declared.contains_key(name))));
        }
        let declared = declared.cloned().unwrap_or_default();
        if !self.no_default_features && declared.contains_key("default") {
            pending.push("default".to_owned());
        }
        let mut enabled = BTreeSet::new();
        while let Some(feature) = pending.pop() {
            // `serde/std` also turns on the feature of the optional dependency `serde`.
            let feature = feature.split('/').next().unwrap_or_default();
            if enabled.insert(feature.to_owned()) {
                pending.extend(declared.get(feature).into_iter().flatten().cloned());
            }
        }
        enabled
    }
}

/// The `[features]` of the package in whose folder `grammar` lies, if Cargo can read them.
pub(super) fn of_package(grammar: &Path) -> Option<Declared> {
    let grammar = grammar.canonicalize().ok()?;
    let manifest = grammar.ancestors().map(|folder| folder.join("Cargo.toml")).find(|path| path.is_file())?;
    let mut packages = MetadataCommand::new().manifest_path(&manifest).no_deps().exec().ok()?.packages.into_iter();
    let package = packages.find(|package| package.manifest_path.canonicalize().is_ok_and(|path| path == manifest))?;
    Some(package.features)
}

pub(super) fn warn_of_unknown(declared: &Declared, tested: &[Name], problems: &mut Problems) {
    for Name { value, at } in tested.iter().filter(|name| !declared.contains_key(&name.value)) {
        let problem = Problem::warning(format!("the package has no feature `{value}`")).label(*at, "");
        problems.push(match nearest(value, declared.keys().map(String::as_str)) {
            Some(known) => problem.help(format!("did you mean `{known}`?")).replacement(&format!("{known:?}")),
            None => problem.help("add it to `[features]` in Cargo.toml"),
        });
    }
}

/// The options of the machine that the command runs on, which stands in for the target.
pub(super) fn host() -> Cfg {
    let mut cfg = Cfg::default();
    cfg.set(consts::FAMILY, "");
    cfg.set("target_family", consts::FAMILY);
    cfg.set("target_os", consts::OS);
    cfg.set("target_arch", consts::ARCH);
    cfg.set("target_pointer_width", &usize::BITS.to_string());
    cfg.set("target_endian", if cfg!(target_endian = "big") { "big" } else { "little" });
    let environments =
        [("gnu", cfg!(target_env = "gnu")), ("musl", cfg!(target_env = "musl")), ("msvc", cfg!(target_env = "msvc"))];
    cfg.set("target_env", environments.iter().find(|(_, is_host)| *is_host).map_or("", |(name, _)| name));
    cfg
}
