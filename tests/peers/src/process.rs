//! Runs other programs, and measures them.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::{Needs, scratch};

/// What a program and its children used.
#[derive(Clone, Copy)]
pub struct Cost {
    /// CPU time, user and system.
    pub seconds: f64,
    /// The largest resident set of any one process.
    pub peak_megabytes: f64,
}

/// `ru_maxrss` is in bytes on macOS, and in KiB elsewhere.
const RESIDENT_UNIT: f64 = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };

/// Runs a command that must succeed, and discards what it prints.
pub fn cost(command: &mut Command) -> Result<Cost> {
    let log = scratch::folder("logs")?.join(format!("{}.txt", std::process::id()));
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(File::create(&log)?);
    let id = command.spawn().with_context(|| format!("cannot run {command:?}"))?.id() as libc::pid_t;
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, both pointers are valid, and nothing else waits for this child.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(id, &mut status, 0, &mut usage), usage)
    };
    let errors = fs::read(&log)?;
    fs::remove_file(log)?;
    ensure!(waited == id && status == 0, "{command:?} failed:\n{}", String::from_utf8_lossy(&errors));
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(Cost {
        seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_megabytes: usage.ru_maxrss as f64 * RESIDENT_UNIT / 1e6,
    })
}

/// Runs a command that must succeed, and gives what it prints.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// A command for a program that may not be installed.
pub fn installed(program: &'static str) -> Result<Command> {
    Command::new(program).arg("--version").output().context(Needs(program))?;
    Ok(Command::new(program))
}
