//! Lists the outcomes of a small program, by trying every step of the model in every order.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::{error, fmt};

use crate::{Config, Master, Misuse, Reply, Request, State, Status, Step, TaskId};

/// Gives a task's next request from the replies that it has had, or `None` at the end of its body.
type Script<'a> = Box<dyn Fn(&[Reply]) -> Option<Request> + 'a>;

const DEFAULT_MAX_STATES: usize = 100_000;
/// A task that loops for ever would otherwise take time in proportion to the square of the states.
const MOST_REPLIES: usize = 1_000;

/// A set of tasks that start together, and whose master is the main program.
///
/// ```
/// use rendez_spec::{CallKind, Config, Entry, Program, Reply, Request, TaskId};
///
/// let (server, client, ping) = (TaskId(1), TaskId(2), Entry::single(0));
/// let outcomes = Program::new(Config::default())
///     .task(server, [Request::Accept(ping)])
///     .task(client, [Request::Call { callee: server, entry: ping, kind: CallKind::Conditional }])
///     .outcomes()?;
///
/// // A call that comes too early is refused, and leaves the server waiting.
/// assert_eq!(outcomes.len(), 2);
/// for outcome in outcomes {
///     assert_eq!(outcome.is_deadlock(), outcome.replies(client) == [Reply::Cancelled]);
/// }
/// # Ok::<(), rendez_spec::SearchError>(())
/// ```
pub struct Program<'a> {
    config: Config,
    scripts: Vec<(TaskId, Script<'a>)>,
    max_states: usize,
}

/// One way in which a program can end: what each task has heard, and which are left waiting.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Outcome {
    replies: BTreeMap<TaskId, Vec<Reply>>,
    waiting: Vec<TaskId>,
}

/// Why there is no full list of a program's outcomes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchError {
    /// A task made a request that no Ada program can, or two tasks have one number.
    Misuse(Misuse),
    /// This task would create another, which has no body. Drive a [`State`] for such a program.
    CreatesTask(TaskId),
    /// The search met its [limit on states](Program::max_states), or a task had over 1,000 replies in one run.
    #[non_exhaustive]
    CutOff {
        /// The outcomes found. Each is possible, and there may be more.
        found: Vec<Outcome>,
    },
}

impl<'a> Program<'a> {
    /// A program with no tasks yet.
    pub fn new(config: Config) -> Self {
        Self { config, scripts: Vec::new(), max_states: DEFAULT_MAX_STATES }
    }

    /// Adds a task that makes these requests in order, whatever it hears, and then completes.
    ///
    /// Its accept bodies are empty: [`Reply::Accepted`] is followed by the [`Reply::Done`] of the body's end.
    /// [`TaskId::MAIN`] names the main program, which otherwise only waits for the tasks.
    #[must_use]
    pub fn task(self, id: TaskId, requests: impl IntoIterator<Item = Request>) -> Self {
        let requests = Vec::from_iter(requests);
        let begins_body = |reply: &Reply| matches!(reply, Reply::Accepted { .. });
        self.task_with(id, move |replies| match replies.last() {
            Some(last) if begins_body(last) => Some(Request::EndAccept { raised: false }),
            _ => requests.get(replies.iter().filter(|reply| !begins_body(reply)).count()).cloned(),
        })
    }

    /// Adds a task that can branch, loop and act inside its accept bodies, which it has to end itself.
    ///
    /// `next` is given every reply that the task has had, one for each request, and depends on nothing else.
    /// It gives the next request, or `None` to complete.
    #[must_use]
    pub fn task_with(mut self, id: TaskId, next: impl Fn(&[Reply]) -> Option<Request> + 'a) -> Self {
        self.scripts.push((id, Box::new(next)));
        self
    }

    /// Sets how many states the search may visit. The default is 100,000.
    #[must_use]
    pub fn max_states(self, max_states: usize) -> Self {
        Self { max_states, ..self }
    }

    /// Every outcome, each once. Those of shorter runs come first.
    ///
    /// # Errors
    ///
    /// If a task makes a request that it cannot, or the search is cut off.
    pub fn outcomes(&self) -> Result<Vec<Outcome>, SearchError> {
        let mut pasts = Pasts::new(&self.scripts);
        let mut start = Node { state: self.start()?, pasts: Vec::from_iter(0..self.scripts.len()) };
        self.scripts
            .iter()
            .zip(0..)
            .try_for_each(|((id, _), past)| pasts.submit(past, *id, &mut start.state))?;
        let (mut seen, mut unexplored) = (HashSet::from([start.clone()]), VecDeque::from([start]));
        let (mut found, mut listed, mut is_cut_off) = (Vec::new(), HashSet::new(), false);
        while let Some(node) = unexplored.pop_front() {
            let steps = node.state.steps();
            if steps.is_empty() {
                found.extend(Some(self.outcome(&node, &pasts)).filter(|it| listed.insert(it.clone())));
            }
            for step in steps {
                match self.take(step, node.clone(), &mut pasts)? {
                    Some(next) if seen.contains(&next) => {}
                    Some(next) if seen.len() < self.max_states => {
                        seen.insert(next.clone());
                        unexplored.push_back(next);
                    }
                    _ => is_cut_off = true,
                }
            }
        }
        if is_cut_off { Err(SearchError::CutOff { found }) } else { Ok(found) }
    }

