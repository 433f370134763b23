"""A real Dask scheduler and two worker processes, on loopback."""

import subprocess
import sys
from contextlib import ExitStack

import pytest
from support import BY_ODDS

import monoverify as mv

distributed = pytest.importorskip("distributed")


def test_a_malformed_address_is_one_line(cli):
    ran = cli("search selection sampford --scheduler nonsense://127.0.0.1:1")
    assert (ran.status, ran.err.count("\n")) == (2, 1) and "nonsense" in ran.err


def test_search_and_proof_survive_a_killed_worker(tmp_path):
    options = {"host": "127.0.0.1", "n_workers": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options, scheduler_kwargs={"dashboard": False}) as cluster, ExitStack() as stack:
        address = cluster.scheduler_address
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            address,
            "--host",
            "127.0.0.1",
            "--nthreads",
            "1",
        ]
        command += ["--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        workers = [
            stack.enter_context(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)) for _ in "12"
        ]
        for worker in workers:
            stack.callback(worker.kill)
        with distributed.Client(cluster) as client:
            client.wait_for_workers(2, timeout=60)

        def kill_one(task, done, total):
            if done > 0.15:
                workers[0].kill()

        budget = {"seed": 3, "trials": 2_000}
        searched = mv.search("selection", BY_ODDS, 4, 2, scheduler=address, progress=kill_one, **budget)
        assert workers[0].poll() is not None and len(cluster.scheduler.workers) == 1
        assert searched.to_json() == mv.search("selection", BY_ODDS, 4, 2, jobs=1, **budget).to_json()
        before = cluster.scheduler.n_tasks
        proved = mv.prove("selection", "sampford", 5, 2, scheduler=address)
        assert cluster.scheduler.n_tasks > before
        assert proved.certificate() == mv.prove("selection", "sampford", 5, 2, jobs=1).certificate()
