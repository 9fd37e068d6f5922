"""Plans, carried out by the real GNU parallel and, with RUTA_TEST_SLURM=1, a real Slurm."""

import contextlib
import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

SLURM_CONF = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
NodeName=node NodeAddr=127.0.0.1 NodeHostname={host} CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
"""


def assert_same_as_a_local_run(lab):
    assert lab("plan") == ""
    lab("report")
    planned = [(row["key"], row["cost"]) for row in lab.table("runs")]
    shutil.rmtree(lab.out)
    lab("run")
    assert len(planned) == 4
    assert [(row["key"], row["cost"]) for row in lab.table("runs")] == planned


@pytest.mark.skipif(not shutil.which("parallel"), reason="GNU parallel is not installed")
def test_gnu_parallel(lab, tmp_path):
    lab.spec("seeds = 2")
    home = os.environ | {"PARALLEL_HOME": str(tmp_path)}
    subprocess.run(
        ["parallel", "-j2"], input=lab("plan"), text=True, check=True, cwd=tmp_path, env=home
    )
    assert_same_as_a_local_run(lab)


def test_a_stale_plan_is_refused(lab):
    lab.spec()
    command = lab("plan").splitlines()[0]
    lab.instance("a.vrp", seed=9)
    result = subprocess.run(["sh", "-c", command], capture_output=True, text=True)
    assert result.returncode == 2
    assert "plan again" in result.stderr


def test_a_long_array_fits_slurms_default_limit(lab):
    lab.spec("seeds = 501")
    script = lab("plan", "--format", "slurm", "--jobs", "8")
    assert "#SBATCH --array=0-999%8\n" in script
    task = os.environ | {"SLURM_ARRAY_TASK_ID": "1"}
    subprocess.run(["bash"], input=script, text=True, check=True, env=task)
    runs = {(run["experiment"]["instance"], run["experiment"]["seed"]) for run in lab.records()}
    assert runs == {("a", 2), ("b", 501)}


def free_ports():
    with (
        socket.create_server(("127.0.0.1", 0)) as one,
        socket.create_server(("127.0.0.1", 0)) as other,
    ):
        return one.getsockname()[1], other.getsockname()[1]


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


@pytest.fixture
def slurm():
    """The environment of a one-node cluster on loopback, with a key and a state of its own."""
    if os.environ.get("RUTA_TEST_SLURM") != "1":
        pytest.skip("set RUTA_TEST_SLURM=1 to start a Slurm cluster on loopback")
    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as daemons:
        folder = Path(name)
        folder.chmod(0o755)
        environment = os.environ | {"SLURM_CONF": str(folder / "slurm.conf")}
        host = socket.gethostname().split(".")[0]
        conf = SLURM_CONF.format(
            host=host, ports=free_ports(), user=getpass.getuser(), folder=folder
        )
        (folder / "slurm.conf").write_text(conf)

        def start(*command):
            daemon = daemons.enter_context(subprocess.Popen(command, env=environment))
            daemons.callback(daemon.terminate)

        def node_is_idle():
            return "idle" in subprocess.check_output(["sinfo"], env=environment, text=True)

        subprocess.run(["mungekey", "--keyfile", folder / "key"], check=True)
        files = [f"--{kind}-file={folder}/{kind}" for kind in ("key", "pid", "seed")]
        start("munged", "--foreground", f"--socket={folder}/munge.socket", *files)
        wait_until((folder / "munge.socket").exists)
        start("slurmctld", "-D")
        start("slurmd", "-D", "-N", "node")
        wait_until(node_is_idle)
        yield environment


def test_slurm_array(slurm, lab, tmp_path):
    lab.spec("seeds = 2")
    script = lab("plan", "--format", "slurm")
    subprocess.run(["sbatch"], input=script, text=True, check=True, cwd=tmp_path, env=slurm)
    wait_until(lambda: not subprocess.check_output(["squeue", "--noheader"], env=slurm))
    assert len(list(tmp_path.glob("slurm-*_*.out"))) == 4
    assert_same_as_a_local_run(lab)
