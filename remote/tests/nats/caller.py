"""One simple call of an entry `str -> str`, from docs/protocol.md alone. It repeats nothing, so it needs a sound network.

Usage: caller.py HOST:PORT TASK ENTRY TEXT, where both texts are under 24 bytes.
"""

import io
import os
import re
import socket
import struct
import sys

BIND, CALL, LEAVE, BOUND, REPLY = 1, 2, 5, 6, 8
SERVED, NO_TIMEOUT, CBOR_TEXT = 0, 2**64 - 1, 0x60


def counted(body: io.BytesIO) -> bytes:
    return body.read(int.from_bytes(body.read(4), "big"))


def main(server: str, task: str, entry: str, text: str) -> None:
    host, port = server.split(":")
    stream = socket.create_connection((host, int(port)), timeout=120).makefile("rwb")
    subject = b"rendez.task." + re.sub(rb"[^A-Za-z0-9-]", lambda byte: b"_%02x" % byte[0][0], task.encode())
    caller = os.urandom(16)
    host_and_session = bytes(24)

    def send(kind: int, body: bytes = b"") -> None:
        message = b"RZ\x01" + bytes([kind]) + caller + host_and_session + body
        stream.write(b"PUB %s %d\r\n%s\r\n" % (subject, len(message), message))
        stream.flush()

    def receive(kind: int) -> tuple[bytes, io.BytesIO]:
        while not (line := stream.readline()).startswith(b"MSG"):
            assert line, "the server has gone"
        message = stream.read(int(line.split()[-1]))
        assert message[:20] == b"RZ\x01" + bytes([kind]) + caller
        return message[20:44], io.BytesIO(message[44:])

    stream.write(b'CONNECT {"verbose":false}\r\nSUB rendez.caller.%s 1\r\n' % caller.hex().encode())
    send(BIND)
    host_and_session, terms = receive(BOUND)
    _lease, _slots, _largest, count = struct.unpack(">QHII", terms.read(18))
    entries = [(counted(terms), counted(terms)) for _ in range(count)]
    position = entries.index((entry.encode(), b"str -> str"))

    arguments = bytes([CBOR_TEXT + len(text.encode())]) + text.encode()
    send(CALL, struct.pack(">HQIiQI", 0, 1, position, 48, NO_TIMEOUT, len(arguments)) + arguments)
    _, reply = receive(REPLY)
    assert struct.unpack(">HQB", reply.read(11)) == (0, 1, SERVED)
    print(counted(reply)[1:].decode())
    send(LEAVE)


if __name__ == "__main__":
    main(*sys.argv[1:])
