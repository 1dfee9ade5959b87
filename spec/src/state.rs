//! The state, and which steps it enables.

use std::sync::Arc;
use std::time::Duration;

use crate::task::Activity;
use crate::transition::Transition;
use crate::{Config, DEFAULT_PRIORITY, Effects, Misuse, Request, Step, Task, TaskId};

/// All tasks, their entry queues and their timers. Clones share the tasks that they have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub(crate) config: Config,
    /// `None` until the program first uses the clock, so that programs that never do stay finite.
    pub(crate) now: Option<Duration>,
    /// Indexed by number, and never ending in a vacancy.
    pub(crate) tasks: Vec<Option<Arc<Task>>>,
}

impl State {
    /// The start of a program: [`TaskId::MAIN`] is the only task, and it is running.
    pub fn new(config: Config) -> Self {
        let main = Task::new(Activity::Running, None, DEFAULT_PRIORITY);
        Self { config, now: None, tasks: vec![Some(Arc::new(main))] }
    }

    /// Says what a running task does next. Nothing happens until its [`Step::Perform`] is applied.
    ///
    /// # Errors
    ///
    /// If the task is not running, or no Ada program could make this request here.
    pub fn submit(&mut self, task: TaskId, request: Request) -> Result<(), Misuse> {
        self.check(task, &request)?;
        self.get_mut(task).activity = Activity::Ready(request);
        Ok(())
    }

    /// Every step that may happen next.
    ///
    /// If there is none and no task is running, the program [has finished](Self::is_finished) or is
    /// deadlocked.
    pub fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        for (id, _) in self.tasks() {
            self.steps_of(id, &mut steps);
        }
        if steps.is_empty() && self.can_tick() {
            steps.push(Step::Tick);
        }
        steps
    }

    /// Takes a step.
    ///
    /// # Errors
    ///
    /// If [`steps`](Self::steps) does not list it.
    pub fn apply(&mut self, step: Step) -> Result<Effects, Misuse> {
        let mut enabled = Vec::new();
        match step.task() {
            Some(id) => self.steps_of(id, &mut enabled),
            None => enabled = self.steps(),
        }
        if !enabled.contains(&step) {
            return Err(Misuse::NotEnabled(step));
        }
        Ok(Transition::take(self, step))
    }

    /// Whether the environment task, and so every task, has terminated.
    pub fn is_finished(&self) -> bool {
        self.get(TaskId::MAIN).activity == Activity::Terminated
    }

    /// The task with this number.
    pub fn task(&self, id: TaskId) -> Option<&Task> {
        self.tasks.get(usize::from(id.0))?.as_deref()
    }

    /// Every task, in order of number.
    pub fn tasks(&self) -> impl Iterator<Item = (TaskId, &Task)> {
        (0..=u16::MAX).zip(&self.tasks).filter_map(|(number, task)| Some((TaskId(number), task.as_deref()?)))
    }

    /// Whether [`Request::Create`] may use this number.
    pub fn is_vacant(&self, id: TaskId) -> bool {
        let claims =
            |it: &Task| matches!(it.activity, Activity::Ready(Request::Create { task, .. }) if task == id);
        self.tasks().all(|(other, task)| other != id && !claims(task))
    }

    /// The clock and the table of tasks, for a search that stores each distinct task once.
    #[doc(hidden)]
    pub fn parts(&self) -> (Option<Duration>, &[Option<Arc<Task>>]) {
        (self.now, &self.tasks)
    }

    /// Undoes [`parts`](Self::parts).
    #[doc(hidden)]
    pub fn from_parts(config: Config, now: Option<Duration>, tasks: Vec<Option<Arc<Task>>>) -> Self {
        Self { config, now, tasks }
    }

    fn steps_of(&self, id: TaskId, steps: &mut Vec<Step>) {
        let Some(task) = self.task(id) else { return };
        self.expiry_steps(id, steps);
        match &task.activity {
            Activity::Ready(request) => self.request_steps(id, request, steps),
            Activity::Calling(call) => self.queued_call_steps(id, call, steps),
            Activity::Aborting(named) => self.abort_steps(id, named, steps),
            Activity::Activating { pending, .. } if pending.is_empty() => steps.push(Step::Proceed(id)),
            Activity::Leaving { depth } => self.master_steps(id, *depth, Step::Proceed(id), steps),
            Activity::Completed => self.master_steps(id, 0, Step::Terminate(id), steps),
            _ => {}
        }
    }

    fn request_steps(&self, id: TaskId, request: &Request, steps: &mut Vec<Step>) {
        if self.get(id).abnormal {
            steps.push(Step::Stop(id));
            if crate::abort::is_completion_point(request) {
                return;
            }
        }
        let choices = match request {
            Request::Call { callee, entry, .. } => self.open_alternatives(*callee, *entry),
            Request::Requeue { callee, entry, with_abort } if !self.requeue_cancels(id, *with_abort) => {
                self.open_alternatives(*callee, *entry)
            }
            Request::Accept(entry) => self.immediate_choices(id, &[crate::Alternative::Accept(*entry)]),
            Request::Select(alternatives) => self.immediate_choices(id, alternatives),
            _ => Vec::new(),
        };
        if choices.is_empty() {
            steps.push(Step::Perform { task: id, alternative: None });
        }
        steps.extend(choices.into_iter().map(|choice| Step::Perform { task: id, alternative: Some(choice) }));
    }

    /// A task that the model itself refers to, and which therefore exists.
    pub(crate) fn get(&self, id: TaskId) -> &Task {
        self.task(id).expect("the model refers only to tasks that exist")
    }

    pub(crate) fn get_mut(&mut self, id: TaskId) -> &mut Task {
        let task = self.tasks[usize::from(id.0)].as_mut();
        Arc::make_mut(task.expect("the model refers only to tasks that exist"))
    }

    /// A task that has ceased to exist since a request named it counts as terminated.
    pub(crate) fn is_terminated(&self, id: TaskId) -> bool {
        self.task(id).is_none_or(|task| task.activity == Activity::Terminated)
    }

    pub(crate) fn is_callable(&self, id: TaskId) -> bool {
        self.task(id).is_some_and(Task::is_callable)
    }
}
