"""A private Slurm cluster: this machine as its one node, on the loopback address, with its own key."""

import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from validation.program import MPI_ENVIRONMENT, RunFailed

PATIENCE = 150  # seconds; Slurm looks at time limits only every 30
CPUS = 2
CONFIGURATION = """\
ClusterName=panta
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
PlugStackConfig=/dev/null
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
PreemptType=preempt/partition_prio
PreemptMode=CANCEL
KillWait=5
NodeName={host} NodeAddr=127.0.0.1 CPUs={cpus}
PartitionName=DEFAULT Nodes={host} PriorityTier=1
PartitionName=cancel Default=YES
PartitionName=grace GraceTime=20
PartitionName=requeue PreemptMode=REQUEUE
PartitionName=requeue_grace PreemptMode=REQUEUE GraceTime=20
PartitionName=urgent PriorityTier=2 PreemptMode=OFF
"""


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise RunFailed(f"waited in vain for {what}")
        time.sleep(0.25)


@dataclass(frozen=True)
class Cluster:
    environment: dict[str, str]

    def call(self, *command: str | Path, folder: Path | None = None) -> str:
        done = subprocess.run(command, env=self.environment, cwd=folder, capture_output=True, text=True)
        if done.returncode != 0:
            raise RunFailed(f"{command[0]}: {done.stderr}")
        return done.stdout.strip()

    def jobs(self) -> list[str]:
        """Those that wait or run."""
        return self.call("squeue", "--noheader", "--format=%i").split()

    def empty(self) -> None:
        """Cancels jobs until there are none, since one may submit another."""

        def is_empty() -> bool:
            if jobs := self.jobs():
                self.call("scancel", "--quiet", *jobs)
            return not jobs

        wait_until(is_empty, "the queue to empty")


def free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        servers = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        ports = [server.getsockname()[1] for server in servers]
    return ports


def configure(folder: Path) -> Cluster:
    host = socket.gethostname().partition(".")[0]
    (folder / "slurm.conf").write_text(
        CONFIGURATION.format(host=host, ports=free_ports(2), user=getpass.getuser(), folder=folder, cpus=CPUS)
    )
    (folder / "munge.key").touch(mode=0o600)
    (folder / "munge.key").write_bytes(os.urandom(128))
    # Nothing may lead to a real cluster that this machine belongs to.
    inherited = {key: value for key, value in os.environ.items() if not key.startswith(("SLURM", "SBATCH"))}
    own = {"SLURM_CONF": str(folder / "slurm.conf"), "PATH": f"{os.environ['PATH']}:/usr/sbin",
           "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader"}
    return Cluster(MPI_ENVIRONMENT | inherited | own)


@contextmanager
def daemon(cluster: Cluster, logs: Path, *command: str) -> Iterator[None]:
    if not shutil.which(command[0], path=cluster.environment["PATH"]):
        raise RunFailed(f"there is no {command[0]}; on Debian 12, scripts/validate slurm installs it")
    with (logs / f"{command[0]}.log").open("w") as log:
        with subprocess.Popen(command, env=cluster.environment, stdout=log, stderr=log) as process:
            try:
                yield
            finally:
                process.terminate()


@contextmanager
def private_cluster(logs: Path) -> Iterator[Cluster]:
    logs.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))  # a socket's path must be short
        folder.chmod(0o711)  # as MUNGE demands
        cluster = configure(folder)
        files = {"socket": "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
        options = [f"--{option}={folder}/munge.{suffix}" for option, suffix in files.items()]
        stack.enter_context(daemon(cluster, logs, "munged", "--foreground", "--origin=127.0.0.1", *options))
        wait_until((folder / "munge.socket").exists, f"munged; see {logs}")
        for name in ("slurmctld", "slurmd"):
            stack.enter_context(daemon(cluster, logs, name, "-D"))
        wait_until(lambda: cluster.call("sinfo", "--noheader", "--format=%t") == "idle", f"Slurm; see {logs}")
        stack.callback(cluster.empty)
        yield cluster
