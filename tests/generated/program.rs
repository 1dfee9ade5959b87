//! Small programs on the typed API, drawn from a seed. None can deadlock: a task calls only servers that come
//! before it, every select can end, and the main task aborts whoever sleeps.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Simple,
    Conditional,
    Timed,
}

/// What a select has beside its accept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Or {
    Terminate,
    Delay,
    Else,
    /// A second alternative for the same entry, and terminate.
    Twin,
}

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub enum Statement {
    Call(usize, Kind),
    /// So many conditional calls at most, with a yield after each.
    Retry(usize, u32),
    Serve(Or, Block),
    Abort(usize),
    Terminated(usize),
    Delay,
    /// A delay that only an abort ends.
    Sleep,
    Clock,
    /// Writes to the program's one unguarded cell.
    Write,
    Panic,
    Catch(Block),
    Guard {
        body: Block,
        destructor: Block,
        deferred: bool,
    },
    /// An inner scope, with or without a task.
    Scope(Option<Block>),
    /// An inner scope, in which a task of the outer one starts a task through a clone.
    Lend(Block),
}

#[derive(Clone, Debug)]
pub struct Program {
    pub tasks: Vec<Block>,
    pub main: Block,
    pub theme: Theme,
}

/// A program draws on a few kinds of statement only, so that those meet each other often.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theme {
    Choices,
    Yields,
    Clock,
    Races,
    Scopes,
    Unwinding,
    Abort,
    /// It is run on real threads inside the check.
    WrongKernel,
    Everything,
}

const THEMES: [Theme; 12] = {
    use Theme::*;
    [
        Choices,
        Yields,
        Clock,
        Races,
        Scopes,
        Unwinding,
        Abort,
        Races,
        Unwinding,
        Abort,
        Everything,
        WrongKernel,
    ]
};

/// Where a statement stands.
#[derive(Clone, Copy)]
struct Place {
    /// It may call the tasks before this one.
    servers: usize,
    is_main: bool,
    in_destructor: bool,
    depth: u32,
}

struct Writer {
    rng: Rng,
    theme: Theme,
    tasks: usize,
    /// How many more threads it may start.
    threads: usize,
}

