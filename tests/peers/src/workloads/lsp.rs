use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::*;
use crate::goals::Bound::AtMost;
use crate::scratch::{self, Profile};
use crate::table::{Table, figure};
use crate::{inputs, process};

pub const WORKLOAD: Workload =
    Workload { name: "lsp", about: "the language server's time for an edit, and its memory", is_slow: true, run };

const EDITS: usize = 10_000;
/// The memory is first measured after this many edits, once the allocator has its arenas.
const FIRST_EDITS: usize = 1_000;

fn run(Bench { goals, .. }: &mut Bench) -> Result<()> {
    let lr1 = scratch::lr1(Profile::Release)?;
    let lua = fs::read_to_string(data::repository().join("examples/lua/grammar.lr"))?;
    let mut table = Table::new(["grammar", "edits", "median ms", "slowest ms", "MB after"]);
    let mut measure = |name: &str, server: &mut Server, edits: usize| -> Result<(f64, f64)> {
        let mut times = (0..edits).map(|_| server.edit()).collect::<Result<Vec<_>>>()?;
        times.sort_by(f64::total_cmp);
        let (median, megabytes) = (times[edits / 2], server.megabytes()?);
        table.row([
            name.into(),
            server.version.to_string(),
            figure(median),
            figure(times[edits - 1]),
            figure(megabytes),
        ]);
        Ok((median, megabytes))
    };

    let mut server = Server::open(&lr1, &lua)?;
    let (time, early) = measure("lua", &mut server, FIRST_EDITS)?;
    let (_, late) = measure("lua", &mut server, EDITS - FIRST_EDITS)?;
    goals.must("lsp: ms from an edit to the diagnostics for lua", time, AtMost(100.0));
    goals.must("lsp: memory after 10,000 edits, over that after 1,000", late / early, AtMost(1.25));

    let postgres = process::output(Command::new(&lr1).arg("import").arg(inputs::corpus_file("postgres.y")?))?;
    let (time, _) = measure("postgres", &mut Server::open(&lr1, &postgres)?, 15)?;
    goals.must("lsp: ms from an edit to the diagnostics for postgres", time, AtMost(1000.0));
    table.print();
    Ok(())
}

/// `lr1 lsp`, with one document open.
struct Server {
    child: Child,
    output: BufReader<ChildStdout>,
    version: usize,
}

impl Server {
    const URI: &str = "untitled:grammar";

    fn open(lr1: &Path, grammar: &str) -> Result<Self> {
        let mut child = Command::new(lr1).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(child.stdout.take().context("no output")?);
        let mut server = Self { child, output, version: 0 };
        server.send(json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}))?;
        server.receive()?;
        server.send(json!({"method": "initialized", "params": {}}))?;
        let document = json!({"uri": Self::URI, "languageId": "lr", "version": 0, "text": format!("\n{grammar}")});
        server.send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}))?;
        server.await_diagnostics()?;
        Ok(server)
    }

    /// Writes the first line anew, so that no two versions are the same. It gives the milliseconds until the diagnostics.
    fn edit(&mut self) -> Result<f64> {
        self.version += 1;
        let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 1, "character": 0}});
        let params = json!({
            "textDocument": {"uri": Self::URI, "version": self.version},
            "contentChanges": [{"range": range, "text": format!("// Edit {}.\n", self.version)}],
        });
        let start = Instant::now();
        self.send(json!({"method": "textDocument/didChange", "params": params}))?;
        self.await_diagnostics()?;
        Ok(start.elapsed().as_secs_f64() * 1e3)
    }

    /// An error would end the check early, and so make its time mean nothing.
    fn await_diagnostics(&mut self) -> Result<()> {
        loop {
            let params = &self.receive()?["params"];
            if let Some(diagnostics) = params["diagnostics"].as_array().filter(|_| params["version"] == self.version) {
                ensure!(diagnostics.iter().all(|it| it["severity"] != 1), "the grammar has errors: {params}");
                return Ok(());
            }
        }
    }

    /// The resident set.
    fn megabytes(&self) -> Result<f64> {
        let kibibytes = process::output(Command::new("ps").args(["-o", "rss=", "-p", &self.child.id().to_string()]))?;
        Ok(kibibytes.trim().parse::<f64>()? * 1024.0 / 1e6)
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = "2.0".into();
        let (body, input) = (message.to_string(), self.child.stdin.as_mut().context("no input")?);
        Ok(write!(input, "Content-Length: {}\r\n\r\n{body}", body.len())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        self.output.read_line(&mut header)?;
        let length = header.trim().strip_prefix("Content-Length: ").context("the server has ended")?.parse()?;
        let mut body = vec![0; length];
        self.output.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }
}

impl Drop for Server {
    /// `wait` closes the server's input, which ends it.
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}
