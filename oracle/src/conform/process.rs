//! Runs one command in a process group of its own, and ends that whole group afterwards.

use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

use super::patience::Patience;
use super::shake::Shake;

/// How much of each of a command's two outputs is kept, in bytes.
pub const OUTPUT_LIMIT: usize = 1 << 20;

/// What a command did.
pub struct Finished {
    pub stop: Stop,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

/// Why a command is no longer running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Exited(ExitStatus),
    /// It had its time, and did not end.
    TimedOut,
    /// The machine was too busy to give it its time.
    Starved,
    /// It printed more than [`OUTPUT_LIMIT`].
    Flooded,
}

/// The groups that are running. A group's leader is not reaped while it is listed, so its number is ours.
static GROUPS: Mutex<Vec<Pid>> = Mutex::new(Vec::new());

fn groups() -> MutexGuard<'static, Vec<Pid>> {
    GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, a signal that ends this process first ends every group and removes `scratch`.
///
/// The groups are not the terminal's, so Ctrl-C would not reach them by itself.
pub fn clean_up_on_signals(scratch: PathBuf) -> io::Result<()> {
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|signal| !is_ignored(*signal));
    let mut signals = signal_hook::iterator::Signals::new(fatal)?;
    thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            // The lock is held to the end: nothing new starts, and no killed run is judged.
            let groups = groups();
            groups.iter().for_each(|group| send(*group, Signal::KILL));
            // A dying compiler may still add a file, so one attempt is not always enough.
            let _ = (0..10).any(|_| fs::remove_dir_all(&scratch).is_ok());
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Whether we were started with this signal ignored, as by `nohup`. Only Linux says.
fn is_ignored(signal: i32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

fn send(group: Pid, signal: Signal) {
    // The only failure is a group with nobody left in it.
    let _ = kill_process_group(group, signal);
}

/// A running process group, which is killed when this is dropped.
struct Group {
    leader: Child,
    id: Pid,
    ended: bool,
}

impl Group {
    fn start(command: &mut Command) -> io::Result<Self> {
        command.process_group(0).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut groups = groups();
        let leader = command.spawn()?;
        let id = Pid::from_child(&leader);
        groups.push(id);
        Ok(Self { leader, id, ended: false })
    }

    fn leader_has_exited(&self) -> io::Result<bool> {
        let peek = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Ok(waitid(WaitId::Pid(self.id), peek)?.is_some())
    }

    fn end(&mut self) -> io::Result<ExitStatus> {
        if !std::mem::replace(&mut self.ended, true) {
            groups().extract_if(.., |id| *id == self.id).for_each(|id| send(id, Signal::KILL));
            // The leader may have moved to another group.
            self.leader.kill()?;
        }
        self.leader.wait()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

/// One output of a command, and what has been read from it.
struct Capture {
    pipe: Option<fs::File>,
    bytes: Vec<u8>,
}

impl Capture {
    fn new(pipe: Option<impl Into<OwnedFd>>) -> Self {
        Self { pipe: pipe.map(|pipe| pipe.into().into()), bytes: Vec::new() }
    }

    fn read(&mut self) -> io::Result<()> {
        let Some(pipe) = &mut self.pipe else { return Ok(()) };
        let mut buffer = [0; 1 << 16];
        match pipe.read(&mut buffer)? {
            0 => self.pipe = None,
            _ if self.bytes.len() > OUTPUT_LIMIT => {}
            length => self.bytes.extend(&buffer[..length]),
        }
        Ok(())
    }
}

/// Waits until an output has something to read, and reads it. Says whether one had.
fn read_any(captures: &mut [Capture; 2], wait: Duration) -> io::Result<bool> {
    let pipes = captures.iter().filter_map(|capture| capture.pipe.as_ref());
    let mut polled: Vec<PollFd> = pipes.map(|pipe| PollFd::new(pipe, PollFlags::IN)).collect();
    let wait = Timespec::try_from(wait).map_err(io::Error::other)?;
    rustix::io::retry_on_intr(|| poll(&mut polled, Some(&wait)))?;
    let ready: Vec<bool> = polled.iter().map(|pipe| !pipe.revents().is_empty()).collect();
    let open = captures.iter_mut().filter(|capture| capture.pipe.is_some());
    open.zip(&ready).filter(|(_, ready)| **ready).try_for_each(|(capture, _)| capture.read())?;
    Ok(ready.contains(&true))
}

/// Runs a command until it exits, has had `timeout` to do so, or prints too much.
pub fn run(mut command: Command, timeout: Duration, mut shake: Shake) -> io::Result<Finished> {
    let mut group = shake.inherited_by(|| Group::start(&mut command))?;
    let mut captures = [Capture::new(group.leader.stdout.take()), Capture::new(group.leader.stderr.take())];
    let mut patience = Patience::new(group.id, timeout);
    let started = Instant::now();
    let cut_short = loop {
        if group.leader_has_exited()? {
            break None;
        }
        if captures[0].bytes.len() > OUTPUT_LIMIT {
            break Some(Stop::Flooded);
        }
        if let Some(stop) = patience.is_over() {
            break Some(stop);
        }
        let mut wait = Patience::TICK;
        if captures.iter().all(|capture| capture.pipe.is_none()) {
            // Nothing will announce the exit, which normally follows at once.
            wait = wait.min(started.elapsed() / 20);
        }
        if let Some((running, stopped)) = shake.next_stutter() {
            send(group.id, Signal::STOP);
            thread::sleep(stopped);
            send(group.id, Signal::CONT);
            wait = running;
        }
        read_any(&mut captures, wait)?;
    };
    let status = group.end()?;
    // The count bounds what a writer that has left the group can make us read.
    for _ in 0..OUTPUT_LIMIT >> 12 {
        if !read_any(&mut captures, Duration::ZERO)? {
            break;
        }
    }
    let [stdout, stderr] = captures.map(|capture| capture.bytes);
    let stop =
        if stdout.len() > OUTPUT_LIMIT { Stop::Flooded } else { cut_short.unwrap_or(Stop::Exited(status)) };
    Ok(Finished { stop, stdout, stderr })
}
