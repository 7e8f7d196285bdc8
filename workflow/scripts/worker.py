"""Run a script in a warm process: `worker.py LOG SCRIPT PATH...`, with its params on stdin.

Importing Numba or xarray takes longer than most jobs. So the first job of each script starts
worker_server.py, which imports it once and then forks for every job. This file is started for each
job, and so imports next to nothing.
"""

import fcntl
import os
import signal
import socket
import sys


def connect(script: str) -> socket.socket:
    """To the script's server, which is started if there is none."""
    folder, client = os.getcwd(), socket.socket(socket.AF_UNIX)
    os.chdir(os.environ["SEAWAY_RUN"])  # A socket's path must be short.
    with open("lock", "a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if client.connect_ex(script):
            import subprocess

            if os.path.exists(script):
                os.unlink(script)
            with socket.socket(socket.AF_UNIX) as listener:
                listener.bind(script)
                listener.listen(socket.SOMAXCONN)
                server = os.path.join(os.path.dirname(__file__), "worker_server.py")
                quiet = subprocess.DEVNULL
                command = [sys.executable, "-P", server, script]
                subprocess.Popen(
                    command, stdin=listener.fileno(), stdout=quiet, stderr=quiet, cwd=folder
                )
            client.connect(script)
    return client


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C needs no traceback.
    log, script, *paths = sys.argv[1:]
    with connect(script) as connection:
        connection.sendall(b"\0".join([sys.stdin.buffer.read(), *map(os.fsencode, [log, *paths])]))
        connection.shutdown(socket.SHUT_WR)
        exit_code = connection.recv(16)
    sys.exit(int(exit_code) if exit_code else f"The worker for {script} ended unexpectedly.")
