"""Three ranks of a real MPI on this machine."""

import os
import signal
import subprocess
from pathlib import Path
from typing import Any

from helpers.batches import RESULTS, answer, batch, line_count, lines, paths, write_graphs
from helpers.program import PATIENCE_SECONDS, Json, hard_graph, json_lines, started, wait_until
from helpers.project import BUILD

# Open MPI's leave to run as root and on fewer cores than ranks, without a network.
ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
}


def mpi_command(*arguments: object, ranks: int = 3, program: str = "thetaset-mpi") -> list[str]:
    launch = [os.environ.get("THETASET_MPIEXEC", "mpiexec"), "-n", ranks, BUILD / program]
    options = ["--results", RESULTS, "--json", "--threads", 1]
    return list(map(str, [*launch, "batch", *arguments, *options]))


def mpi_run(*arguments: object, **launch: Any) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        mpi_command(*arguments, **launch),
        env=ENVIRONMENT,
        input="",
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
    )


def mpi_batch(*arguments: object, code: int = 0, ranks: int = 3) -> Json:
    done = mpi_run(*arguments, ranks=ranks)
    assert done.returncode == code, done.stderr
    (summary,) = json_lines(done.stdout)
    return summary


def process_of_rank(launcher: subprocess.Popen[str], rank: int) -> int:
    children = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()
    mark = f"OMPI_COMM_WORLD_RANK={rank}\0".encode()
    (found,) = (pid for pid in children if mark in Path(f"/proc/{pid}/environ").read_bytes())
    return int(found)


def test_ranks_give_the_results_of_one_machine() -> None:
    def answers() -> list[str]:
        return sorted(repr(line.get("error") or answer(line)) for line in lines())

    write_graphs(6, vertices=30)
    Path("graphs/many.g6").write_bytes(b"Dhc\nD?\nA_\n")
    options = ["graphs", "--seed", 3, "--certificates", "proofs"]
    assert mpi_batch(*options, code=1)["statuses"] == {"optimal": 8, "error": 1}
    from_ranks = answers()
    assert batch(*options, code=1)["reused"] == 8
    RESULTS.unlink()
    batch(*options, "--threads", 1, code=1)
    assert answers() == from_ranks


def test_a_batch_goes_on_after_a_rank_has_died() -> None:
    # The hard graph keeps one rank busy while the other does the rest.
    graphs = write_graphs(8)
    hard_graph().write(graphs[0])
    options = ["graphs", "--time-limit", 1e6]
    with started(mpi_command(*options), env=ENVIRONMENT) as launcher:
        try:
            wait_until(lambda: line_count() == 7, launcher)
            os.kill(process_of_rank(launcher, 1), signal.SIGKILL)
            assert launcher.wait(PATIENCE_SECONDS) != 0
        finally:
            launcher.terminate()  # A killed launcher would leave its ranks behind.
            launcher.wait()
    write_graphs(1)
    assert mpi_batch(*options)["reused"] == 7
    assert paths() == graphs


def test_one_rank_works_alone() -> None:
    write_graphs(2)
    assert mpi_batch("graphs", ranks=1)["statuses"] == {"optimal": 2}


def test_bad_usage_is_reported_once() -> None:
    done = mpi_run("graphs", "--seed", "x")
    assert done.returncode == 2
    assert done.stderr.count("thetaset: error") == 1


def test_an_mpi_without_threads_on_some_rank_is_refused_once() -> None:
    write_graphs(2)
    done = mpi_run("graphs", program="mpi-without-threads")
    assert done.returncode == 3
    assert done.stderr.count("MPI_THREAD_FUNNELED") == 1
    assert not RESULTS.exists()
