"""A Slurm cluster of one node, on the loopback, that lives in a temporary folder."""

import contextlib
import getpass
import os
import re
import secrets
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from support.builds import succeed

PATIENCE_SECONDS = 300
CONFIG = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket,cred_expire=10
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES
"""


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.2)
    return result


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


@contextlib.contextmanager
def daemon(name, *options, folder, environment):
    program = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
    assert program, f"{name} is missing: run scripts/install-dependencies full"
    log = folder / f"{name}.log"
    with log.open("w") as out:
        process = subprocess.Popen([program, *options], env=environment, stdout=out, stderr=out)
    try:
        yield
    finally:
        process.terminate()
        process.wait(PATIENCE_SECONDS)
        print(log.read_text())


class Cluster:
    def __init__(self, environment):
        self.environment = environment

    def ask(self, *command):
        return succeed(*command, env=self.environment)

    def job(self, number):
        """What `scontrol show job` says, as {"JobState": "RUNNING", ...}."""
        return dict(re.findall(r"(\w+)=(\S*)", self.ask("scontrol", "show", "job", number)))

    def wait_for_state(self, number, *states):
        wait_for(lambda: self.job(number)["JobState"] in states, f"a job to be {states}")
        return self.job(number)


@contextlib.contextmanager
def cluster():
    """Slurm's commands reach it, and no other, through its `environment`."""
    with contextlib.ExitStack() as stack:
        # Not under pytest's folder: a socket's path must be short, and munge wants it open to all.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm")))
        folder.chmod(0o755)
        controller_port, node_port = free_ports()
        host, user = socket.gethostname().partition(".")[0], getpass.getuser()
        (folder / "slurm.conf").write_text(
            CONFIG.format(
                folder=folder,
                host=host,
                user=user,
                controller_port=controller_port,
                node_port=node_port,
            )
        )
        for name in ("state", "spool"):
            (folder / name).mkdir()
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(secrets.token_bytes(128))
        environment = {k: v for k, v in os.environ.items() if not k.startswith("SLURM_")}
        environment["SLURM_CONF"] = str(folder / "slurm.conf")

        def start(*command):
            stack.enter_context(daemon(*command, folder=folder, environment=environment))

        files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        start("munged", "--foreground", f"--socket={folder}/munge.socket", *files)
        wait_for((folder / "munge.socket").exists, "munge")
        start("slurmctld", "-D")
        start("slurmd", "-D")
        slurm = Cluster(environment)
        wait_for(lambda: "idle\n" in slurm.ask("sinfo", "--noheader", "--format=%T"), "the node")
        try:
            yield slurm
        finally:
            slurm.ask("scancel", "--partition=all")
            wait_for(lambda: not slurm.ask("squeue", "--noheader"), "the jobs to end")
