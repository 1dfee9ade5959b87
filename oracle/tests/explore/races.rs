//! Races that the litmus programs and the random ones seldom have, each aimed at a clause of the reduction.
//! Outcomes are printed after the race, so that printing does not tie the racers together.

const RACES: &[(&str, &str, &str)] = &[
    (
        "a reader races a writer",
        "X : Integer := 0 with Atomic;
         task A; task body A is begin X := 1; end A;
         task B; task body B is begin R := X; end B;",
        "null;",
    ),
    (
        "an abort races its victim's work",
        "task A; task body A is begin R := 1; end A;
         task B; task body B is begin abort A; end B;",
        "null;",
    ),
    (
        "a query races a completion",
        "task A; task body A is begin null; end A;
         task B; task body B is begin R := Boolean'Pos (A'Callable); end B;",
        "null;",
    ),
    (
        "a query races a termination",
        "task A; task body A is begin null; end A;
         task B; task body B is begin R := Boolean'Pos (A'Terminated); end B;",
        "null;",
    ),
    (
        "a query races the termination of a task with a dependent",
        "task A; task body A is task C; task body C is begin delay 1.0; end C; begin null; end A;
         task B; task body B is begin R := Boolean'Pos (A'Terminated); end B;",
        "null;",
    ),
    (
        "a conditional call races a completion",
        "task A is entry E; end A; task body A is begin null; end A;
         task B; task body B is begin select A.E; else R := 1; end select; end B;",
        "null;",
    ),
    (
        "a cancellation races a count",
        "task A is entry E; end A;
         task body A is begin while E'Count = 0 loop delay 1.0; end loop; R := E'Count; end A;
         task B; task body B is begin select A.E; or delay 1.0; end select; end B;",
        "abort A;",
    ),
    (
        "a cancellation races a completion",
        "task A is entry E; end A;
         task body A is begin while E'Count = 0 and R = 0 loop delay 1.0; end loop; end A;
         task B; task body B is begin select A.E; or delay 1.0; R := 1; end select; end B;",
        "null;",
    ),
    (
        "a query races a block that never activates its task",
        "",
        "declare DOOMED begin null; end; exception when Constraint_Error => null;",
    ),
    (
        "a query races a task that never activates its own",
        "",
        "declare task A; task body A is DOOMED begin null; end A; begin null; end;
         exception when Tasking_Error => null;",
    ),
    (
        "a call from outside races a terminate alternative",
        "task Relay is entry E; end Relay;
         task body Relay is
            task Inner is entry E; end Inner;
            task body Inner is begin select accept E; R := 1; or terminate; end select; end Inner;
         begin accept E do requeue Inner.E; end E; end Relay;",
        "Relay.E;",
    ),
    (
        "a query races a terminate alternative",
        "task A is entry E; end A; task body A is begin select accept E; or terminate; end select; end A;
         task B; task body B is begin R := Boolean'Pos (A'Callable); end B;",
        "null;",
    ),
    (
        "a new priority races an arrival",
        "task S is entry E (Who : Integer); end S;
         task body S is begin
            while E'Count < 2 loop delay 1.0; end loop;
            accept E (Who : Integer) do R := Who; end E;
         end S;
         task A; task body A is begin S.E (1); end A;
         task B; task body B is begin S.E (2); end B;",
        "Ada.Dynamic_Priorities.Set_Priority (48, A'Identity);",
    ),
];

/// Declarations that fail while `W` is dormant and `B` runs.
const DOOMED: &str = "task W; task body W is begin null; end W;
    package P is task B; end P;
    package body P is task body B is begin R := Boolean'Pos (W'Terminated); end B; end P;
    N : Positive := Zero;";

pub fn programs() -> impl Iterator<Item = (&'static str, String)> {
    RACES.iter().map(|&(name, tasks, main)| {
        let policy = if main.contains("Priority") { "pragma Queuing_Policy (Priority_Queuing);" } else { "" };
        let source = format!(
            "{policy} with Ada.Text_IO, Ada.Dynamic_Priorities;
             procedure Race is
                R : Integer := 0 with Atomic;
                Zero : Integer := 0;
             begin
                declare {tasks} begin {main} end;
                Ada.Text_IO.Put_Line (Integer'Image (R));
             end Race;"
        );
        (name, source.replace("DOOMED", DOOMED))
    })
}
