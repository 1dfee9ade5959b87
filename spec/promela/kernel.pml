/*
 * SUSPEND, ACTIVATE and ALARM. There is no clock: an alarm may expire at any point, and weak
 * fairness makes it expire in the end. What is done under the lock is one atomic step.
 */

#define DROPPED    0    /* ACTIVATE does nothing to a task that is awake */
#define REMEMBERED 1    /* one wake-up is kept for its next wait: the `Kernel` trait's reading */
#define COUNTED    2    /* all are kept, here up to three */

#ifndef READING
#define READING REMEMBERED
#endif

byte wakeups[CALLERS + 1];

inline activate(task) {
    if
    :: wakeups[task] < (READING == COUNTED -> 3 : 1) -> wakeups[task]++
    :: else
    fi
}

/* The last thing that a task does under the lock before it waits. */
inline lie_down() {
    wakeups[_pid] = (READING == DROPPED -> 0 : wakeups[_pid])
}

inline suspend() {
    d_step { wakeups[_pid] > 0 -> wakeups[_pid]-- }
}

/* ALARM is a choice between suspend() and this. */
#define EXPIRES (wakeups[_pid] == 0)
