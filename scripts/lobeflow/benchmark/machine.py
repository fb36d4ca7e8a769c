"""What the machine sustains, with a process on each core at once."""

import multiprocessing
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

STREAM_BYTES = 512 * 2**20  # over all the processes: well beyond any cache that they share
MATRIX_SIZE = 1024


@dataclass(frozen=True)
class Machine:
    cores: int
    bytes_per_second: float
    flops_per_second: float


def _rate(work: Callable[[], object], amount: float, start: float, seconds: float) -> float:
    work()
    time.sleep(max(start - time.monotonic(), 0.0))
    began, count = time.monotonic(), 0
    while count == 0 or time.monotonic() < began + seconds:
        work()
        count += 1
    return amount * count / (time.monotonic() - began)


def _stream(cores: int, start: float, seconds: float) -> float:
    """a += b: two reads and a write."""
    a, b = np.ones((2, STREAM_BYTES // (16 * cores)))
    return _rate(lambda: np.add(a, b, out=a), 3 * a.nbytes, start, seconds)


def _multiply(_cores: int, start: float, seconds: float) -> float:
    a, b, product = np.ones((3, MATRIX_SIZE, MATRIX_SIZE))
    return _rate(lambda: np.matmul(a, b, out=product), 2 * MATRIX_SIZE**3, start, seconds)


def measure_machine(cores: int, seconds: float = 0.7) -> Machine:
    with multiprocessing.Pool(cores) as pool:
        bandwidth, flop_rate = (
            sum(
                pool.starmap(
                    probe, [(cores, time.monotonic() + seconds, seconds)] * cores, chunksize=1
                )
            )
            for probe in (_stream, _multiply)
        )
    return Machine(cores, bandwidth, flop_rate)
