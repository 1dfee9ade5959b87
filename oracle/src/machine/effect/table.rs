//! The rows.

use super::{Callee, Concern, Effect, Gives, Memory, Next, Recipient, Selector, Touch};
use crate::machine::code::{ArmKind, Op, Tasking};

impl Op {
    /// Its row in the table.
    pub fn effect(&self) -> Effect<'_> {
        let call = |pops, callee| Effect::new(pops, Gives::Results).sending(Recipient::Callee(callee));
        let part = |pops, selector| Effect::new(pops, Gives::Part(selector));
        match self {
            Self::Pass => Effect::inert(0, 0),
            Self::Push(value) => Effect::new(0, Gives::Constant(value)),
            Self::Pop => Effect::new(1, Gives::Operands(&[])),
            Self::Duplicate => Effect::new(1, Gives::Operands(&[0, 0])),
            Self::Swap => Effect::new(2, Gives::Operands(&[1, 0])),
            Self::NotNull => Effect::new(1, Gives::Operands(&[0])),

            Self::Initialise(variable) => Effect::inert(1, 0).on_variable(variable, Touch::Make),
            Self::Load(variable) => Effect::new(0, Gives::Contents).on_variable(variable, Touch::Read),
            Self::Store(variable) => Effect::inert(1, 0).on_variable(variable, Touch::Replace),
            Self::Enlist(variable) | Self::Delist(variable) => {
                Effect::inert(1, 0).on_variable(variable, Touch::Change)
            }
            Self::Forget(variables) => {
                Effect { touches: Some((Memory::Variables(variables), Touch::Forget)), ..Effect::inert(0, 0) }
            }
            Self::Address(variable) => Effect::new(0, Gives::Place(*variable)),
            Self::Allocate => Effect::new(1, Gives::Allocation),
            Self::Read => Effect::new(1, Gives::Contents).on_place(Touch::Read),
            Self::Peek => Effect::new(1, Gives::Contents).on_place(Touch::Shape),
            Self::Write => Effect::inert(2, 0).on_place(Touch::Change),
            Self::Install => Effect::inert(2, 0).on_place(Touch::Make),
            Self::Free => Effect::inert(1, 0).on_place(Touch::Free),

            // On a place it only lengthens the path, and looks at nothing.
            Self::Field(position) => part(1, Selector::Field(*position)),
            Self::Index => part(2, Selector::Element).on_place(Touch::Shape),
            Self::Slice => part(3, Selector::View).on_place(Touch::Shape),
            Self::Slide(dimensions) => part(1 + 2 * dimensions, Selector::View).on_place(Touch::Shape),
            Self::Bounds(_) => Effect::inert(1, 2).on_place(Touch::Shape),
            Self::Constrained => Effect::inert(1, 1).on_place(Touch::Shape),
            Self::Unpack => Effect::new(1, Gives::Components),
            Self::Pack(count) => Effect::new(*count, Gives::Record),
            Self::Mould(_) => Effect::new(1, Gives::Blend),
            Self::Rebase | Self::Append | Self::Fill | Self::Retag(_) | Self::Replace(_) => {
                Effect::new(2, Gives::Blend)
            }
            Self::Concatenate => Effect::new(3, Gives::Blend),

            Self::Position | Self::CurrentTask | Self::Master(_) => Effect::inert(0, 1),
            Self::IsSet
            | Self::IsPlace
            | Self::Unary(..)
            | Self::Convert(..)
            | Self::Image(_)
            | Self::Parse(_)
            | Self::Descends(_) => Effect::inert(1, 1),
            Self::NewArray | Self::Binary(..) | Self::Compare(_) | Self::Width(_) | Self::Occurrence => {
                Effect::inert(2, 1)
            }
            Self::Within | Self::CheckRange | Self::Decimal(_) => Effect::inert(3, 1),
            Self::Rescale(rescale) => Effect::inert(1 + usize::from(rescale.operator.is_some()), 1),
            Self::Elementary(function) => Effect::inert(function.arity(), 1),
            Self::Require(_) | Self::Fault => Effect::inert(1, 0),

            Self::Jump(target) => Effect::inert(0, 0).then(Next::To(*target)),
            Self::JumpIf(_, target) => Effect::inert(1, 0).then(Next::OnOr(*target)),
            Self::Closure(routine) => Effect::new(0, Gives::Closure(*routine)),
            Self::Tag(tag) => Effect::new(0, Gives::Tag(*tag)),
            Self::Call(routine) => call(0, Callee::Routine(*routine)),
            Self::CallClosure(arity) => call(1, Callee::Closure(*arity)),
            Self::Dispatch(method, arity) => call(1, Callee::Method(*method, *arity)),
            Self::Return => Effect::inert(0, 0).sending(Recipient::Caller).then(Next::Stop),
            Self::Raise | Self::GiveUp => Effect::inert(1, 0).then(Next::Stop),

            Self::Print => Effect::inert(1, 0).concerning(Concern::Output),
            Self::Column => Effect::inert(0, 1).concerning(Concern::Output),
            Self::Task(operation) => operation.effect(),
        }
    }
}

impl Tasking {
    /// Its row in the table.
    pub fn effect(&self) -> Effect<'_> {
        match *self {
            Self::Call { entry, timeout, cancelled } => Effect::new(4, Gives::Reply)
                .sending(Recipient::Acceptor { entry, requeue: false })
                .then(cancelled.map_or(Next::On, Next::OnOr))
                .concerning(Concern::Call { name: entry, impatient: cancelled.is_some() })
                .timed_by(timeout),
            Self::Requeue { entry, .. } => Effect::inert(3, 0)
                .sending(Recipient::Acceptor { entry, requeue: true })
                .concerning(Concern::Call { name: entry, impatient: true }),
            Self::Accept(entry) => Effect::new(1, Gives::Accepted(entry)),
            Self::Select(ref arms) => {
                let delays = arms
                    .iter()
                    .filter_map(|arm| if let ArmKind::Delay(it) = arm.kind { Some(it) } else { None });
                Effect::inert(arms.len(), 0)
                    .then(Next::Arms(arms))
                    .concerning(Concern::Discern)
                    .timed_by(delays)
            }
            Self::EndAccept { .. } => Effect::inert(1, 0).sending(Recipient::Client),
            Self::Count(_) => Effect::inert(1, 1).concerning(Concern::Discern),
            Self::Delay(timeout) => Effect::inert(1, 0).timed_by([timeout]),
            Self::Clock => Effect { uses_clock: true, ..Effect::inert(0, 1) },
            Self::Callable | Self::Terminated | Self::GetPriority => {
                Effect::inert(1, 1).concerning(Concern::Observe)
            }
            Self::Create(body) => Effect::new(3, Gives::Blend).sending(Recipient::Task(body)),
            Self::Activate => Effect::inert(1, 0),
            Self::Activated | Self::LeaveMaster(_) | Self::AbortPoint => Effect::inert(0, 0),
            Self::Complete { .. } => Effect::inert(1, 0).then(Next::Stop),
            Self::Abort => Effect::inert(1, 0).concerning(Concern::Abort),
            Self::SetPriority => Effect::inert(2, 0).concerning(Concern::Reorder),
        }
    }
}
