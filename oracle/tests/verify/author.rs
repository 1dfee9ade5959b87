//! Proposes the next event of a random history.

use fastrand::Rng;
use rendez_spec::{Alternative, CallKind, Profile, Reply, TaskId};

use crate::cast::{Event, History, LATER, NOW, SERVERS, tasks};

#[derive(Clone, Copy, Default)]
pub struct Features {
    pub requeue: bool,
    pub abort: bool,
    pub masters: bool,
}

/// Proposes events that follow from what each task has recorded, with no thought for the rules.
pub struct Author {
    pub dice: Rng,
    pub features: Features,
    pub profile: Profile,
    /// The second server often stays out, so that calls crowd at the first.
    pub servers: usize,
    pub history: History,
}

impl Author {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.dice.choice(choices).unwrap().clone()
    }

    /// Each with its weight, in case it is legal.
    pub fn proposals(&mut self, task: TaskId) -> Vec<(usize, Event)> {
        let own: Vec<Event> = self.history.iter().filter(|it| it.0 == task).map(|it| it.1.clone()).collect();
        let calls = self
            .history
            .iter()
            .filter_map(|(_, it)| if let Event::Call { id, .. } = it { Some(*id) } else { None });
        let recent: Vec<u64> = calls.rev().take(5).collect();
        let doing = own.iter().rfind(|it| !matches!(it, Event::Queued(_) | Event::Blocked));
        let mut events = Vec::new();
        if let Some(Event::Call { id, .. } | Event::Requeue { id, .. }) = own.last() {
            events.push((12, Event::Queued(*id)));
        }
        match doing {
            Some(Event::Complete) => return vec![(0, Event::Wait { open: vec![0], or: None })],
            Some(&Event::Call { id, .. }) => {
                let replies = [Reply::Served, Reply::Raised, Reply::Cancelled, Reply::TaskingError];
                events.extend(replies.map(|reply| (4, Event::Return(id, reply))));
            }
            Some(Event::Wait { .. }) => {
                events.extend(recent.iter().map(|&id| (5, Event::Begin(id))));
                events.push((2, Event::GiveUp));
                events.extend((own.last() != Some(&Event::Blocked)).then_some((12, Event::Blocked)));
            }
            _ => return self.when_running(task, &recent, events),
        }
        // In the middle of an operation, that stands for an abort or for a terminate alternative. Only with
        // masters does the search know when the latter can be taken.
        let may_terminate = matches!(doing, Some(Event::Wait { or: Some(Alternative::Terminate), .. }));
        let is_judged = self.features.masters || (self.features.abort && !may_terminate);
        events.extend(is_judged.then_some((1, Event::Complete)));
        events
    }

    fn when_running(
        &mut self,
        task: TaskId,
        recent: &[u64],
        mut events: Vec<(usize, Event)>,
    ) -> Vec<(usize, Event)> {
        let (to, entry) = (self.pick(&SERVERS[..self.servers]), self.pick(&[0, 0, 1]));
        let is_server = SERVERS.contains(&task);
        let (simple, timed) = (CallKind::Simple, CallKind::Timed(LATER));
        let kind =
            self.pick(&[simple, simple, simple, timed, timed, CallKind::Conditional, CallKind::Timed(NOW)]);
        let id = self.history.len() as u64;
        events.push((if is_server { 1 } else { 6 }, Event::Call { id, to, entry, kind }));
        events.push((if self.features.masters && !is_server { 8 } else { 1 }, Event::Complete));
        if self.features.abort {
            // A victim that is in the middle of something has the most ways to go.
            let recently_active =
                self.history.iter().rev().take(4).map(|it| it.0).filter(|&it| it != TaskId::MAIN);
            let candidates = Vec::from_iter(recently_active.chain(tasks()));
            let mut victims = Vec::from_iter((0..self.pick(&[1, 1, 1, 2])).map(|_| self.pick(&candidates)));
            victims.dedup();
            events.push((if self.history.len() > 4 { 2 } else { 0 }, Event::Abort(victims)));
        }
        if is_server {
            // Under the standard profile the judge lets a zero delay block, for clocks that round.
            let soon = Alternative::Delay(if self.profile == Profile::Strict { NOW } else { LATER });
            let or = [Alternative::Terminate, Alternative::Else, Alternative::Delay(LATER), soon].map(Some);
            let or = self.pick(
                &[&or[..], &[None, None], &[or[0]; 6][..if self.features.masters { 6 } else { 0 }]].concat(),
            );
            let open = self.pick(&[&[0][..], &[0], &[1], &[0, 1], &[1, 0], &[0, 1, 0]]).to_vec();
            events.push((8, Event::Wait { open, or }));
            for &id in recent {
                events.push((20, Event::End { id, raised: self.pick(&[None, Some(false), Some(false)]) }));
                events.extend(
                    self.features
                        .requeue
                        .then(|| (40, Event::Requeue { id, to, entry, with_abort: self.dice.bool() })),
                );
            }
        }
        events
    }
}
