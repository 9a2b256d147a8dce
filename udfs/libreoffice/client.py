"""Calls the worker. It is copied into the extension, whose Python has only the standard library."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import threading
from contextlib import suppress
from typing import IO, Any

ERROR_PREFIX = "#STRUCTXL:"
# LibreOffice sets these for its own Python, and they would break any other.
_NOT_INHERITED = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


class Client:
    """Starts the worker on the first call, over pipes, and again whenever it has died."""

    def __init__(self, command: list[str], environment: dict[str, str], patience: float = 120) -> None:
        self.command = command
        self.environment = environment
        self.patience = patience  # seconds
        self.calls = 0
        self.process: Any = None
        self._log: IO[bytes] | None = None
        self._lock = threading.Lock()
        self._latest: tuple[bytes, bytes] = (b"", b"")

    def call(self, name: str, arguments: Any) -> list[list[Any]]:
        """Rows of cells. A failure is one cell of text that starts with ERROR_PREFIX."""
        request = json.dumps([name, arguments]).encode() + b"\n"
        with self._lock:
            self.calls += 1
            try:
                if request != self._latest[0]:
                    self._latest = (request, self._reply_to(request))
            except OSError as error:
                return [[f"{ERROR_PREFIX} {error}"]]
            return json.loads(self._latest[1])

    def stop(self) -> str:
        """End the worker, and give the last line of its complaints."""
        process, log, self.process, self._log = self.process, self._log, None, None
        if process:
            process.kill()
            process.wait()
            process.stdout.close()
            with suppress(OSError):
                process.stdin.close()
        if not log:
            return ""
        with log:
            log.seek(0)
            return log.read().decode(errors="replace").strip().rpartition("\n")[2]

    def _reply_to(self, request: bytes) -> bytes:
        for _ in range(2):
            try:
                reply = self._exchange(request)
            except TimeoutError:
                self.stop()
                raise
            except OSError as error:
                cause = self.stop() or str(error)
            else:
                return reply
        raise OSError(f"Python ({self.command[0]}) does not answer: {cause}. Run: structxl doctor")

    def _exchange(self, request: bytes) -> bytes:
        process = self.process or self._start()
        overdue = threading.Event()

        def give_up() -> None:
            overdue.set()
            process.kill()

        timer = threading.Timer(self.patience, give_up)
        timer.start()
        try:
            process.stdin.write(request)
            process.stdin.flush()
            reply = process.stdout.readline()
        finally:
            timer.cancel()
        if overdue.is_set():
            raise TimeoutError(f"There was no answer in {self.patience:g} seconds. Use smaller ranges.")
        if not reply.endswith(b"\n"):
            raise OSError("it stopped")
        return reply

    def _start(self) -> Any:
        inherited = {key: value for key, value in os.environ.items() if key not in _NOT_INHERITED}
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the worker)
        self.process = subprocess.Popen(
            self.command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env={**inherited, **self.environment},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        return self.process
