/* The same table for Spin with no task for a fork, only a bit. It is no longer the system of philosophers.adb, but
   it reaches the same verdict, and Spin searches it faster. */
bit taken[N];

#define take(fork) d_step { !taken[fork]; taken[fork] = 1 }

/* The last philosopher is left-handed. */
#define FIRST  (_pid < N - 1 -> _pid : 0)
#define SECOND (_pid < N - 1 -> _pid + 1 : _pid)

active [N] proctype philosopher() {
  do :: take(FIRST); take(SECOND); taken[FIRST] = 0; taken[SECOND] = 0 od
}
