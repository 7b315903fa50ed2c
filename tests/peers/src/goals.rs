//! The project's targets, and whether this run met them.

use crate::table::{Table, figure};

/// A bound on a figure.
#[derive(Clone, Copy)]
pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

#[derive(Default)]
pub struct Goals {
    rows: Vec<[String; 5]>,
}

impl Goals {
    /// A bound that lr1 must keep. `measured` is `None` where a peer did not run.
    pub fn must(&mut self, name: &str, measured: impl Into<Option<f64>>, bound: Bound) {
        self.add(name, measured.into(), bound, "must", "MISSED");
    }

    /// A bound that lr1 aims for beyond that.
    pub fn aim(&mut self, name: &str, measured: impl Into<Option<f64>>, bound: Bound) {
        self.add(name, measured.into(), bound, "aim", "not yet");
    }

    fn add(&mut self, name: &str, measured: Option<f64>, bound: Bound, level: &str, miss: &str) {
        let (target, is_met) = match bound {
            Bound::AtLeast(least) => (format!("≥ {least}"), measured.map(|value| value >= least)),
            Bound::AtMost(most) => (format!("≤ {most}"), measured.map(|value| value <= most)),
        };
        let verdict = is_met.map_or("not measured", |is_met| if is_met { "met" } else { miss });
        self.rows.push([name.into(), level.into(), target, measured.map_or("-".into(), figure), verdict.into()]);
    }

    pub fn print(&self) {
        if !self.rows.is_empty() {
            println!("## Goals\n");
            let mut table = Table::new(["figure", "level", "target", "measured", "verdict"]);
            self.rows.iter().for_each(|row| table.row(row));
            table.print();
        }
    }
}
