//! The tasking instructions. Each turns its operands into a request, and later its reply into a result.

use std::time::Duration;

use rendez_spec::{Alternative, CallKind, Entry, Expiry, Master, Priority, Reply, Request, TaskId};

use super::code::{Arm, ArmKind, Op, Tasking, Timeout};
use super::step::{Flow, Run};
use super::value::{ILLEGAL, Trap};
use super::{Answer, Exception, Machine, Parcel, Pause, Program, Value};

impl Machine {
    /// The machine of the task that [`Pause::Create`] asked for, given its number.
    ///
    /// # Panics
    ///
    /// If this machine is not at that pause.
    pub fn spawn(&mut self, program: &Program, task: TaskId) -> Self {
        let Op::Task(Tasking::Create(id)) = self.frame.instruction(program).op else {
            panic!("the machine is not creating a task");
        };
        let routine = program.routine(id);
        let details = self.stack.split_off(self.stack.len() - 3);
        let pieces = details[0].parts().iter().map(|piece| piece.text().unwrap_or_default());
        let name: String = pieces.map(|piece| piece.trim_start().to_owned()).collect();

        let mut arguments = self.stack.split_off(self.stack.len() + 1 - routine.parameters);
        let mut handle = Value::Task(task);
        if !arguments.is_empty() {
            handle = Value::new_record(arguments.iter().cloned().chain([handle]).collect());
        }
        arguments.push(handle.clone());
        self.stack.push(handle);
        let display = self.frame.display.iter().copied().take(routine.level).collect();
        Self::new(task, name.into(), id, display, arguments)
    }
}

