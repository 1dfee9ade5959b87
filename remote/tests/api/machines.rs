//! Rows of the two tables in docs/protocol.md that only a stale or foreign message, or a second slot, can show.

use std::time::Duration;

use rendez_remote::protocol::*;

const NOW: Duration = Duration::ZERO;
const LEASE: Duration = Duration::from_secs(32);
const OURS: Header = Header { caller: Id(2), host: Id(1), session: 1 };
const FIRST: CallId = CallId { slot: 0, number: 1 };

fn terms() -> Terms {
    Terms { lease: LEASE, slots: 20, max_message: 4096, entries: Vec::new() }
}

fn effects<E>(step: impl FnOnce(&mut Vec<E>)) -> Vec<E> {
    let mut effects = Vec::new();
    step(&mut effects);
    effects
}

fn tell(caller: &mut Caller, header: Header, message: Message<'_>) -> Vec<CallerEffect> {
    effects(|out| caller.receive(NOW, &encode(header, &message), out))
}

fn ask(host: &mut Host, header: Header, message: Message<'_>) -> Vec<HostEffect> {
    effects(|out| host.receive(NOW, &encode(header, &message), out))
}

fn answer(header: Header, message: Message<'_>) -> HostEffect {
    HostEffect::Send(header.caller, encode(header, &message))
}

fn served(call: CallId) -> Message<'static> {
    Message::Reply { call, status: Status::Served, payload: &[7] }
}

fn new_caller() -> Caller {
    Caller::new(OURS.caller, NOW, LEASE, &mut Vec::new())
}

fn caller_with_calls(count: u64) -> Caller {
    let mut caller = new_caller();
    tell(&mut caller, OURS, Message::Bound(terms()));
    let request = Request { entry: 0, priority: 0, timeout: None, arguments: Vec::new() };
    (0..count).for_each(|key| caller.call(NOW, key, request.clone(), &mut Vec::new()));
    caller
}

fn bound_host() -> Host {
    let mut host = Host::new(OURS.host, terms(), Limits { callers: 9, calls: 99, bytes: 999 });
    ask(&mut host, Header { host: Id::ANY, session: 0, ..OURS }, Message::Bind);
    host
}

fn start(host: &mut Host, call: CallId) -> Ticket {
    match ask(host, OURS, Message::Call { call, entry: 0, priority: 0, timeout: None, arguments: &[] })[..] {
        [HostEffect::Start { ticket, .. }] => ticket,
        ref other => panic!("{other:?}"),
    }
}

fn serve(host: &mut Host, call: CallId) {
    let ticket = start(host, call);
    host.finish(ticket, Outcome { status: Status::Served, payload: vec![7] }, &mut Vec::new());
}

#[track_caller]
fn is_ignored(caller: &Caller, header: Header, message: Message<'_>) {
    let mut after = caller.clone();
    assert_eq!(
        tell(&mut after, header, message.clone()),
        [CallerEffect::Count(Incident::Stray)],
        "{message:?}"
    );
    assert_eq!(after, *caller);
}

#[test]
fn a_caller_heeds_only_its_own_host_and_session() {
    let caller = caller_with_calls(1);
    let strangers =
        [Header { caller: Id(9), ..OURS }, Header { host: Id(9), ..OURS }, Header { host: Id::ANY, ..OURS }];
    for header in strangers.into_iter().chain([Header { session: 2, ..OURS }]) {
        let lapsed = Message::Dismissed(Dismissal::Lapsed);
        for message in
            [served(FIRST), Message::Held(FIRST), Message::Renewed, lapsed, Message::Bound(terms())]
        {
            is_ignored(&caller, header, message);
        }
    }
    strangers
        .into_iter()
        .for_each(|header| is_ignored(&caller, header, Message::Dismissed(Dismissal::Closed)));
    is_ignored(&new_caller(), OURS, Message::Dismissed(Dismissal::Closed));
    is_ignored(&new_caller(), strangers[0], Message::Dismissed(Dismissal::Full));
    is_ignored(&new_caller(), strangers[2], Message::Bound(terms()));
}

