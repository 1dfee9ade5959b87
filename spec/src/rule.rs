//! The rules that steps follow, numbered as in `RULES.md`.

use std::fmt;
use std::ops::BitOrAssign;

macro_rules! rules {
    ($($number:literal $name:ident $clause:literal $summary:literal)*) => {
        /// One rule of the rendezvous. Clauses are those of the Ada 2012 Reference Manual.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("Rule ", $number, ": ", $summary, " (", $clause, ").")] $name = $number,)*
        }

        impl Rule {
            /// Every rule, in order of number.
            pub const ALL: &'static [Self] = &[$(Self::$name),*];

            /// Where the manual says so, such as `9.5.3(6)`.
            pub const fn clause(self) -> &'static str {
                match self { $(Self::$name => $clause,)* }
            }

            /// The rule in a few words.
            pub const fn summary(self) -> &'static str {
                match self { $(Self::$name => $summary,)* }
            }
        }
    };
}

rules! {
    1 OpenWhileBlocked "9.5.3(6)" "an entry is open only while its owner waits to accept it"
    2 OpenEntrySelects "9.5.3(8-9)" "a call that finds its entry open is selected at once"
    3 ClosedEntryQueues "9.5.3(12)" "a call that finds its entry closed joins the entry's queue"
    4 OldestFirst "9.5.3(17)" "a queue is served in order of arrival"
    5 SelectionDequeues "9.5.3(13)" "a selected call has left its queue"
    6 AcceptTakesOrWaits "9.5.2(24)" "an accept serves a queued call or waits for one"
    7 CallerWaitsForBody "9.5.3(19)" "the caller goes on only when a body has ended its call"
    8 RendezvousSynchronises "9.10(7-8)" "caller and body see each other's earlier writes"
    9 FamilyMembers "9.5.2(20)" "the members of a family are entries of their own"
    10 OwnerAccepts "9.5.2(14-15)" "only the owner accepts, and nested accepts name different entries"
    11 CallBeforeActivation "9.2(7)" "a task can be called before it is activated"
    12 SelfCall "9.5.3(12)" "a task's call to itself finds the entry closed"
    13 ExceptionReachesBoth "9.5.2(24)" "an exception that leaves a body is raised in acceptor and caller"
    14 CallToCompleted "9.5.3(21)" "calling a completed or abnormal task raises Tasking_Error"
    15 CompletionFailsCallers "9.5.3(21)" "a task that completes or is aborted fails its callers"
    16 ExceptionEndsTask "11.4(3-4)" "an exception that leaves a task body only completes that task"
    17 SelectShape "9.7.1(8-13)" "a select has an accept, and at most one of terminate, delays and else"
    18 GuardsOnce "9.7.1(14-15)" "guards are evaluated once, at the start of the select"
    19 SelectTakesQueued "9.7.1(16)" "a select at once takes some open alternative that has a call"
    20 TwinAlternatives "9.7.1(22)" "any of several alternatives for one entry may serve its call"
    21 StatementsAfterAccept "9.7.1(16)" "an alternative's further statements follow the rendezvous"
    22 ElsePart "9.7.1(19)" "else is taken when no call can be accepted at once"
    23 AllClosed "9.7.1(21)" "a select with nothing open and no else raises Program_Error"
    24 SelectTimeout "9.7.1(18)" "the earliest delay is taken at its expiry unless a call came first"
    25 DelaysTie "9.7.1(18)" "the queuing policy chooses among delays that expire together"
    26 CallBeatsZeroDelay "9.7.1(16)" "a queued call wins over a delay that is already due"
    27 TerminateTogether "9.3(6-9)" "the idle dependents of a completed master terminate together"
    28 CallHoldsOffTerminate "9.3(6-9)" "a dependent with a call pending is not idle"
    29 DelayNeverEarly "9.6(20-21)" "a delay never ends early, and one already due does not block"
    30 ExpiryFixedAtCall "9.7.2(4)" "a timed call's expiry is fixed before it is issued"
    31 ZeroDelayStillTries "9.7.2(4)" "a timed call is tried even when its expiry has passed"
    32 CancelAtExpiry "9.7.2(5)" "expiry starts an attempt to cancel the call, which may lag"
    33 CancelOnlyQueued "9.5.3(20)" "only a queued, unshielded call can be cancelled"
    34 BranchFollowsFate "9.7.2(5)" "the delay branch runs if and only if the call was cancelled"
    35 ConditionalCall "9.7.3(1,3)" "a conditional call is a timed call that expires at once"
    36 ConditionalMeetsElse "9.7.3(3-4)" "a select with else opens no entry to a conditional call"
    37 Count "9.9(4-5)" "Count is the queue's present length"
    38 CallableAndTerminated "9.9(2-3)" "a task stops being callable, and later terminates"
    39 Requeue "9.5.4(7-12)" "requeue ends the body, and the call arrives at the new entry afresh"
    40 RequeueShields "9.5.4(16)" "a call requeued without abort cannot be cancelled"
    41 RequeueKeepsExpiry "9.5.4(15)" "a call requeued with abort keeps its expiry"
    42 RequeueOfAborted "9.5.4(14)" "requeue with abort cancels the call of an aborted caller"
    43 AbortSpreads "9.8(4,13-14)" "abort makes tasks and their dependents abnormal, in any order"
    44 AbortCompletes "9.8(15-19)" "an abnormal task completes by its next tasking operation"
    45 AbortCancelsCall "9.8(15)" "aborting a queued caller cancels its call"
    46 AbortSparesRendezvous "9.8(5-7)" "an aborted caller first sees its rendezvous out"
    47 PriorityOrder "D.4(9-10)" "priority queuing serves the most urgent call, then the oldest"
    48 PriorityChange "D.4(11)" "setting a queued caller's priority queues its call anew"
    49 PrioritySelect "D.4(14)" "under priority queuing a select takes the most urgent call"
    50 PriorityInherited "D.1(20-22)" "an acceptor has at least the priority of the call that it serves"
}

impl Rule {
    /// The rule's number in `RULES.md`.
    pub const fn number(self) -> u8 {
        self as u8
    }

    /// The rule with this number.
    pub fn from_number(number: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.number() == number)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rule {} (RM {}): {}", self.number(), self.clause(), self.summary())
    }
}

/// A set of rules.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Rules(u128);

impl Rules {
    /// Adds a rule.
    pub fn insert(&mut self, rule: Rule) {
        self.0 |= 1 << rule.number();
    }

    /// Whether the set holds this rule.
    pub fn contains(self, rule: Rule) -> bool {
        self.0 & (1 << rule.number()) != 0
    }

    /// The rules, in order of number.
    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |&rule| self.contains(rule))
    }
}

impl BitOrAssign for Rules {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