impl Run<'_> {
    /// The depth among all the task's masters of the one at this depth within the running call.
    fn depth(&self, within: u32) -> u32 {
        let callers = self.machine.callers.iter();
        within + callers.map(|frame| self.program.routine(frame.routine).masters).sum::<u32>()
    }

    pub fn master(&self, depth: u32) -> Value {
        Value::Int(i64::from(self.machine.task.0) << 32 | i64::from(self.depth(depth)))
    }

    fn operands_start(&self, operation: &Tasking) -> Result<usize, Trap> {
        self.machine.stack.len().checked_sub(operation.effect().pops).ok_or(ILLEGAL)
    }

    pub fn request(&mut self, operation: &Tasking) -> Result<Flow, Trap> {
        let (below, operands) = self.machine.stack.split_at(self.operands_start(operation)?);
        // The analysis of sharing looks only in variables for what an acceptor keeps of a parcel.
        if operation.effect().ends_rendezvous() && !below.iter().all(Value::is_inert) {
            return Err(ILLEGAL);
        }
        let mut parcel = &Value::Unset;
        let request = match (operation, operands) {
            (&Tasking::Call { entry: name, timeout, cancelled }, [callee, member, arguments, time]) => {
                parcel = arguments;
                let kind = match (timeout, cancelled) {
                    (Some(timeout), _) => CallKind::Timed(expiry(timeout, time)?),
                    (None, Some(_)) => CallKind::Conditional,
                    (None, None) => CallKind::Simple,
                };
                Request::Call { callee: callee.task()?, entry: entry(name, member)?, kind }
            }
            (&Tasking::Accept(name), [member]) => Request::Accept(entry(name, member)?),
            (Tasking::Select(arms), _) => {
                Request::Select(arms.iter().zip(operands).map(alternative).collect::<Result<_, _>>()?)
            }
            (&Tasking::EndAccept { raised }, [results]) => {
                parcel = results;
                Request::EndAccept { raised }
            }
            (&Tasking::Requeue { entry: name, with_abort }, [callee, member, arguments]) => {
                parcel = arguments;
                Request::Requeue { callee: callee.task()?, entry: entry(name, member)?, with_abort }
            }
            (&Tasking::Delay(timeout), [time]) => Request::Delay(expiry(timeout, time)?),
            (Tasking::Clock, _) => Request::Clock,
            (&Tasking::Count(name), [member]) => Request::Count(entry(name, member)?),
            (Tasking::Callable, [task]) => Request::Callable(task.task()?),
            (Tasking::Terminated, [task]) => Request::Terminated(task.task()?),
            (Tasking::Create(_), [_, master, priority]) => {
                let master = master.int()?;
                let master = Master { task: TaskId((master >> 32) as u16), depth: master as u32 };
                let priority = priority.optional_int()?.map(|priority| priority as Priority);
                return Ok(Flow::Pause(Pause::Create { master, priority }));
            }
            (Tasking::Activate, [list]) if list.parts().is_empty() => return self.pop().map(|_| Flow::Next),
            (Tasking::Activate, [list]) => Request::Activate(tasks(list)?),
            (Tasking::Activated, _) => Request::Activated,
            (&Tasking::LeaveMaster(depth), _) => Request::LeaveMaster(self.depth(depth)),
            (&Tasking::Complete { raised }, [occurrence]) => {
                parcel = occurrence;
                Request::Complete { raised }
            }
            (Tasking::Abort, [list]) => Request::Abort(tasks(list)?),
            (Tasking::AbortPoint, _) => Request::AbortPoint,
            (Tasking::SetPriority, [priority, task]) => {
                Request::SetPriority(task.task()?, priority.int()? as Priority)
            }
            (Tasking::GetPriority, [task]) => Request::GetPriority(task.task()?),
            _ => return Err(ILLEGAL),
        };
        Ok(Flow::Pause(Pause::Request(request, Parcel(parcel.clone()))))
    }

    pub fn take_reply(&mut self, operation: &Tasking, answer: Answer) -> Result<Flow, Trap> {
        if let Tasking::Create(_) = operation {
            return Ok(Flow::Next);
        }
        self.machine.stack.truncate(self.operands_start(operation)?);
        let Answer { reply, parcel: Parcel(parcel) } = answer;
        let result = match (reply, operation) {
            (Reply::TaskingError, _) => return Err(Trap::Raise(self.failure(Exception::Tasking, ""))),
            (Reply::ProgramError, _) => {
                return Err(Trap::Raise(self.failure(Exception::Program, "all guards closed")));
            }
            (Reply::Raised, _) => return Err(Trap::Raise(parcel)),
            (Reply::Cancelled, &Tasking::Call { cancelled: Some(target), .. }) => {
                return Ok(Flow::Jump(target));
            }
            (Reply::Chose(position), Tasking::Select(arms)) => return take(arms, position),
            (Reply::Accepted { alternative, caller }, _) => {
                self.machine.stack.extend([parcel, Value::Task(caller)]);
                return if let Tasking::Select(arms) = operation {
                    take(arms, alternative)
                } else {
                    Ok(Flow::Next)
                };
            }
            (Reply::Done, _) => return Ok(Flow::Next),
            (Reply::Served, _) => parcel,
            (Reply::Time(time), _) => Value::Int(time.as_nanos().try_into().unwrap_or(i64::MAX)),
            (Reply::Count(count), _) => Value::Int(count as i64),
            (Reply::Flag(truth), _) => truth.into(),
            (Reply::Priority(priority), _) => Value::Int(priority.into()),
            _ => panic!("{reply:?} does not answer {operation:?}"),
        };
        self.machine.stack.push(result);
        Ok(Flow::Next)
    }
}

fn take(arms: &[Arm], position: usize) -> Result<Flow, Trap> {
    arms[position].target.map(Flow::Jump).ok_or(ILLEGAL)
}

fn entry(name: u32, member: &Value) -> Result<Entry, Trap> {
    Ok(Entry { name, member: member.optional_int()? })
}

fn tasks(list: &Value) -> Result<Vec<TaskId>, Trap> {
    list.parts().iter().map(Value::task).collect()
}

fn expiry(timeout: Timeout, time: &Value) -> Result<Expiry, Trap> {
    let since = |start: i64| time.int().map(|time| Duration::from_nanos(time.max(start).abs_diff(start)));
    match timeout {
        Timeout::Relative => since(0).map(Expiry::After),
        Timeout::Absolute(start) => since(start).map(Expiry::At),
    }
}

fn alternative((arm, operand): (&Arm, &Value)) -> Result<Alternative, Trap> {
    if *operand == Value::CLOSED {
        return Ok(Alternative::Closed);
    }
    Ok(match arm.kind {
        ArmKind::Accept(name) => Alternative::Accept(entry(name, operand)?),
        ArmKind::Delay(timeout) => Alternative::Delay(expiry(timeout, operand)?),
        ArmKind::Terminate => Alternative::Terminate,
        ArmKind::Else => Alternative::Else,
    })
}