#[test]
fn a_caller_that_binds_again_takes_only_a_later_session_of_the_same_host() {
    let (mut caller, later) = (caller_with_calls(1), Header { session: 2, ..OURS });
    let effects = tell(&mut caller, OURS, Message::Dismissed(Dismissal::Lapsed));
    let bind = CallerEffect::Send(encode(OURS, &Message::Bind));
    assert_eq!(effects, [CallerEffect::Count(Incident::Lapsed), CallerEffect::End(0, Ending::Unknown), bind]);
    is_ignored(&caller, OURS, Message::Bound(terms()));
    is_ignored(&caller, Header { host: Id(9), ..later }, Message::Bound(terms()));
    is_ignored(&caller, OURS, Message::Dismissed(Dismissal::Full));
    assert_eq!(tell(&mut caller, later, Message::Bound(terms())), [], "the old call is not sent again");
    let leave = CallerEffect::Send(encode(later, &Message::Leave));
    assert_eq!(self::effects(|out| caller.leave(out)), [leave]);
}

#[test]
fn a_caller_repeats_only_the_calls_that_are_not_held() {
    let mut caller = caller_with_calls(2);
    tell(&mut caller, OURS, Message::Held(FIRST));
    assert_eq!(effects(|out| caller.tick(LEASE / 33, out)), []);
    let call = Message::Call {
        call: CallId { slot: 1, number: 2 },
        entry: 0,
        priority: 0,
        timeout: None,
        arguments: &[],
    };
    assert_eq!(effects(|out| caller.tick(LEASE / 32, out)), [CallerEffect::Send(encode(OURS, &call))]);
}

#[test]
fn a_renewal_names_the_open_slots_and_brings_just_their_replies_again() {
    let (mut caller, mut host) = (caller_with_calls(12), bound_host());
    let call = |slot: u16| CallId { slot, number: u64::from(slot) + 1 };
    for slot in 0..12 {
        serve(&mut host, call(slot));
        if ![1, 6, 10].contains(&slot) {
            tell(&mut caller, OURS, served(call(slot)));
        }
    }
    let renew = Message::Renew { next: 13, open: &[0b0100_0010, 0b100] };
    assert_eq!(
        effects(|out| caller.fire(NOW, CallerTimer::Knock, out)),
        [CallerEffect::Send(encode(OURS, &renew))]
    );

    // This one has overtaken the renewal, which says nothing of it.
    serve(&mut host, CallId { slot: 0, number: 13 });
    assert_eq!(host.load().bytes, 12);
    let replies = [served(call(1)), served(call(6)), served(call(10)), Message::Renewed];
    assert_eq!(ask(&mut host, OURS, renew), replies.map(|message| answer(OURS, message)));
    assert_eq!(host.load().bytes, 4);
}

#[test]
fn a_repeated_bind_keeps_the_session_and_a_new_one_ends_it() {
    let (mut host, later) = (bound_host(), Header { session: 2, ..OURS });
    let ticket = start(&mut host, FIRST);
    let first_bind = Header { host: Id::ANY, session: 0, ..OURS };
    assert_eq!(ask(&mut host, first_bind, Message::Bind), [answer(OURS, Message::Bound(terms()))]);
    assert_eq!(
        ask(&mut host, OURS, Message::Bind),
        [HostEffect::Withdraw(ticket), answer(later, Message::Bound(terms()))]
    );
    assert_eq!(Vec::from_iter(host.timers()), [HostTimer::Lease(2)]);
}

#[test]
fn a_host_lets_no_caller_touch_the_session_of_another() {
    let (mut host, stranger) = (bound_host(), Header { caller: Id(9), ..OURS });
    start(&mut host, FIRST);
    let (before, stray) = (host.clone(), [HostEffect::Count(Incident::Stray)]);
    assert_eq!(ask(&mut host, stranger, Message::Leave), stray);
    assert_eq!(
        ask(&mut host, stranger, Message::Withdraw(FIRST)),
        [answer(stranger, Message::Dismissed(Dismissal::Lapsed))]
    );
    assert_eq!(ask(&mut host, Header { host: Id::ANY, ..OURS }, Message::Withdraw(FIRST)), stray);
    assert_eq!(ask(&mut host, Header { host: Id(9), ..OURS }, Message::Bind), stray);
    assert_eq!(ask(&mut host, OURS, Message::Withdraw(CallId { number: 2, ..FIRST })), stray);
    assert_eq!(host, before);
}

#[test]
fn a_host_forgets_all_of_a_caller_that_has_left() {
    let mut host = bound_host();
    serve(&mut host, FIRST);
    let ticket = start(&mut host, CallId { slot: 1, number: 2 });
    assert_eq!(ask(&mut host, OURS, Message::Leave), [HostEffect::Withdraw(ticket)]);
    assert_eq!(effects(|out| host.finish(ticket, Status::Cancelled.into(), out)), []);
    assert_eq!((host.load(), host.next_tick()), (Limits { callers: 0, calls: 0, bytes: 0 }, None));
}
