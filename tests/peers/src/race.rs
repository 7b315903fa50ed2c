//! Times parsers side by side. Each round gives every contestant a turn, so that a slow spell of the
//! machine falls on all alike.

use std::hint::black_box;

use anyhow::{Result, bail};

use crate::table::{Table, figure};

/// The name of the contestant that ratios are about.
pub const LR1: &str = "lr1";

/// A sample repeats its parse for about this long, to stay far above the cost of reading the clock.
const SAMPLE_SECONDS: f64 = 0.03;

pub struct Options {
    pub rounds: usize,
    /// Parts of the names of the contestants to run; all run if there are none.
    pub only: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self { rounds: 15, only: Vec::new() }
    }
}

/// How a parse's time is shown.
#[derive(Clone, Copy)]
pub enum Unit {
    /// As MB/s, for an input of this size.
    Bytes(usize),
    /// As millions of tokens a second, for this many tokens.
    #[cfg_attr(not(feature = "tokens"), allow(dead_code))]
    Tokens(usize),
    Nanoseconds,
}

pub struct Race<'a> {
    options: &'a Options,
    contestants: Vec<Contestant<'a>>,
    absent: Vec<&'static str>,
}

struct Contestant<'a> {
    name: &'static str,
    verdict: Verdict,
    /// Parses this many times, dropping each result.
    repeat: Box<dyn FnMut(usize) + 'a>,
}

enum Verdict {
    Rejected,
    Accepted { checksum: Option<u64> },
}

impl<'a> Race<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, contestants: Vec::new(), absent: Vec::new() }
    }

    /// Enters a parser whose result is its checksum.
    pub fn enter(&mut self, name: &'static str, parse: impl FnMut() -> Option<u64> + 'a) {
        self.enter_with(name, parse, |&checksum| Some(checksum));
    }

    /// Enters a parser that needs a tool which may be missing.
    pub fn enter_if_built(&mut self, name: &'static str, parse: Option<impl FnMut() -> Option<u64> + 'a>) {
        match parse {
            Some(parse) => self.enter(name, parse),
            None => self.absent.push(name),
        }
    }

    /// Enters a parser, and runs it once, untimed, for the checksum of its result.
    pub fn enter_with<T>(
        &mut self,
        name: &'static str,
        mut parse: impl FnMut() -> Option<T> + 'a,
        checksum: impl FnOnce(&T) -> Option<u64>,
    ) {
        if self.options.only.is_empty() || self.options.only.iter().any(|part| name.contains(part)) {
            let verdict = parse().map_or(Verdict::Rejected, |value| Verdict::Accepted { checksum: checksum(&value) });
            let repeat = Box::new(move |count| (0..count).for_each(|_| drop(black_box(parse()))));
            self.contestants.push(Contestant { name, verdict, repeat });
        }
    }

    /// Runs the race and prints its table. `expected` is the checksum, where it is known beforehand.
    pub fn run(self, unit: Unit, expected: Option<u64>) -> Result<Times> {
        let checksum = self.agreed_checksum(expected)?;
        let absent = self.absent.clone();
        let times = self.time();
        times.print(unit);
        if let Some(checksum) = checksum {
            println!("Checksum {checksum}.\n");
        }
        if !absent.is_empty() {
            println!("Not built, for want of bison, flex or re2c: {}.\n", absent.join(", "));
        }
        Ok(times)
    }

    /// Runs a race whose contestants have different inputs, and prints nothing.
    pub fn run_quietly(self) -> Result<Times> {
        self.checksums()?;
        Ok(self.time())
    }

    fn checksums(&self) -> Result<Vec<(&'static str, u64)>> {
        let mut checksums = Vec::new();
        for Contestant { name, verdict, .. } in &self.contestants {
            match verdict {
                Verdict::Rejected => bail!("{name} rejects the input"),
                Verdict::Accepted { checksum } => checksums.extend(checksum.map(|checksum| (*name, checksum))),
            }
        }
        Ok(checksums)
    }

    fn agreed_checksum(&self, expected: Option<u64>) -> Result<Option<u64>> {
        let mut checksums = self.checksums()?;
        checksums.extend(expected.map(|checksum| ("expected", checksum)));
        if checksums.windows(2).any(|pair| pair[0].1 != pair[1].1) {
            bail!("the checksums differ: {checksums:?}");
        }
        Ok(checksums.first().map(|&(_, checksum)| checksum))
    }

    fn time(mut self) -> Times {
        let repeats: Vec<usize> = self.contestants.iter_mut().map(Contestant::repeats_per_sample).collect();
        let mut samples = vec![Vec::new(); repeats.len()];
        for round in 0..self.options.rounds {
            // Each round starts one contestant later, so that none is always first.
            for index in (0..repeats.len()).map(|turn| (round + turn) % repeats.len()) {
                samples[index].push(self.contestants[index].seconds(repeats[index]) / repeats[index] as f64);
            }
        }
        let time = |(contestant, mut samples): (&Contestant, Vec<f64>)| {
            samples.sort_by(f64::total_cmp);
            Time { name: contestant.name, median: samples[samples.len() / 2], best: samples[0] }
        };
        Times(self.contestants.iter().zip(samples).map(time).collect())
    }
}

impl Contestant<'_> {
    fn seconds(&mut self, repeats: usize) -> f64 {
        // glibc merges small blocks that were freed only at the next large request. This one keeps that work, which the last
        // contestant has left, out of this one's time.
        drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
        let start = thread_seconds();
        (self.repeat)(repeats);
        thread_seconds() - start
    }

    fn repeats_per_sample(&mut self) -> usize {
        let mut repeats = 1;
        while self.seconds(repeats) < SAMPLE_SECONDS / 2.0 {
            repeats *= 2;
        }
        repeats
    }
}

/// This thread's CPU time, user and system, which leaves out the turns of other processes.
pub fn thread_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is valid for writing.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    assert_eq!(status, 0, "this system has no clock for a thread's CPU time");
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// The seconds that one parse takes each contestant.
pub struct Times(Vec<Time>);

struct Time {
    name: &'static str,
    median: f64,
    best: f64,
}

impl Times {
    pub fn median(&self, name: &str) -> Option<f64> {
        self.0.iter().find(|time| time.name == name).map(|time| time.median)
    }

    /// How many times as fast lr1 is as the fastest of these peers; `None` unless all of them ran.
    pub fn lead_over(&self, peers: &[&str]) -> Option<f64> {
        let medians: Option<Vec<f64>> = peers.iter().map(|peer| self.median(peer)).collect();
        Some(medians?.into_iter().reduce(f64::min)? / self.median(LR1)?)
    }

    fn print(&self, unit: Unit) {
        let (label, amount) = match unit {
            Unit::Bytes(bytes) => ("MB/s", Some(bytes)),
            Unit::Tokens(tokens) => ("M tokens/s", Some(tokens)),
            Unit::Nanoseconds => ("ns", None),
        };
        let show = |seconds: f64| figure(amount.map_or(seconds * 1e9, |amount| amount as f64 / seconds / 1e6));
        let mut table = Table::new(["parser", &format!("median {label}"), &format!("best {label}"), "lr1's speed"]);
        for time in &self.0 {
            let lead = self.lead_over(&[time.name]).map_or("-".into(), |lead| format!("{}×", figure(lead)));
            table.row([time.name.into(), show(time.median), show(time.best), lead]);
        }
        table.print();
    }
}
