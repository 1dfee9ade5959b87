/*
 * The paper's primitives as printed. Each runs under one global lock, which it lets go only
 * while it waits: the kindest reading.
 */

bool acc_waiting[ENTRIES];
bool successful[ENTRIES];
mtype queued_kind[CALLERS];     /* the queue's copy, which outlives an expired call */
bool past_due[CALLERS];
bit serving;

#define completed     false     /* the paper leaves out Tasking_Error */
#define CALLER_LOCALS skip
#define SERVER_LOCALS mtype otherwise; byte head

inline entry_call() {
    atomic {
        /* Holding a caller back until its old call is removed bounds the queues, and only hides runs. */
        !(queue[0] ?? [eval(_pid)]) && !(queue[1] ?? [eval(_pid)]) ->
        choose_call();
        if
        :: kind[_pid] == CONDITIONAL && !(acc_waiting[target[_pid]] && len(queue[target[_pid]]) == 0) ->
           call_returns(false);
           goto next
        :: else
        fi;
        queued_kind[_pid] = kind[_pid];
        past_due[_pid] = false;
        queue[target[_pid]] ! _pid;
        if :: acc_waiting[target[_pid]] -> activate(SERVER) :: else fi;
        lie_down()
    };
    if
    :: atomic { kind[_pid] == TIMED && EXPIRES -> past_due[_pid] = true };
       atomic { call_returns(false); goto next }
    :: atomic { kind[_pid] == TIMED && wakeups[_pid] > 0 -> suspend(); lie_down() }
    :: kind[_pid] != TIMED
    fi;
    atomic {
        suspend();
        if
        :: successful[target[_pid]] -> successful[target[_pid]] = false; call_returns(true)
        :: else -> call_returns(false)
        fi
    }
}

inline remove_expired(e) {
    for (head : 0 .. CALLERS - 1) {
        if :: past_due[head] && queue[e] ?? [eval(head)] -> queue[e] ?? eval(head) :: else fi
    };
    head = 0
}

/* The head of an empty queue is behind a null pointer: CONSTRAINT_ERROR ends the server. */
inline require_head(e) {
    check(len(queue[e]) > 0);
    if :: len(queue[e]) == 0 -> awaited = 0; partner = NOBODY; goto ended :: else fi
}

inline feed(e) {
    require_head(e);
    queue[e] ? <partner>;
    serving = e;
    run_body()
}

inline acc_enter(e) {
    atomic {
        awaited = ONLY(e);
        remove_expired(e);
        if
        :: len(queue[e]) == 0 -> acc_waiting[e] = true; lie_down(); suspend()
        :: else
        fi;
        feed(e);
        if :: queued_kind[partner] == TIMED -> activate(partner) :: else fi;
        acc_waiting[e] = false
    }
}

inline acc_leave() {
    atomic {
        successful[serving] = true;
        activate(partner);
        queue[serving] ? _;
        partner = NOBODY
    }
}

inline reject_conditional(e) {
    if
    :: len(queue[e]) > 0 ->
       queue[e] ? <head>;
       if :: queued_kind[head] == CONDITIONAL -> activate(head); queue[e] ? _ :: else fi;
       head = 0
    :: else
    fi
}

inline set_waiting(value) {
    acc_waiting[0] = value;
    acc_waiting[1] = value
}

inline selective() {
    if :: otherwise = WAIT :: otherwise = DELAY :: otherwise = ELSE fi;
    do
    :: atomic {
           awaited = BOTH;
           remove_expired(0);
           remove_expired(1);
           if
           :: len(queue[0]) > 0 -> set_waiting(false); feed(0); reject_conditional(1); break
           :: len(queue[1]) > 0 -> set_waiting(false); feed(1); reject_conditional(0); break
           :: else
           fi;
           if :: otherwise == ELSE -> awaited = 0; otherwise = 0; goto next :: else fi;
           set_waiting(true);
           lie_down()
       };
       if
       :: suspend()
       :: otherwise == DELAY && EXPIRES ->
          atomic { set_waiting(false); awaited = 0; otherwise = 0; goto next }
       fi
    od;
    otherwise = 0
}

inline accept_or_select() {
    if :: acc_enter(0) :: acc_enter(1) :: selective() fi
}

inline complete() { skip }
