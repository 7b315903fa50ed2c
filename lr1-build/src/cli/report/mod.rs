//! Draws a grammar and its automaton: as a page of HTML for `lr1 report`, and for Graphviz for `lr1 dot`.
//!
//! For the page, [`data`] and [`railroad`] make JSON, and the scripts in this folder draw it in the browser.

mod command;
mod data;
pub(super) mod dot;
mod railroad;

pub(super) use self::command::Args;
use self::data::ParsedInput;
use crate::pipeline::{Built, Pipeline};

/// Makes the page, which loads no other file. Its script draws each view from the data when the view is opened. It
/// inserts all names as text, so nothing in a grammar can become markup.
fn html(pipeline: &Pipeline, built: &Built, parsed: Option<&ParsedInput<'_>>) -> String {
    // With no `<` in it, the data can neither close its element nor open a comment.
    let data = data::all(pipeline, built, parsed).to_string().replace('<', "\\u003c");
    let style = include_str!("page.css");
    let script = concat!(include_str!("railroad.js"), include_str!("trees.js"), include_str!("page.js"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>lr1 report</title>\n\
         <style>\n{style}</style>\n<header></header>\n<main><noscript>This report needs JavaScript.</noscript></main>\n\
         <script id=\"data\" type=\"application/json\">{data}</script>\n<script>\n'use strict';\n{script}</script>\n</html>\n"
    )
}
