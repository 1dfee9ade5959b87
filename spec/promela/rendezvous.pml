/*
 * Three callers and one server, for Spin. `.ci/spin` runs every search.
 *
 * Each caller makes any number of calls, on either entry: the first simple ones, the second
 * conditional ones and the third timed ones. The server runs any sequence of accepts and
 * selects, and may complete, or go off and compute for ever.
 *
 *   -DSAFETY           assertions and standstills, in place of the claims of liveness
 *   -DANY_KIND         every caller makes calls of all three kinds
 *   -DPRINTED          the primitives as the paper prints them, in place of the repaired ones
 *   -DREADING=...      what ACTIVATE does to a task that is awake: see kernel.pml
 *   -DFAULT=...        a fault planted in the repaired primitives: see repaired.pml
 */

#define CALLERS 3
#define ENTRIES 2
#define SERVER  CALLERS
#define NOBODY  255

/* A set of entries is a bit mask. */
#define ONLY(e) (1 << (e))
#define BOTH    3

mtype = { SIMPLE, CONDITIONAL, TIMED };     /* kinds of call; 0 between calls */
mtype = { WAIT, DELAY, ELSE };              /* what a select does without a call */

mtype kind[CALLERS];
bit target[CALLERS];
bool body_ran[CALLERS];

chan queue[ENTRIES] = [CALLERS] of { byte };
byte awaited;                               /* entries of the accept or select that the server is in */
byte partner = NOBODY;                      /* whose call the server has taken */

#define QUEUED(c) (queue[target[c]] ?? [eval(c)])

#ifdef SAFETY
#define check(condition) assert(condition)
#else
#define check(condition) skip
#endif

#ifdef ANY_KIND
#define MAKES(caller) true
#else
#define MAKES(caller) (_pid == caller)
#endif

/* A body runs once, for a caller who still waits, on an entry that the server asked for. */
inline run_body() {
    check(kind[partner] != 0 && !body_ran[partner] && (awaited & ONLY(target[partner])));
    awaited = 0;
    body_ran[partner] = true
}

/* A caller hears that it was served if and only if its body ran. */
inline call_returns(served) {
    check((served) == body_ran[_pid]);
    kind[_pid] = 0;
    target[_pid] = 0;
    body_ran[_pid] = false
}

inline choose_call() {
    if
    :: MAKES(0) -> kind[_pid] = SIMPLE
    :: MAKES(1) -> kind[_pid] = CONDITIONAL
    :: MAKES(2) -> kind[_pid] = TIMED
    fi;
    if :: target[_pid] = 0 :: target[_pid] = 1 fi
}

#include "kernel.pml"
#ifdef PRINTED
#include "printed.pml"
#else
#include "repaired.pml"
#endif

active [CALLERS] proctype caller() {
    CALLER_LOCALS;
next:
    do
    :: entry_call()
    :: break
    od
}

active proctype server() {
    SERVER_LOCALS;
next:
    do
    :: accept_or_select();
       acc_leave()
    :: complete(); break
    :: break
    od;
ended:
    skip
}

#ifdef SAFETY
/* A caller may be left waiting only with a simple call that the server is not waiting for. */
#define RIGHTLY_LEFT(c) \
    (kind[c] == 0 || (kind[c] == SIMPLE && QUEUED(c) && !(awaited & ONLY(target[c])) && !completed))

active proctype standstill() {
    atomic { timeout -> assert(RIGHTLY_LEFT(0) && RIGHTLY_LEFT(1) && RIGHTLY_LEFT(2)) }
}
#else
/* With ANY_KIND the callers are alike, so what holds of one holds of all. The entries always are. */

ltl conditional_calls_return { [] (kind[1] == CONDITIONAL -> <> (kind[1] == 0)) }

ltl timed_calls_return { [] (kind[2] == TIMED -> <> (kind[2] == 0)) }

/* Any queued call that is not withdrawn is served, so the oldest is, however many newer ones come. */
#define ACCEPTED (awaited == ONLY(0) || (partner != NOBODY && target[partner] == 0))
ltl the_oldest_call_is_served {
    ([] <> ACCEPTED) -> [] ((kind[0] == SIMPLE && target[0] == 0 && !body_ran[0]) -> <> body_ran[0])
}
#endif