pub fn draw(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let theme = match THEMES[seed as usize % THEMES.len()] {
        Theme::WrongKernel if seed % 5 != 1 => Theme::Everything,
        theme => theme,
    };
    let servers = if theme == Theme::Scopes { rng.usize(0..=1) } else { 1 };
    let clients = match theme {
        Theme::Abort => 1,
        Theme::Scopes | Theme::Choices | Theme::Races | Theme::WrongKernel => 0,
        _ => usize::from(rng.u8(0..4) == 0),
    };
    let mut writer = Writer { rng, theme, tasks: servers + clients, threads: 2 - clients };
    let place = |servers| Place { servers, is_main: false, in_destructor: false, depth: 0 };
    let mut tasks: Vec<Block> =
        (0..servers).map(|number| writer.server(place(number), clients == 0)).collect();
    let mut main = writer.block(Place { is_main: true, ..place(servers) }, if clients == 0 { 3 } else { 1 });
    if clients == 1 {
        let mut client = writer.block(place(servers), 1);
        if theme == Theme::Abort && writer.rng.u8(0..4) > 0 {
            client = writer.sleeper(place(servers));
            main.insert(writer.rng.usize(0..=main.len()), Statement::Abort(servers));
        }
        tasks.push(client);
    }
    if theme == Theme::Clock {
        // Some task must move the clock, for another to race with.
        let position = writer.rng.usize(..=tasks[0].len());
        tasks[0].insert(position, Statement::Delay);
    }
    // Shuttle's PCT scheduler refuses a program of one thread.
    if tasks.is_empty() && writer.threads == 2 {
        main.push(Statement::Scope(Some(vec![Statement::Delay])));
    }
    if theme == Theme::Races {
        // One write each, and late: two that are far from any rendezvous always race.
        for block in [&mut tasks[0], &mut main] {
            block.insert(block.len() - usize::from(writer.rng.u8(0..4) == 0), Statement::Write);
        }
    }
    Program { tasks, main, theme }
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// One that has a second caller is kept short, or loom would not finish.
    fn server(&mut self, place: Place, is_alone: bool) -> Block {
        let mut block = Block::new();
        for _ in 0..if is_alone { self.pick(&[1, 1, 2]) } else { 1 } {
            let or = match self.theme {
                Theme::Choices => Or::Twin,
                _ => self.pick(&[
                    Or::Terminate,
                    Or::Terminate,
                    Or::Terminate,
                    Or::Terminate,
                    Or::Delay,
                    Or::Else,
                ]),
            };
            let body = if is_alone && self.rng.u8(0..4) == 0 {
                self.block(Place { depth: 1, ..place }, 1)
            } else {
                Block::new()
            };
            block.push(Statement::Serve(or, body));
        }
        if self.rng.u8(0..3) == 0 {
            let other = self.block(place, 1);
            let position = if self.rng.u8(0..3) == 0 { 0 } else { block.len() };
            block.splice(position..position, other);
        }
        block
    }

    fn sleeper(&mut self, place: Place) -> Block {
        let body = vec![Statement::Sleep];
        if self.rng.bool() { body } else { vec![self.guard(place, body)] }
    }

    fn guard(&mut self, place: Place, body: Block) -> Statement {
        let destructor = self.block(Place { in_destructor: true, depth: 2, ..place }, 2);
        Statement::Guard { body, destructor, deferred: self.rng.u8(0..4) == 0 }
    }

    /// Of one statement up to `most`.
    fn block(&mut self, place: Place, most: usize) -> Block {
        let length = self.rng.usize(1..=most);
        (0..length).filter_map(|_| (0..20).find_map(|_| self.statement(place))).collect()
    }

    /// `None` if what was drawn cannot stand there.
    fn statement(&mut self, place: Place) -> Option<Statement> {
        let menu = match self.theme {
            Theme::Choices | Theme::WrongKernel => "c",
            Theme::Yields => "crr",
            Theme::Clock => "cdnn",
            Theme::Races => "ccss",
            Theme::Scopes => "cdsslll",
            Theme::Unwinding => "ccuuugpa",
            Theme::Abort => "cuuuagtx",
            Theme::Everything => "cccrdnwslugpatx",
        };
        let inner = Place { depth: place.depth + 1, ..place };
        let (nests, may_panic) = (place.depth < 2, !place.in_destructor);
        let server = (place.servers > 0).then(|| self.rng.usize(..place.servers));
        let task = (self.tasks > 0).then(|| self.rng.usize(..self.tasks));
        Some(match self.pick(menu.as_bytes()) {
            b'c' => Statement::Call(
                server?,
                self.pick(&[Kind::Simple, Kind::Simple, Kind::Conditional, Kind::Timed]),
            ),
            b'r' => Statement::Retry(server?, self.rng.u32(2..=3)),
            b'd' => Statement::Delay,
            b'n' => Statement::Clock,
            b'w' => Statement::Write,
            b'a' => Statement::Abort(task?),
            b't' => Statement::Terminated(task?),
            b'p' if may_panic && !place.is_main => Statement::Panic,
            b'x' if nests => Statement::Catch([self.block(inner, 1), vec![Statement::Panic]].concat()),
            b'g' if nests => {
                let body = self.block(inner, 1);
                self.guard(place, body)
            }
            b'u' if nests => Statement::Catch(vec![self.guard(place, vec![Statement::Panic])]),
            b's' if self.theme == Theme::Races || self.threads == 0 || !nests => Statement::Scope(None),
            b's' => {
                self.threads -= 1;
                Statement::Scope(Some(
                    self.block(Place { is_main: false, depth: 2, in_destructor: true, ..place }, 1),
                ))
            }
            b'l' if place.is_main && nests && self.threads >= 2 => {
                self.threads -= 2;
                Statement::Lend(self.block(Place { depth: 2, ..place }, 1))
            }
            _ => return None,
        })
    }
}
