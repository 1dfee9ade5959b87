//! bench/philosophers.adb as a stateright model over the same transition system that `rendez explore` searches.
//!
//! It starts with every task seated and interprets no Ada, both of which favour it.

use rendez_spec::{CallKind, Config, Entry, Master, Misuse, Reply, Request, State, Step, TaskId};
use stateright::{Checker, Model, Property};

const TAKE: Entry = Entry::single(0);
const GIVE: Entry = Entry::single(1);

/// Tasks 1 to `size` are the forks, and the next `size` the philosophers.
struct Table {
    size: u16,
}

#[derive(Clone, Debug, PartialEq, Hash)]
struct World {
    model: State,
    /// Each task's place in its loop of four requests.
    places: Vec<u8>,
}

impl Table {
    fn request(&self, TaskId(task): TaskId, place: u8) -> Request {
        let entry = if place < 2 { TAKE } else { GIVE };
        let is_first = place.is_multiple_of(2);
        if task <= self.size {
            return if is_first { Request::Accept(entry) } else { Request::EndAccept { raised: false } };
        }
        let seat = task - self.size;
        let (first, second) = if seat == self.size { (1, seat) } else { (seat, seat + 1) };
        Request::Call { callee: TaskId(if is_first { first } else { second }), entry, kind: CallKind::Simple }
    }

    fn seat_everyone(&self) -> Result<World, Misuse> {
        let mut model = State::new(Config::default());
        let mut perform = |task: TaskId, request: Request| {
            model.submit(task, request)?;
            model.apply(Step::Perform { task, alternative: None })
        };
        let tasks: Vec<TaskId> = (1..=2 * self.size).map(TaskId).collect();
        let master = Master { task: TaskId::MAIN, depth: 0 };
        for &task in &tasks {
            perform(TaskId::MAIN, Request::Create { task, master, priority: None })?;
        }
        // The main task goes no further, so it adds no states.
        perform(TaskId::MAIN, Request::Activate(tasks.clone()))?;
        for &task in &tasks {
            perform(task, Request::Activated)?;
        }
        model.apply(Step::Proceed(TaskId::MAIN))?;
        for &task in &tasks {
            model.submit(task, self.request(task, 0))?;
        }
        Ok(World { model, places: vec![0; tasks.len() + 1] })
    }
}

impl Model for Table {
    type State = World;
    type Action = Step;

    fn init_states(&self) -> Vec<World> {
        vec![self.seat_everyone().expect("the table is a legal program")]
    }

    fn actions(&self, world: &World, steps: &mut Vec<Step>) {
        steps.extend(world.model.steps());
    }

    fn next_state(&self, world: &World, step: Step) -> Option<World> {
        let mut world = world.clone();
        let replies: Vec<(TaskId, Reply)> = world.model.apply(step).expect("the step is enabled").replies;
        for (task, _) in replies {
            let place = &mut world.places[usize::from(task.0)];
            *place = (*place + 1) % 4;
            world.model.submit(task, self.request(task, *place)).expect("the table is a legal program");
        }
        Some(world)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("no deadlock", |_, world: &World| !world.model.steps().is_empty())]
    }
}

fn main() {
    let size = std::env::args().nth(1).and_then(|size| size.parse().ok()).expect("give the table's size");
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let checker = Table { size }.checker().threads(threads).spawn_bfs().join();
    checker.assert_properties();
    println!("No deadlock, {} states", checker.unique_state_count());
}
