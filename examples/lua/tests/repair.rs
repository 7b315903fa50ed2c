//! Reporting all the errors of a file.

mod mutants;

use std::io::Write;

use example_lua::{errors, parse};
use lr1_rt::ErrorKind;

/// The benchmark's workload `repair` takes ten times as many.
const BROKEN_FILES: usize = 200;

#[test]
fn each_error_has_its_repair() {
    let code = b"if a f(1) end\nf(1 2)\nx = 3rd\nif b then g(x)) end\nwhile b do $";
    let report = |it: &lr1_rt::RepairedError<_>| it.repair.as_ref().map(ToString::to_string).unwrap_or_default();
    let reports: Vec<_> = errors(code).iter().map(report).collect();
    assert_eq!(reports, ["inserted `then`", "inserted `,`", "", "deleted `)`", "inserted `end`, deleted `$`"]);
    assert_eq!(errors(code)[2].error.kind(), ErrorKind::User);
    assert!(errors(b"return 1").is_empty());
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn real_files_with_a_few_edits_are_repaired() {
    let Ok(files) = mutants::files() else {
        let reason = "lua-penlight or luarocks is not installed";
        assert!(std::env::var_os("LR1_NO_SKIP").is_none(), "LR1_NO_SKIP is set, but {reason}");
        return writeln!(std::io::stderr(), "skipped: {reason}").unwrap();
    };
    let codes = mutants::mutants(&files).map(|(tokens, edits)| (tokens.join(" ").into_bytes(), edits));
    let (mut repaired, mut all_errors, mut all_edits) = (0, 0, 0);
    for (mut code, edits) in codes.filter(|(code, _)| parse(code).is_err()).take(BROKEN_FILES) {
        let errors = errors(&code);
        (all_errors, all_edits) = (all_errors + errors.len(), all_edits + edits);
        let Some(repairs) = errors.iter().map(|it| it.repair.as_ref()).collect::<Option<Vec<_>>>() else { continue };
        repaired += usize::from(repairs.iter().all(|repair| !repair.is_fallback()));
        for edit in repairs.iter().flat_map(|repair| repair.edits()).rev() {
            code.splice(edit.span().range(), format!(" {} ", edit.text()).bytes());
        }
        assert_eq!(parse(&code).err(), None, "{errors:?}");
    }
    assert!(repaired * 1000 >= BROKEN_FILES * 984, "{repaired} repaired");
    assert!(all_errors * 10 <= all_edits * 12, "{all_errors} errors for {all_edits} edits");
}