    /// The state in which every task has been activated, and none has made a request.
    fn start(&self) -> Result<State, Misuse> {
        let (main, mut state) = (TaskId::MAIN, State::new(self.config));
        let mut perform = |task, request| {
            state.submit(task, request)?;
            state.apply(Step::Perform { task, alternative: None }).map(drop)
        };
        let mut tasks = Vec::from_iter(self.scripts.iter().map(|&(id, _)| id));
        let main_body = tasks.iter().position(|&id| id == main).map(|place| tasks.remove(place));
        let master = Master { task: main, depth: 0 };
        tasks.iter().try_for_each(|&task| perform(main, Request::Create { task, master, priority: None }))?;
        perform(main, Request::Activate(tasks.clone()))?;
        tasks.iter().try_for_each(|&task| perform(task, Request::Activated))?;
        state.apply(Step::Proceed(main))?;
        if main_body.is_none() {
            state.submit(main, Request::Complete { raised: false })?;
        }
        Ok(state)
    }

    /// The node after a step, unless a task has had too many replies.
    fn take(&self, step: Step, mut node: Node, pasts: &mut Pasts) -> Result<Option<Node>, SearchError> {
        let replies = node.state.apply(step)?.replies;
        for ((id, script), past) in self.scripts.iter().zip(&mut node.pasts) {
            let Some(&(_, reply)) = replies.iter().find(|(task, _)| task == id) else { continue };
            let Some(longer) = pasts.extend(*past, reply, script) else { return Ok(None) };
            pasts.submit(longer, *id, &mut node.state)?;
            *past = longer;
        }
        Ok(Some(node))
    }

    fn outcome(&self, node: &Node, pasts: &Pasts) -> Outcome {
        let replies = self.scripts.iter().zip(&node.pasts).map(|((id, _), &past)| (*id, pasts.replies(past)));
        let is_over = |status| matches!(status, Status::Completed | Status::Terminated);
        let waiting = node.state.tasks().filter(|(_, task)| !is_over(task.status())).map(|(id, _)| id);
        Outcome { replies: replies.collect(), waiting: waiting.collect() }
    }
}

/// A state of the whole program.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    state: State,
    /// For each script, its place in [`Pasts`].
    pasts: Vec<usize>,
}

/// Each list of replies that a task has had in some run, kept once. The empty lists come first.
struct Pasts {
    pasts: Vec<Past>,
    places: HashMap<(usize, Reply), usize>,
}

struct Past {
    /// The list that is one shorter, and the last reply.
    last: Option<(usize, Reply)>,
    next: Option<Request>,
}

impl Pasts {
    fn new(scripts: &[(TaskId, Script)]) -> Self {
        let pasts = scripts.iter().map(|(_, script)| Past { last: None, next: script(&[]) });
        Self { pasts: pasts.collect(), places: HashMap::new() }
    }

    fn replies(&self, past: usize) -> Vec<Reply> {
        let backwards =
            std::iter::successors(self.pasts[past].last, |&(shorter, _)| self.pasts[shorter].last);
        let mut replies = Vec::from_iter(backwards.map(|(_, reply)| reply));
        replies.reverse();
        replies
    }

    /// The place of the list with one more reply, unless that is too long.
    fn extend(&mut self, past: usize, reply: Reply, script: &Script) -> Option<usize> {
        if let Some(&known) = self.places.get(&(past, reply)) {
            return Some(known);
        }
        let mut replies = Some(self.replies(past)).filter(|replies| replies.len() < MOST_REPLIES)?;
        replies.push(reply);
        self.pasts.push(Past { last: Some((past, reply)), next: script(&replies) });
        Some(*self.places.entry((past, reply)).or_insert(self.pasts.len() - 1))
    }

    /// Submits what the task does after these replies.
    fn submit(&self, past: usize, task: TaskId, state: &mut State) -> Result<(), SearchError> {
        match self.pasts[past].next.clone() {
            Some(Request::Create { .. }) => Err(SearchError::CreatesTask(task)),
            next => Ok(state.submit(task, next.unwrap_or(Request::Complete { raised: false }))?),
        }
    }
}

impl Outcome {
    /// What this task has heard, in order. A request at which it was aborted, terminated or left waiting has no
    /// reply.
    pub fn replies(&self, task: TaskId) -> &[Reply] {
        self.replies.get(&task).map_or(&[], Vec::as_slice)
    }

    /// The tasks that wait for ever, in order of number.
    pub fn waiting(&self) -> &[TaskId] {
        &self.waiting
    }

    /// Whether some task waits for ever.
    pub fn is_deadlock(&self) -> bool {
        !self.waiting.is_empty()
    }
}

impl fmt::Debug for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tasks = Vec::from_iter(self.scripts.iter().map(|(id, _)| id));
        f.debug_struct("Program").field("config", &self.config).field("tasks", &tasks).finish_non_exhaustive()
    }
}

impl From<Misuse> for SearchError {
    fn from(misuse: Misuse) -> Self {
        Self::Misuse(misuse)
    }
}

impl fmt::Display for SearchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Misuse(misuse) => misuse.fmt(f),
            Self::CreatesTask(task) => {
                write!(f, "task {} creates a task, but a program's tasks are fixed", task.0)
            }
            Self::CutOff { .. } => {
                write!(
                    f,
                    "the search was cut off: the program has more than max_states, or a task never ends"
                )
            }
        }
    }
}

impl error::Error for SearchError {}
