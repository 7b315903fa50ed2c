use std::env;
use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result};
use example_javascript::{parse, parse_module};
use with_tree_sitter::Language;

use super::*;
use crate::goals::Bound::AtLeast;
use crate::race::{LR1, Race, Unit};
use crate::{Needs, inputs};

pub const WORKLOAD: Workload =
    Workload { name: "javascript", about: "build the tree of each file of ten npm packages", is_slow: false, run };

const OXC: &str = "Oxc (hand-written)";

/// No author writes lines that are this long on average.
const MINIFIED_LINE: usize = 200;

fn run(Bench { options, goals }: &mut Bench) -> Result<()> {
    let folder = env::var_os("LR1_NPM").map(|folder| PathBuf::from(folder).join("node_modules"));
    let folder = folder.filter(|it| it.is_dir()).context(Needs("the npm packages in the folder LR1_NPM"))?;
    let (mut written, mut minified) = (Vec::new(), Vec::new());
    for text in inputs::files(&folder, &["js", "mjs", "cjs"], &[])? {
        // Some files are fragments. Oxc says which, and whether the others are modules.
        let kind = [false, true].into_iter().rfind(|&is_module| with_oxc::Parser::default().accepts(&text, is_module));
        let list = if text.len() > MINIFIED_LINE * text.lines().count() { &mut minified } else { &mut written };
        list.extend(kind.map(|is_module| (text, is_module)));
    }
    for (name, files) in [("as written", written), ("minified", minified)] {
        let bytes = files.iter().map(|(text, _)| text.len()).sum();
        println!("{bytes} bytes in {} files, {name}.\n", files.len());

        let all = |accepts: &mut dyn FnMut(&str, bool) -> bool| {
            black_box(&files).iter().all(|(text, is_module)| accepts(text, *is_module)).then_some(0)
        };
        let (mut oxc, mut tree_sitter) = (with_oxc::Parser::default(), Language::javascript());
        let mut race = Race::new(options);
        race.enter(LR1, || {
            all(&mut |text, is_module| if is_module { parse_module(text) } else { parse(text) }.errors().is_empty())
        });
        race.enter(OXC, move || all(&mut |text, is_module| oxc.accepts(text, is_module)));
        race.enter(TREE_SITTER, move || all(&mut |text, _| tree_sitter.parse(text).is_correct()));
        let times = race.run(Unit::Bytes(bytes), None)?;
        for (peer, must, aim) in [(OXC, 0.6, 1.0), (TREE_SITTER, 8.0, 15.0)] {
            let figure = format!("javascript, {name}: speed over {peer}");
            goals.must(&figure, times.lead_over(&[peer]), AtLeast(must));
            goals.aim(&figure, times.lead_over(&[peer]), AtLeast(aim));
        }
    }
    Ok(())
}
