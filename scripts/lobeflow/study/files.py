"""Files that are whole or absent, and the lock on a study's folder."""

import contextlib
import errno
import fcntl
import json
import os
import socket
from collections.abc import Iterator
from pathlib import Path

from lobeflow.study.keys import Refusal


def write_whole(path: Path, content: bytes) -> None:
    """Tasks on several nodes may write the same file at once."""
    partial = path.with_name(f".{path.name}.{socket.gethostname()}.{os.getpid()}")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_json(path: Path, record: object) -> None:
    write_whole(path, f"{json.dumps(record, indent=2, allow_nan=False)}\n".encode())


@contextlib.contextmanager
def locked(out: Path, shared: bool = False) -> Iterator[None]:
    """The tasks of an array share it. Where there are no locks, the work goes on without."""
    with (out / ".lock").open("a+") as file:
        try:
            fcntl.lockf(file, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EACCES, errno.EAGAIN):
                raise Refusal(f"{out} is in use by another lobeflow-study") from None
        yield
