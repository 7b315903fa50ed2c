//! Pictures of a grammar and its automaton: Graphviz files, and a page of HTML.

pub(super) mod command;
mod data;
pub(crate) mod dot;
mod railroad;

pub(crate) use data::Trial;

use crate::pipeline::{Built, Pipeline};

/// One self-contained page. Its script draws each view from the data when the view is opened, and
/// sets all names as text, so nothing in a grammar can become markup.
pub(crate) fn html(pipeline: &Pipeline, built: &Built, trial: Option<&Trial<'_>>) -> String {
    // With no `<` in it, the data can neither close its element nor open a comment.
    let data = data::all(pipeline, built, trial).to_string().replace('<', "\\u003c");
    let style = include_str!("page.css");
    let script = concat!(include_str!("railroad.js"), include_str!("trees.js"), include_str!("page.js"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>lr1 report</title>\n\
         <style>\n{style}</style>\n<header></header>\n<main><noscript>This report needs JavaScript.</noscript></main>\n\
         <script id=\"data\" type=\"application/json\">{data}</script>\n<script>\n'use strict';\n{script}</script>\n</html>\n"
    )
}
