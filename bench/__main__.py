"""Runs one benchmark suite, and prints its table in Markdown."""

import argparse
import platform
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from . import (
    defaults,
    exact_suite,
    gap_suite,
    instances,
    race_suite,
    reading_suite,
    scaling_suite,
    set_suites,
    theta_suites,
)
from .exact_peers import BOUND_PEERS
from .peers import SET_PEERS, THETA_PEERS
from .process import Json, output_of
from .runner import Runner, digest, hardware
from .settings import Settings

SUITES = {
    "paper": set_suites.paper,
    "weighted": set_suites.weighted,
    "sets": set_suites.sets,
    "gap": gap_suite.gap,
    "race": race_suite.race,
    "exact": exact_suite.exact_suite,
    "perfect": set_suites.perfect,
    "theta": theta_suites.theta,
    "theta-peers": theta_suites.theta_peers,
    "scaling": scaling_suite.scaling,
    "reading": reading_suite.reading,
}
PEERS = [*THETA_PEERS, *SET_PEERS, *BOUND_PEERS]
BASELINE_SUITES = [
    "paper",
    "weighted",
    "sets",
    "gap",
    "race",
    "exact",
    "theta",
    "theta-peers",
    "quick",
]
DEFAULT_THREADS = {"gap": gap_suite.GAP_THREADS, "race": race_suite.RACE_THREADS}
OWN_WEIGHTS = "own"
METHODS = ["vfa", "benson-ye", "auto"]
PERFECT_GRAPHS = 400
QUICK_GRAPHS = ["cycle 7", "random 30 90"]
QUICK_PERFECT_GRAPHS = 8


