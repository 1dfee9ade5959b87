use crate::world::*;

#[test]
fn requests_that_no_program_makes_are_refused_and_change_nothing() {
    let (mut w, nobody, claimed) = (World::new(STANDARD), TaskId(9), TaskId(7));
    w.go(S, create(NEW, BLOCK));
    w.offer(B, create(claimed, BLOCK));
    let requeue = Request::Requeue { callee: S, entry: E, with_abort: false };
    let cases = [
        (nobody, Request::Work, Misuse::NoSuchTask(nobody)),
        (B, Request::Work, Misuse::NotRunning(B)),
        (A, Request::Callable(nobody), Misuse::NoSuchTask(nobody)),
        (A, Request::Abort(vec![S, nobody]), Misuse::NoSuchTask(nobody)),
        (A, END, Misuse::NotInRendezvous(A)),
        (A, requeue, Misuse::NotInRendezvous(A)),
        (A, select(&[Accept(E), Else, Terminate]), Misuse::IllegalSelect(A)),
        (A, select(&[Accept(E), Delay(after(1)), Else]), Misuse::IllegalSelect(A)),
        (A, create(S, BLOCK), Misuse::NumberInUse(S)),
        (A, create(claimed, BLOCK), Misuse::NumberInUse(claimed)),
        (A, create(nobody, Master { task: S, depth: 0 }), Misuse::ForeignMaster(A)),
        (A, Request::Activate(vec![NEW]), Misuse::CannotActivate(NEW)),
        (S, Request::Activate(vec![NEW, NEW]), Misuse::CannotActivate(NEW)),
        (A, Request::Activated, Misuse::AlreadyActivated(A)),
    ];
    let before = w.0.clone();
    for (task, request, misuse) in cases {
        assert_eq!(w.0.submit(task, request), Err(misuse));
    }
    assert_eq!(w.0.apply(perform(A)), Err(Misuse::NotEnabled(perform(A))));
    assert_eq!(w.0, before);
    assert_eq!(Misuse::NotInRendezvous(A).to_string(), "task 2 is not in an accept body");
}

#[test]
fn rules_are_numbered_from_one_and_gather_into_sets() {
    assert!(Rule::ALL.iter().map(|rule| rule.number()).eq(1..=50));
    assert_eq!((Rule::from_number(37), Rule::from_number(0)), (Some(Rule::Count), None));
    assert_eq!(Rule::Count.to_string(), "rule 37 (RM 9.9(4-5)): Count is the queue's present length");
    let mut one = Rules::default();
    one.insert(Rule::Count);
    let mut both = one;
    both.insert(Rule::ElsePart);
    one |= both;
    assert_eq!(format!("{one:?}"), "{ElsePart, Count}");
}

#[test]
fn a_sole_dependent_may_create_a_task_on_its_master() {
    let mut w = World::new(STANDARD);
    let inner = Master { task: S, depth: 1 };
    w.spawn(S, NEW, inner);
    assert_eq!(w.0.submit(A, create(TaskId(6), inner)), Err(Misuse::ForeignMaster(A)));
    assert_eq!(w.0.submit(NEW, create(TaskId(6), inner)), Ok(()));
}
