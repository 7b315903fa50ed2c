//! Writes the automaton in Graphviz's language.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use crate::grammar::{Grammar, Method, Symbol, TerminalId, TerminalSet};
use crate::lr::automaton::StateId;
use crate::lr::items::Item;
use crate::lr::methods::ItemSets;
use crate::pipeline::Built;

/// Longer lists are cut short, as they would make the picture unreadable.
const MAX_ITEMS: usize = 16;
const MAX_LOOKAHEADS: usize = 8;

/// The states within `depth` transitions of `centre`, either way.
pub(in crate::cli) struct Part {
    pub(in crate::cli) centre: StateId,
    pub(in crate::cli) depth: usize,
}

/// Escapes text for a quoted label, in which Graphviz gives backslashes and `&` a meaning too.
fn escape(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        '&' => "&amp;".to_owned(),
        _ if letter.is_control() => letter.escape_debug().to_string().replace('\\', "\\\\"),
        _ => letter.to_string(),
    };
    text.chars().map(escaped).collect()
}

fn transitions(built: &Built, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
    let row = &built.table.rows[state];
    let shifts = row.shifts.iter().map(|&(id, to)| (Symbol::Terminal(id), to));
    shifts.chain(row.gotos.iter().map(|&(id, to)| (Symbol::Nonterminal(id), to)))
}

/// Finds the states of a part. It walks forwards and backwards separately, because the other successors of a
/// predecessor have nothing to do with the centre.
fn states_of(built: &Built, part: &Part) -> BTreeSet<StateId> {
    let (mut before, mut after) = (BTreeSet::from([part.centre]), BTreeSet::from([part.centre]));
    for _ in 0..part.depth {
        let size = before.len() + after.len();
        let leads_in = |state: &StateId| transitions(built, *state).any(|(_, to)| before.contains(&to));
        let earlier: Vec<_> =
            built.table.rows.ids().filter(|&id| built.table.rows[id].is_reachable).filter(leads_in).collect();
        let later: Vec<_> = after.iter().flat_map(|&state| transitions(built, state)).map(|(_, to)| to).collect();
        before.extend(earlier);
        after.extend(later);
        if before.len() + after.len() == size {
            break;
        }
    }
    &before | &after
}

fn item_text(grammar: &Grammar, item: Item, lookahead: Option<&TerminalSet>) -> String {
    let production = &grammar.productions[item.production];
    let mut words: Vec<_> = production.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    words.insert(item.dot as usize, "•");
    let text = format!("{} → {}", grammar.nonterminals[production.lhs].name, words.join(" "));
    match lookahead {
        Some(set) => format!("{text}   [{}]", names(grammar, grammar.shown_terminals().filter(|&id| set.contains(id)))),
        None => text,
    }
}

fn names(grammar: &Grammar, terminals: impl Iterator<Item = TerminalId>) -> String {
    let mut names: Vec<_> = terminals.take(MAX_LOOKAHEADS + 1).map(|id| grammar.terminals[id].name.as_str()).collect();
    if let Some(extra) = names.get_mut(MAX_LOOKAHEADS) {
        *extra = "…";
    }
    names.join(" ")
}

/// Draws all reachable states, or a part.
pub(in crate::cli) fn write(built: &Built, part: Option<&Part>, out: &mut impl Write) -> io::Result<()> {
    let (grammar, table) = (built.grammar(), &built.table);
    let reachable = || table.rows.ids().filter(|&id| table.rows[id].is_reachable).collect();
    let states = part.map_or_else(reachable, |part| states_of(built, part));
    let item_sets = ItemSets::new(grammar, &built.loaded.analysis, &built.automaton, built.method);
    let mut conflicts_by_state = BTreeMap::<_, Vec<_>>::new();
    for conflict in table.unresolved() {
        conflicts_by_state.entry(conflict.state).or_default().push(conflict.terminal);
    }

    writeln!(out, "digraph automaton {{\n  rankdir=LR;\n  edge [fontname=monospace, fontsize=10];")?;
    writeln!(
        out,
        "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#f6f8fa\", fontname=monospace, fontsize=10];"
    )?;
    for &state in &states {
        let items = item_sets.of(state);
        let mut lines = vec![format!("state {}", state.0)];
        for &(item, lookahead) in items.iter().take(MAX_ITEMS) {
            let reduces = built.method != Method::Lr0 && item.next(grammar).is_none();
            lines.push(item_text(grammar, item, reduces.then_some(lookahead)));
        }
        lines.extend((items.len() > MAX_ITEMS).then(|| format!("… and {} more", items.len() - MAX_ITEMS)));
        lines.extend(
            conflicts_by_state.get(&state).map(|ids| format!("conflict on {}", names(grammar, ids.iter().copied()))),
        );
        let forks = &table.rows[state].forks;
        lines.extend((!forks.is_empty()).then(|| format!("fork on {}", names(grammar, forks.iter().copied()))));
        write!(out, "  {} [label=\"{}\"", state.0, lines.iter().map(|line| escape(line) + "\\l").collect::<String>())?;
        let marks = [
            (conflicts_by_state.contains_key(&state), ", color=\"#cf222e\", fillcolor=\"#ffebe9\""),
            (table.rows[state].accepts, ", peripheries=2"),
            (part.is_some_and(|part| part.centre == state), ", penwidth=3"),
        ];
        writeln!(out, "{}];", marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect::<String>())?;
        for (symbol, to) in transitions(built, state).filter(|(_, to)| states.contains(to)) {
            let style = if matches!(symbol, Symbol::Nonterminal(_)) { ", style=dashed" } else { "" };
            writeln!(out, "  {} -> {} [label=\"{}\"{style}];", state.0, to.0, escape(grammar.name(symbol)))?;
        }
    }
    writeln!(out, "}}")
}
