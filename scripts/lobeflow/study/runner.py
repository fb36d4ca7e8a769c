"""Runs the jobs side by side, the longest first, and says how they are getting on."""

import os
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from lobeflow.study import program, sharing, state
from lobeflow.study.cost import Pace, duration
from lobeflow.study.keys import as_words
from lobeflow.study.plan import INCIDENTAL, Job, Plan
from lobeflow.study.sharing import Seats, seats_for

STOPPED_EARLY = 75
POLL_SECONDS, TERMINAL_SECONDS, PLAIN_SECONDS = 0.05, 0.5, 30.0
# A run with less than this left is not worth stopping to give it idle cores.
WORTH_WIDENING_SECONDS = 60.0
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1)
ERASE_LINE = "\r\033[K"


@dataclass
class Active:
    job: Job
    seats: Seats
    process: subprocess.Popen[bytes]
    log_start: int
    pace: Pace  # of its share that is left
    is_asked_to_stop: bool = False

    def seconds_left(self, done: float) -> float:
        """As its trial foretold; or without one, at its pace so far."""
        if self.job.seconds is None:
            return self.pace.seconds_left(1 - done)
        return self.job.seconds * (1 - done) / self.seats.cores


class Runner:
    def __init__(self, plan: Plan, out: Path, jobs: list[Job], machine: program.Machine) -> None:
        self.plan, self.out, self.jobs, self.machine = plan, out, jobs, machine
        self.signal: int | None = None
        self._is_priced = all(job.seconds is not None for job in jobs)
        self._waiting = sorted(jobs, key=self._work_left, reverse=True)
        self._active: list[Active] = []
        self._memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        self._pace = Pace(self._all_work_left())
        self._shown = time.monotonic()

    def run(self) -> None:
        """Until all have ended. After a signal, each writes a checkpoint and no more start."""
        handlers = {number: signal.signal(number, self._note_signal) for number in SIGNALS}
        try:
            while self._active or (self._waiting and not self.signal):
                if self.signal:
                    self._stop_all()
                else:
                    self._start_what_fits()
                    self._widen()
                time.sleep(POLL_SECONDS)
                self._collect()
                self._show_progress()
        finally:
            self._stop_all()
            for number, handler in handlers.items():
                signal.signal(number, handler)

    def _note_signal(self, number: int, _frame: object) -> None:
        self.signal = number

    def _work_left(self, job: Job) -> float:
        whole = job.seconds or 0.0 if self._is_priced else job.cells ** (4 / 3)
        return float(whole * (1 - state.share_done(self.out, job)))

    def _all_work_left(self) -> float:
        return sum(map(self._work_left, [*self._waiting, *(each.job for each in self._active)]))

    @property
    def _idle_cores(self) -> int:
        return self.machine.cores - sum(each.seats.cores for each in self._active)

    def _waiting_with_room(self) -> list[Job]:
        room = self._memory - sum(each.job.bytes for each in self._active)
        return [job for job in self._waiting if job.bytes <= room or not self._active]

    def _seat_on_card(self, job: Job) -> Seats | None:
        running = [(each.job, each.seats) for each in self._active]
        return sharing.seat_on_card(job, self.machine, running)

    def _next_for_card(self) -> tuple[Job, Seats] | None:
        seated = ((job, self._seat_on_card(job)) for job in self._waiting_with_room())
        return next(((job, seats) for job, seats in seated if seats), None)

    def _next_for_cores(self) -> tuple[Job, Seats] | None:
        jobs = [j for j in self._waiting_with_room() if not sharing.needs_card(j, self.machine)]
        if not jobs or self._idle_cores <= 0:
            return None
        # A card gains most on the largest runs, so beside one the cores begin with the smallest.
        job = jobs[-1] if sharing.cards_for(jobs[0], self.machine) else jobs[0]
        share = sharing.fair_share(self._work_left(job), self._all_work_left(), self.machine.cores)
        cores = share if len(self._waiting) > 1 else self._idle_cores
        seats = seats_for(job, min(cores, self._idle_cores), self.machine)
        return None if seats.cores > self._idle_cores and self._active else (job, seats)

    def _start_what_fits(self) -> None:
        if self.machine.own_launcher:
            if not self._active:
                self._start(self._waiting.pop(0), sharing.AS_LAUNCHED)
            return
        while seated := self._next_for_card() or self._next_for_cores():
            self._waiting.remove(seated[0])
            self._start(*seated)

    def _command(self, job: Job, seats: Seats) -> list[str]:
        folder = state.folder_of(self.out, job)
        seating = sharing.keys_to_sit(job, seats, self.machine, is_alone=len(self.jobs) == 1)
        if state.has_begun(folder):
            keys = {k: v for k, v in job.given.items() if k.startswith(INCIDENTAL)}
            keys |= {key: job.resolved[key] for key in state.ENDS}
            words = ["resume", str(folder.absolute()), *as_words(keys | seating)]
        else:
            keys = job.given | seating | {"output.dir": str(folder.absolute())}
            words = ["run", self.plan.config, *as_words(keys)]
        launcher = self.machine.own_launcher or (self.machine.launcher if seats.ranks > 1 else ())
        ranks = [word.replace("{}", str(seats.ranks)) for word in launcher]
        return [*ranks, self.plan.executable, *words]

    def _start(self, job: Job, seats: Seats) -> None:
        folder = state.folder_of(self.out, job)
        state.write(self.out, job, state.RUNNING)
        (folder / "STOP").unlink(missing_ok=True)
        with (folder / state.LOG_FILE).open("ab") as log:
            start = log.tell()
            try:
                process = subprocess.Popen(
                    self._command(job, seats), stdin=subprocess.DEVNULL, stdout=log, stderr=log
                )
            except OSError as error:
                self._end(job, state.FAILED, f"cannot start it: {error}")
                return
        pace = Pace(1 - state.share_done(self.out, job))
        self._active.append(Active(job, seats, process, start, pace))
        self._say(f"started  {job.label}, on {seats}")

    def _ask_to_stop(self, active: Active) -> None:
        folder = state.folder_of(self.out, active.job)
        if active.is_asked_to_stop:
            return
        active.is_asked_to_stop = True
        # A signal to the launcher would kill the ranks before they had saved.
        if active.seats.ranks != 1 and state.has_begun(folder):
            (folder / "STOP").touch()
        else:
            active.process.terminate()

    def _stop_all(self) -> None:
        for active in self._active:
            self._ask_to_stop(active)

    def _widen(self) -> None:
        """A run can resume anywhere, so the last ones take over the cards and cores left idle."""
        if self._waiting or any(each.is_asked_to_stop for each in self._active):
            return
        on_cores = [each for each in self._active if each.seats.card is None and each.seats.cores]
        if self._idle_cores <= 0 and not any(self._seat_on_card(each.job) for each in on_cores):
            return
        for active in sorted(on_cores, key=lambda each: self._work_left(each.job), reverse=True):
            job, now = active.job, active.seats.cores
            done = state.share_done(self.out, job)
            could = seats_for(job, now + max(self._idle_cores, 0), self.machine).cores
            log = state.tail(state.folder_of(self.out, job) / state.LOG_FILE, active.log_start)
            is_stepping = done > 0 and "cell-steps/s" in log
            gains = could >= 1.5 * now or self._seat_on_card(job)
            if is_stepping and gains and active.seconds_left(done) > WORTH_WIDENING_SECONDS:
                self._ask_to_stop(active)
                return

    def _collect(self) -> None:
        for active in [each for each in self._active if each.process.poll() is not None]:
            self._active.remove(active)
            job, status = active.job, active.process.returncode
            if status == 0:
                self._end(job, state.DONE, f"in {duration(active.pace.seconds)}")
            elif status == STOPPED_EARLY and active.is_asked_to_stop and not self.signal:
                self._waiting.append(job)
            elif status == STOPPED_EARLY or self.signal:
                self._end(job, state.STOPPED, "before its end")
            elif status < 0:
                self._end(job, state.FAILED, f"killed by {signal.Signals(-status).name}")
            else:
                log = state.tail(state.folder_of(self.out, job) / state.LOG_FILE, active.log_start)
                self._end(job, state.FAILED, program.complaint(log) or f"exit status {status}")

    def _end(self, job: Job, status: str, message: str) -> None:
        state.write(self.out, job, status, message if status == state.FAILED else "")
        self._say(f"{status:8} {job.label}: {message}")

    def _say(self, line: str) -> None:
        print(f"{ERASE_LINE if sys.stdout.isatty() else ''}{line}", flush=True)

    def _show_progress(self) -> None:
        now, on_terminal = time.monotonic(), sys.stdout.isatty()
        pause = TERMINAL_SECONDS if on_terminal else PLAIN_SECONDS
        if now - self._shown < pause or not self._active:
            return
        self._shown = now
        ended = len(self.jobs) - len(self._waiting) - len(self._active)
        line = f"{ended} of {len(self.jobs)} ended, {len(self._active)} running"
        work = self._all_work_left()
        if (done := self._pace.share_done(work)) > 0:
            left = duration(self._pace.seconds_left(work))
            line += f": {done:.0%} of the work, about {left} left"
        print(f"{ERASE_LINE}{line}" if on_terminal else f"{line}\n", end="", flush=True)
