// Every public item of lr1-build. This is the build script of a package that holds the files of `command`.

use core::fmt::{Debug, Display};
use std::path::{Path, PathBuf};

use lr1_build::{Config, Diagnostic, Diagnostics, Method, Severity};

fn main() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    types_keep_their_traits();
    lr1_build::compile("sums.lr")?;
    assert!(output("parser.rs").contains("parse_sum"));
    assert!(lr1_build::compile(PathBuf::from("split.lr")).is_err(), "two grammars have one output");
    options_take_effect();
    errors_have_places();
    Ok(())
}

fn output(name: &str) -> String {
    std::fs::read_to_string(Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(name)).unwrap()
}

fn types_keep_their_traits() {
    fn plain<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn copied<T: Copy + Eq>() {}
    fn shown<T: Display>() {}
    fn error<T: std::error::Error>() {}
    let _ = [plain::<Config>, plain::<Method>, plain::<Severity>, plain::<Diagnostic>, plain::<Diagnostics>];
    let _ = [copied::<Method>, copied::<Severity>, shown::<Diagnostic>, error::<Diagnostics>];
    assert_eq!(Method::default(), Method::Minimal);
    assert_ne!(Severity::Error, Severity::Warning);
}

fn options_take_effect() {
    let methods = [Method::Lr0, Method::Slr, Method::Lalr, Method::Minimal, Method::Canonical];
    let built = methods.map(|method| Config::new().output("split.rs").method(method).compile("split.lr").is_ok());
    assert_eq!(built, [false, false, false, true, true]);

    let mut config = Config::default();
    let same: &mut Config = config.output(Path::new("limited.rs"));
    assert!(same.clone().max_states(3).compile("sums.lr").is_err());
    assert!(same.clone().max_lexer_states(2).compile("sums.lr").is_err());
    assert!(output("limited.rs").contains("compile_error!"));
    same.max_states(100).max_lexer_states(100);
    Config::compile(&config, "sums.lr").unwrap();
    assert!(!output("limited.rs").contains("compile_error!"));
}

fn errors_have_places() {
    let error = Config::new().output("undefined.rs").compile("undefined.lr").unwrap_err();
    let diagnostics: &Diagnostics = error.downcast_ref().unwrap();
    let first: &Diagnostic = diagnostics.iter().next().unwrap();
    assert_eq!(first.severity(), Severity::Error);
    assert_eq!(
        (first.file(), first.line(), first.column()),
        (Some(Path::new("undefined.lr")), Some(2usize), Some(13usize))
    );
    assert!(!first.message().is_empty() && first.to_string().contains(first.message()));
    assert!(diagnostics.to_string().contains(&first.to_string()));
    assert!(Config::new().output("absent.rs").compile("absent.lr").unwrap_err().is::<Diagnostics>());
}
