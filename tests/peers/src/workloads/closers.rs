use anyhow::{Context, Result};
use lr1_rt::Span;
use with_lr1_trees::damage::{self, Case, Language, Outline};
use with_lr1_trees::{json, lua, lua_with_modes};
use with_tree_sitter::Parsed;

use super::repair::{GRAMMAR, as_yacc, mutants, terminal};
use super::*;
use crate::Needs;
use crate::goals::Bound::AtLeast;
use crate::goals::Goals;
use crate::race::LR1;
use crate::table::Table;

pub const WORKLOAD: Workload =
    Workload { name: "closers", about: "put one deleted closer or closing quote back", is_slow: true, run };

/// Repair was tuned on Penlight and on the JSON files of npm, and never on these.
const LUA_FOLDER: &str = "/usr/share/lua/5.4/luarocks";
const JSON_FOLDER: &str = "/usr/share/iso-codes/json";
const LARGEST_JSON_BYTES: usize = 50_000;
const CASES: usize = 500;

fn percent(cases: &[Case<'_>], mut is_right: impl FnMut(&Case<'_>) -> bool) -> f64 {
    100.0 * cases.iter().filter(|case| is_right(case)).count() as f64 / cases.len() as f64
}

/// The table of results. Each row is a goal too.
struct Results<'a>(Table, &'a mut Goals);

impl Results<'_> {
    fn add(&mut self, name: &str, cases: usize, ours: f64, peers: [Option<f64>; 2]) {
        let figures =
            [Some(ours)].into_iter().chain(peers).map(|it| it.map_or(String::new(), |it| format!("{it:.1}%")));
        self.0.row([name.to_owned(), cases.to_string()].into_iter().chain(figures));
        self.1.must(&format!("closers: % right, {name}"), ours, AtLeast(90.0));
    }
}

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    let lua_files = damage::files(LUA_FOLDER, "lua").context(Needs("Debian's luarocks"))?;
    let mut json_files = damage::files(JSON_FOLDER, "json").context(Needs("Debian's iso-codes"))?;
    json_files.retain(|file| file.len() <= LARGEST_JSON_BYTES);
    let mut results = Results(Table::new(["deleted", "cases", LR1, TREE_SITTER, GRMTOOLS]), goals);

    use lua::SyntaxKind as L;
    let language = Language { tree: lua::tree_chunk, gaps: [L::Whitespace, L::Comment, L::Error] };
    let (mut tree_sitter, grmtools) =
        (with_tree_sitter::Language::lua(), with_grmtools::Repairer::new(&as_yacc(GRAMMAR)));
    let names = |code: &str| -> Vec<_> {
        // A first line that starts with `#` is no Lua.
        let code = if code.starts_with('#') { code.split_once('\n').map_or("", |(_, rest)| rest) } else { code };
        mutants::tokens(code).into_iter().map(|text| terminal(text).name().trim_matches('"')).collect()
    };
    for closer in ["end", ")", "]", "}"] {
        let cases = language.closer_cases(&lua_files, closer, CASES);
        let peers = [
            percent(&cases, |case| {
                tree_sitter.parse(&case.broken).tokens() == tree_sitter.parse(case.original).tokens()
            }),
            percent(&cases, |case| {
                grmtools.repaired_tokens(&grmtools.lexer(names(&case.broken).into_iter())) == Some(names(case.original))
            }),
        ];
        let ours = percent(&cases, |case| language.restores(case));
        results.add(&format!("Lua's `{closer}`"), cases.len(), ours, peers.map(Some));
    }

    let cases = language.quote_cases(&lua_files, L::STRING, CASES);
    let outline = |parsed: &Parsed| -> Outline {
        parsed.functions().into_iter().map(|(bytes, around)| (Span::from(bytes), around)).collect()
    };
    let theirs = percent(&cases, |case| {
        let (original, broken) = (tree_sitter.parse(case.original), tree_sitter.parse(&case.broken));
        broken.errors() == 1 && damage::keeps_functions(case, &outline(&original), &outline(&broken))
    });
    let ours = percent(&cases, |case| language.contains_damage(case, L::Function));
    results.add("a quote, of a string that is one token", cases.len(), ours, [Some(theirs), None]);

    use lua_with_modes::SyntaxKind as M;
    let language = Language { tree: lua_with_modes::tree_chunk, gaps: [M::Whitespace, M::Comment, M::Error] };
    let cases = language.quote_cases(&lua_files, M::Quoted, CASES);
    let ours = percent(&cases, |case| language.contains_damage(case, M::Function));
    results.add("a quote, of a string with a mode", cases.len(), ours, [None; 2]);

    use json::SyntaxKind as J;
    let language = Language { tree: json::tree_value, gaps: [J::Whitespace, J::Comment, J::Error] };
    let mut tree_sitter = with_tree_sitter::Language::json();
    for closer in ["]", "}"] {
        let cases = language.closer_cases(&json_files, closer, CASES);
        let theirs = percent(&cases, |case| {
            tree_sitter.parse(&case.broken).tokens() == tree_sitter.parse(case.original).tokens()
        });
        let ours = percent(&cases, |case| language.restores(case));
        results.add(&format!("JSON's `{closer}`"), cases.len(), ours, [Some(theirs), None]);
    }
    results.0.print();
    Ok(())
}
