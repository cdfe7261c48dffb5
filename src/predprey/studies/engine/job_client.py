"""`job_client.py ADDRESS SCRIPT ...` has job_server.py run the script, and ends with its status.

It imports nothing of predprey, so that it starts at once.
"""

import json
import os
import socket
import sys


def run(address: str, command: list[str]) -> int:
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(address)
        except OSError:  # the server is gone, so the job starts afresh
            os.execv(sys.executable, [sys.executable, *command])
        try:
            socket.send_fds(connection, [b"."], [0, 1, 2])
            connection.sendall(
                json.dumps([os.getcwd(), dict(os.environ), command]).encode() + b"\n"
            )
            return connection.recv(1)[0]
        except KeyboardInterrupt:
            return 130
        except (OSError, IndexError):
            print("predprey: a job was killed. Run the same command again.", file=sys.stderr)
            return 1


if __name__ == "__main__":
    sys.exit(run(sys.argv[1], sys.argv[2:]))