def thread_count(word: str) -> int:
    if int(word) < 1:
        raise argparse.ArgumentTypeError(f"a count of threads is at least 1, not {word}")
    return int(word)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench",
        description=__doc__,
        epilog="suites:\n" + "\n".join(f"  {name:13}{run.__doc__}" for name, run in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suite", choices=[*SUITES, "quick"], metavar="SUITE", help="see below; quick tries each")
    add("--program", type=Path, default="build/thetaset", help="default: %(default)s")
    add("--baseline", type=Path, metavar="PROGRAM", help="another thetaset, to compare with")
    add("--out", type=Path, default="bench-results", help="default: %(default)s")
    add("--name", help="of the report and its plot (default: the suite)")
    add("--graphs", type=Path, metavar="FOLDER", help="in place of the generated graphs")
    add("--table", type=Path, help="reference results, one graph a row (default: the suite's)")
    add("--all-files", action="store_true", help="of --graphs, whatever the suite's table names")
    add("--known", type=Path, default=defaults.KNOWN, help="values of θ and α, to check against")
    add("--generate", nargs="+", default=[], metavar="GRAPH", help="such as 'hypercube 20'")
    weights = [OWN_WEIGHTS, instances.CYCLIC_WEIGHTS]
    add("--weights", nargs="+", choices=weights, default=[OWN_WEIGHTS], help="a run with each")
    add("--complement", action="store_true", help="for exact: the cliques of each graph")
    add("--only", type=re.compile, default="", metavar="REGEX", help="for the name or the file")
    add("--skip", type=re.compile, default="$^", metavar="REGEX", help="likewise")
    counts: Json = {"type": thread_count, "metavar": "N"}
    add("--threads", nargs="+", default=[], help="default: 1, and 2 in gap and race", **counts)
    predicted = scaling_suite.PREDICTED_THREADS
    add("--predict", nargs="*", default=predicted, help="for scaling: %(default)s", **counts)
    tasks = scaling_suite.TASKS
    add("--task", nargs="+", choices=tasks, default=tasks, help="for scaling (default: both)")
    add("--tolerance", type=float)
    add("--time-limit", type=float, metavar="SECONDS", help="of each run")
    add("--flags", type=shlex.split, default=[], help="for thetaset, as --flags='--seed 2'")
    add("--methods", nargs="+", choices=METHODS, default=METHODS)
    add("--peers", nargs="*", choices=PEERS, default=PEERS, help="default: all installed")
    add("--race", action="store_true", help="stop a θ or exact peer once another was faster")
    add("--no-verify", action="store_true", help="write and check no certificates")
    return parser


def find_instances(suite: str, arguments: argparse.Namespace) -> list[instances.Instance]:
    if suite == "reading":
        return reading_suite.tables(is_quick=arguments.suite == "quick")
    chosen = [instances.generated(description) for description in arguments.generate]
    if arguments.suite == "quick" and suite == "perfect":
        chosen += set_suites.perfect_instances(QUICK_PERFECT_GRAPHS)
    elif arguments.suite == "quick":
        chosen += map(instances.generated, QUICK_GRAPHS)
    elif arguments.table:
        chosen += instances.from_table(arguments.table, arguments.graphs or Path())
    elif arguments.graphs and arguments.all_files:
        chosen += instances.from_folder(arguments.graphs)
    elif suite == "gap":
        public = gap_suite.public_instances(arguments.graphs) if arguments.graphs else []
        chosen = public + (chosen or gap_suite.generated_instances(not arguments.time_limit))
    elif suite == "race":
        public = race_suite.public_instances(arguments.graphs) if arguments.graphs else []
        chosen = public + (chosen or defaults.generated(suite))
    elif arguments.graphs:
        chosen += defaults.in_folder(suite, arguments.graphs)
    elif not chosen and suite == "perfect":
        chosen += set_suites.perfect_instances(PERFECT_GRAPHS)
    elif not chosen and suite == "scaling":
        chosen += scaling_suite.generated_instances(arguments.task)
    elif not chosen:
        chosen += defaults.generated(suite)
    return chosen


def choose_instances(suite: str, arguments: argparse.Namespace) -> list[instances.Instance]:
    found = find_instances(suite, arguments)
    if arguments.complement:
        found = [instances.for_cliques(instance) for instance in found]
    # A graph that a table or a suite has given weights keeps them.
    chosen = [
        i if weights == OWN_WEIGHTS or i.weights else instances.reweighted(i, weights)
        for i in found
        for weights in (arguments.weights[:1] if i.weights else arguments.weights)
    ]

    def matches(pattern: re.Pattern[str], instance: instances.Instance) -> bool:
        return any(
            map(pattern.search, [instance.name, instance.reference.get("file") or instance.name])
        )

    return [i for i in chosen if matches(arguments.only, i) and not matches(arguments.skip, i)]


def provenance(runner: Runner) -> list[str]:
    version = ", ".join(
        [output_of([runner.program, "--version"]).strip(), *sorted(runner.packages)]
    )
    names = {path: path.name for path in sorted(runner.executables)}
    if runner.baseline and runner.baseline != runner.program:
        names[runner.baseline] = "the baseline"
    executables = ", ".join(f"{name} {digest(path)}" for path, name in names.items())
    checks = "verified from certificates" if runner.verifies else "not verified from certificates"
    return [
        f"Command: `python3 -m bench {shlex.join(sys.argv[1:])}`",
        f"Machine: {hardware()}, {platform.system()} {platform.release()}.",
        f"Versions: {version}; SHA-256 of {executables}.",
        f"Sets were checked edge by edge; bounds were {checks}. Faults: {len(runner.faults)}.",
        *(f"**Fault** on {fault}" for fault in runner.faults),
    ]


def run_suite(suite: str, chosen: list[instances.Instance], arguments: argparse.Namespace) -> bool:
    """Prints and saves the report. Returns whether every check passed."""
    name = arguments.name or suite
    settings = Settings(
        plot=arguments.out / f"{name}.svg",
        threads=max(arguments.threads, default=DEFAULT_THREADS.get(suite, 1)),
        tolerance=arguments.tolerance,
        time_limit=arguments.time_limit,
        flags=arguments.flags,
        methods=arguments.methods,
        peers=arguments.peers,
        race=arguments.race,
        known=instances.read_table(arguments.known),
        tasks=arguments.task,
        thread_counts=arguments.threads,
        predict=arguments.predict,
    )
    with tempfile.TemporaryDirectory() as scratch:
        results = arguments.out / f"{suite}.jsonl"
        program, baseline = arguments.program.resolve(), arguments.baseline
        verifies = not arguments.no_verify
        runner = Runner(program, results, Path(scratch), verifies, baseline and baseline.resolve())
        table = SUITES[suite](runner, chosen, settings)
    table.notes += provenance(runner)
    report = f"## {name}\n\n{table.markdown()}\n"
    (arguments.out / f"{name}.md").write_text(report, encoding="utf-8")
    print(report)
    return not runner.faults


def main() -> int:
    parser = make_parser()
    arguments = parser.parse_args()
    inputs = (arguments.graphs, arguments.table, arguments.known)
    for path in (arguments.program, arguments.baseline, *inputs):
        if path and not path.exists():
            parser.error(f"{path} does not exist")
    if arguments.baseline and arguments.suite not in BASELINE_SUITES:
        parser.error(f"--baseline is for the suites {', '.join(BASELINE_SUITES)}")
    if arguments.complement and arguments.suite != "exact":
        parser.error("--complement is for the suite exact")
    if len(arguments.threads) > 1 and arguments.suite != "scaling":
        parser.error("several counts of --threads are for the suite scaling")
    if not (shutil.which("time") and shutil.which("timeout")):
        parser.error("GNU time and timeout must be on PATH")
    arguments.out.mkdir(parents=True, exist_ok=True)
    if arguments.suite == "quick":
        arguments.peers = []
    passed = True
    for suite in SUITES if arguments.suite == "quick" else [arguments.suite]:
        chosen = choose_instances(suite, arguments)
        if not chosen:
            parser.error("no graph was chosen; see --graphs, --table, --generate and --only")
        passed &= run_suite(suite, chosen, arguments)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
