//! The configuration options that a `#[cfg(…)]` in a grammar tests.

use std::collections::BTreeSet;

/// The options that are set, such as `unix` and `feature = "serde"`.
///
/// They are kept as Cargo passes them to a build script: a name has no case, and a bare name has an empty value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cfg {
    options: BTreeSet<(String, String)>,
    /// Whether a false condition disables nothing. An editor that renames must see the names of every configuration.
    pub(crate) keeps_all: bool,
}

impl Cfg {
    /// Reads the features and the target's options from a build script's environment.
    pub(crate) fn from_cargo() -> Self {
        let mut cfg = Self::default();
        for (variable, values) in std::env::vars_os() {
            if let Some(name) = variable.to_str().and_then(|variable| variable.strip_prefix("CARGO_CFG_")) {
                values.to_string_lossy().split(',').for_each(|value| cfg.set(name, value));
            }
        }
        cfg
    }

    pub(crate) fn set(&mut self, name: &str, value: &str) {
        self.options.insert((name.to_lowercase(), value.to_owned()));
    }

    pub(crate) fn has(&self, name: &str, value: &str) -> bool {
        self.options.contains(&(name.to_lowercase(), value.to_owned()))
    }
}
