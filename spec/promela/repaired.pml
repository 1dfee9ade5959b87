/*
 * The protocol of src/raw/primitives.rs. One step under the server's lock settles each call's
 * fate, the fate lives in the call, and wake-ups are sent after the lock is let go.
 */

#define NO_SECOND_LOOK     1    /* a caller whose alarm has expired reports a timeout unseen */
#define NO_WAKE_UP         2    /* a call on an open entry does not wake the server */
#define CONDITIONAL_QUEUES 3    /* a conditional call waits like a simple one */
#define NEWEST_FIRST       4    /* a queue is served from the wrong end */

#ifndef FAULT
#define FAULT 0
#endif

mtype = { PENDING, SERVED, NOT_SERVED };

mtype fate[CALLERS];
byte open;
bool completed;

#define CALLER_LOCALS bool selected; bool alarm_set
#define SERVER_LOCALS mtype otherwise; byte other

inline entry_call() {
    atomic {
        choose_call();
        if
        :: open & ONLY(target[_pid]) ->
           check(len(queue[target[_pid]]) == 0);
           open = 0;
           partner = _pid;
           selected = (FAULT != NO_WAKE_UP)
        :: else ->
           if
           :: completed || (kind[_pid] == CONDITIONAL && FAULT != CONDITIONAL_QUEUES) ->
              call_returns(false);
              goto next
           :: else -> queue[target[_pid]] ! _pid
           fi
        fi;
        fate[_pid] = PENDING;
        alarm_set = (kind[_pid] == TIMED)
    };
    do
    :: d_step { selected -> selected = false; activate(SERVER) }
    :: if
       :: atomic { !selected && wakeups[_pid] > 0 -> suspend() }
       :: d_step { !selected && alarm_set && EXPIRES -> alarm_set = false };
          d_step {      /* the second look */
              if
              :: QUEUED(_pid) -> queue[target[_pid]] ?? eval(_pid); fate[_pid] = NOT_SERVED
              :: else -> fate[_pid] = (FAULT == NO_SECOND_LOOK -> NOT_SERVED : fate[_pid])
              fi
          }
       fi;
       atomic {
           if
           :: fate[_pid] != PENDING ->
              call_returns(fate[_pid] == SERVED);
              fate[_pid] = 0;
              alarm_set = false;
              goto next
           :: else
           fi
       }
    od
}

inline take(e) {
    queue[e] ? partner;
#if FAULT == NEWEST_FIRST
    for (other : 1 .. len(queue[e])) { queue[e] ! partner; queue[e] ? partner };
    other = 0
#endif
}

/* SELECTIVE. ACC_ENTER is the same with one entry, and nothing to do but wait. */
inline accept_or_select() {
    atomic {
        if
        :: awaited = ONLY(0); otherwise = WAIT
        :: awaited = ONLY(1); otherwise = WAIT
        :: awaited = BOTH; if :: otherwise = WAIT :: otherwise = DELAY :: otherwise = ELSE fi
        fi;
        if
        :: (awaited & ONLY(0)) && len(queue[0]) > 0 -> take(0); goto body
        :: (awaited & ONLY(1)) && len(queue[1]) > 0 -> take(1); goto body
        :: else
        fi;
        if
        :: otherwise == ELSE -> awaited = 0; otherwise = 0; goto next
        :: else -> open = awaited
        fi
    };
    do
    :: suspend();
       atomic { if :: !open -> goto body :: else fi }
    :: otherwise == DELAY && EXPIRES ->
       atomic {         /* closing is one step with a last look for a call */
           if
           :: !open -> goto body
           :: else -> open = 0; awaited = 0; otherwise = 0; goto next
           fi
       }
    od;
body:
    atomic { otherwise = 0; run_body() }
}

inline acc_leave() {
    d_step { fate[partner] = SERVED; other = partner; partner = NOBODY };
    d_step { activate(other); other = 0 }
}

inline complete() {
    atomic {
        completed = true;
        do
        :: queue[0] ? other -> fate[other] = NOT_SERVED; activate(other)
        :: queue[1] ? other -> fate[other] = NOT_SERVED; activate(other)
        :: len(queue[0]) + len(queue[1]) == 0 -> break
        od;
        other = 0
    }
}
