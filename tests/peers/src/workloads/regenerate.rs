use std::fs;

use anyhow::Result;

use super::*;
use crate::goals::Bound::AtMost;
use crate::process;
use crate::scratch::{self, Package};
use crate::table::{Table, figure};

pub const WORKLOAD: Workload = Workload {
    name: "regenerate",
    about: "a dev build after an edit of the grammar of Python or of JavaScript",
    is_slow: true,
    run,
};

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    let [runtime, generator] = ["lr1-rt", "lr1-build"].map(scratch::dependency);
    let package = Package::new("regenerate", &format!("[dependencies]\n{runtime}[build-dependencies]\n{generator}"))?;
    package.write("build.rs", r#"fn main() { lr1_build::compile("grammar.lr").unwrap(); }"#)?;
    package.write(
        "src/main.rs",
        r#"#[allow(dead_code)]
        mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
        fn main() {
            let mut tree = parser::tree_module("");
            parser::reparse_module(&mut tree, "a", 0..0);
        }"#,
    )?;
    let mut table = Table::new(["grammar", "CPU s", "peak MB"]);
    for language in ["python", "javascript"] {
        let grammar = fs::read_to_string(data::repository().join("examples").join(language).join("grammar.lr"))?;
        package.write("grammar.lr", &grammar)?;
        process::output(&mut package.cargo("build"))?;
        // A new statement changes the lexer, the tables, the kinds and the typed view.
        package.write("grammar.lr", &grammar.replace("%as While,", r#"%as While, "repeat" body:Block %as Repeat,"#))?;
        let cost = process::cost(&mut package.cargo("build"))?;
        table.row([language.into(), figure(cost.seconds), figure(cost.peak_megabytes)]);
        goals.must(&format!("regenerate: CPU seconds for {language}"), cost.seconds, AtMost(3.0));
        goals.aim(&format!("regenerate: CPU seconds for {language}"), cost.seconds, AtMost(1.0));
    }
    table.print();
    Ok(())
}
