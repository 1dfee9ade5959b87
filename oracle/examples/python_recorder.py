"""A correct rendezvous in Python threads, which records its history on standard output.

    python3 oracle/examples/python_recorder.py | rendez verify -

One lock guards every decision and the record, so each event is written just as it takes effect.
"""

import itertools
import json
import threading
import time
from collections import defaultdict, deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass

monitor = threading.Condition()
call_ids = itertools.count(1)


def record(event: str, **fields: object) -> None:
    """Writes one event of the current thread. Hold the monitor."""
    task = threading.current_thread().name
    print(json.dumps({"task": task, "event": event, **fields, "time_ns": time.monotonic_ns()}))


def nanoseconds(seconds: float) -> int:
    return int(seconds * 1e9)


class Cancelled(Exception):
    """The call was not accepted in time, and never will be."""


class TaskingError(Exception):
    """The called task has completed."""


@dataclass(eq=False)
class Call:
    id: int
    entry: str
    value: object  # The argument, and then the result.
    accepted: bool = False
    result: str | None = None


class Task:
    """The entries of the thread with this name."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.queues: defaultdict[str, deque[Call]] = defaultdict(deque)
        self.open: list[str] = []  # Empty unless the owner is blocked.
        self.taken: Call | None = None
        self.completed = False

    def call(self, entry: str, argument: object = None, timeout: float | None = None) -> object:
        """A simple call, a timed one, or with a timeout of 0 a conditional one."""
        with monitor:
            call = Call(next(call_ids), entry, argument)
            terms = {} if timeout is None else {"kind": "timed", "timeout_ns": nanoseconds(timeout)}
            record("call", id=call.id, to=self.name, entry=entry, value=argument, **terms)
            if self.completed:
                call.result = "tasking_error"
            elif entry in self.open:
                self._take(call)
            elif timeout is not None and timeout <= 0:
                call.result = "cancelled"
            else:
                self.queues[entry].append(call)
            record("queued", id=call.id)
            # The timeout limits only the wait for acceptance. After that, the caller must see the body out.
            if not monitor.wait_for(lambda: call.accepted or call.result is not None, timeout):
                self.queues[entry].remove(call)
                call.result = "cancelled"
            monitor.wait_for(lambda: call.result is not None)
            record("return", id=call.id, result=call.result, value=call.value)
        if call.result == "cancelled":
            raise Cancelled
        if call.result == "tasking_error":
            raise TaskingError
        if call.result == "exception":
            raise RuntimeError(call.value)
        return call.value

    def select(self, bodies: Mapping[str, Callable[[object], object]], delay: float | None = None) -> bool:
        """Serves one call to one of these entries. Returns False if the delay passes first."""
        with monitor:
            terms = {} if delay is None else {"or": "delay", "timeout_ns": nanoseconds(delay)}
            record("wait", open=list(bodies), **terms)
            if queue := next((self.queues[entry] for entry in bodies if self.queues[entry]), None):
                self._take(queue.popleft())
            elif delay is None or delay > 0:
                self.open = list(bodies)
                record("blocked")
                monitor.wait_for(lambda: self.taken is not None, delay)
            call, self.taken, self.open = self.taken, None, []
            if call is None:
                record("give_up")
                return False
            record("begin", id=call.id, value=call.value)
        try:
            result = bodies[call.entry](call.value)
        except BaseException as error:
            self._end(call, "exception", repr(error))
            raise
        self._end(call, "served", result)
        return True

    def complete(self) -> None:
        with monitor:
            record("complete")
            self.completed = True
            for call in itertools.chain(*self.queues.values()):
                call.result = "tasking_error"
            self.queues.clear()
            monitor.notify_all()

    def _take(self, call: Call) -> None:
        """Taking a call closes the other entries in the same step."""
        call.accepted, self.taken, self.open = True, call, []
        monitor.notify_all()

    def _end(self, call: Call, result: str, value: object) -> None:
        with monitor:
            record("end", id=call.id, result=result, value=value)
            call.result, call.value = result, value
            monitor.notify_all()


def keep_items(buffer: Task, rounds: int) -> None:
    items: deque[object] = deque()
    for _ in range(rounds):
        bodies: dict[str, Callable[[object], object]] = {}
        if len(items) < 2:
            bodies["Put"] = items.append
        if items:
            bodies["Get"] = lambda _: items.popleft()
        buffer.select(bodies, delay=0.0002)
    buffer.complete()


def pester(buffer: Task, entry: str) -> None:
    """Calls in every way, until the buffer has completed."""
    for item, timeout in enumerate(itertools.cycle([None, 0.0001, 0])):
        try:
            buffer.call(entry, item if entry == "Put" else None, timeout)
        except Cancelled:
            pass
        except TaskingError:
            return


def main() -> None:
    print(json.dumps({"event": "history", "version": 1, "profile": "strict"}))
    buffer = Task("Buffer")
    owner = threading.Thread(name=buffer.name, target=keep_items, args=(buffer, 500))
    roles = {"Producer 1": "Put", "Producer 2": "Put", "Consumer 1": "Get", "Consumer 2": "Get"}
    callers = [threading.Thread(name=name, target=pester, args=(buffer, entry)) for name, entry in roles.items()]
    for thread in [owner, *callers]:
        thread.start()
    for thread in [owner, *callers]:
        thread.join()


if __name__ == "__main__":
    main()
