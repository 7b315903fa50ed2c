//! What the benchmark builds and keeps while it runs, all in the folder `scratch` of its target directory.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::process;

pub fn folder(name: &str) -> Result<PathBuf> {
    let program = env::current_exe()?;
    let folder = program.ancestors().nth(2).context("no target directory")?.join("scratch").join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// The text that `make` gave in an earlier run, or gives now.
pub fn kept(name: &str, make: impl FnOnce() -> Result<String>) -> Result<String> {
    let path = folder("inputs")?.join(name);
    if !path.exists() {
        let draft = path.with_extension(std::process::id().to_string());
        fs::write(&draft, make()?)?;
        fs::rename(draft, &path)?;
    }
    Ok(fs::read_to_string(path)?)
}

#[derive(Clone, Copy)]
pub enum Profile {
    /// Unoptimised, as Cargo compiles build scripts.
    Dev,
    Release,
}

/// A Cargo package with its own target directory.
pub struct Package {
    root: PathBuf,
    target: PathBuf,
}

impl Package {
    /// A package named `name`, whose manifest ends in `dependencies`, with an empty `main`.
    pub fn new(name: &str, dependencies: &str) -> Result<Self> {
        let root = folder(name)?;
        let package = Self { target: root.join("target"), root };
        let head = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[workspace]\n\n");
        package.write("Cargo.toml", &(head + dependencies))?;
        fs::create_dir_all(package.root.join("src"))?;
        package.write("src/main.rs", "fn main() {}\n")?;
        process::output(&mut package.cargo("fetch"))?;
        Ok(package)
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.root.join(file)
    }

    pub fn write(&self, file: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.path(file), text)?)
    }

    pub fn cargo(&self, command: &str) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        // A compiler cache would hide what a build costs.
        cargo.current_dir(&self.root).env("CARGO_TARGET_DIR", &self.target).env("RUSTC_WRAPPER", "").arg(command);
        cargo
    }

    /// Builds the package, and gives the path of one of its programs.
    pub fn program(&self, name: &str, profile: Profile, options: &[&str]) -> Result<PathBuf> {
        let (profile, folder) = match profile {
            Profile::Dev => ("dev", "debug"),
            Profile::Release => ("release", "release"),
        };
        eprintln!("building {name} ({profile})");
        process::output(self.cargo("build").args(["--profile", profile, "--bin", name]).args(options))?;
        Ok(self.target.join(folder).join(name))
    }
}

/// The `lr1` command of this checkout.
pub fn lr1(profile: Profile) -> Result<PathBuf> {
    let package = Package { root: data::repository().join("lr1-build"), target: folder("lr1")? };
    package.program("lr1", profile, &["--features", "cli"])
}

/// The line of a manifest that depends on a crate of this checkout.
pub fn dependency(name: &str) -> String {
    let path = data::repository().join(name);
    format!("{name} = {{ path = {path:?} }}\n")
}
