"""Runs one benchmark suite, and prints its table in Markdown."""

import argparse
import platform
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from . import instances, set_suites, theta_suites
from .peers import SET_PEERS, THETA_PEERS
from .process import output_of
from .runner import Runner, digest, hardware
from .settings import Settings

SUITES = {
    "paper": set_suites.paper,
    "weighted": set_suites.weighted,
    "sets": set_suites.sets,
    "perfect": set_suites.perfect,
    "theta": theta_suites.theta,
    "theta-peers": theta_suites.theta_peers,
    "scaling": theta_suites.scaling,
}
PEERS = [*THETA_PEERS, *SET_PEERS]
METHODS = ["vfa", "benson-ye", "auto"]
PERFECT_GRAPHS = 400
SCALING_GRAPHS = [f"triangulated-grid {side}" for side in (100, 316, 1000)]
QUICK_GRAPHS = ["cycle 7", "random 30 90"]
QUICK_PERFECT_GRAPHS = 8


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
    add("--out", type=Path, default="bench-results", help="default: %(default)s")
    add("--name", help="of the report and its plot (default: the suite)")
    add("--graphs", type=Path, metavar="FOLDER", help="its files, or those that --table names")
    add("--table", type=Path, help="reference results, one graph a row")
    add("--known", type=Path, help="published values of θ and α, to check against")
    add("--generate", nargs="+", default=[], metavar="GRAPH", help="such as 'hypercube 20'")
    add("--only", type=re.compile, default="", metavar="REGEX", help="for the name or the file")
    add("--skip", type=re.compile, default="$^", metavar="REGEX", help="likewise")
    add("--threads", type=int, default=1, help="for thetaset (default: %(default)s)")
    add("--tolerance", type=float)
    add("--time-limit", type=float, metavar="SECONDS", help="of each run")
    add("--flags", type=shlex.split, default=[], help="for thetaset, as --flags='--seed 2'")
    add("--methods", nargs="+", choices=METHODS, default=METHODS)
    add("--peers", nargs="*", choices=PEERS, default=PEERS, help="default: all that are on PATH")
    add("--race", action="store_true", help="stop a θ peer once another has been faster")
    add("--no-verify", action="store_true", help="write and check no certificates")
    return parser


def choose_instances(suite: str, arguments: argparse.Namespace) -> list[instances.Instance]:
    chosen = [instances.generated(description) for description in arguments.generate]
    if arguments.suite == "quick" and suite == "perfect":
        chosen += set_suites.perfect_instances(QUICK_PERFECT_GRAPHS)
    elif arguments.suite == "quick":
        chosen += map(instances.generated, QUICK_GRAPHS)
    elif arguments.table:
        chosen += instances.from_table(arguments.table, arguments.graphs or Path())
    elif arguments.graphs:
        chosen += instances.from_folder(arguments.graphs)
    elif not chosen and suite == "perfect":
        chosen += set_suites.perfect_instances(PERFECT_GRAPHS)
    elif not chosen and suite == "scaling":
        chosen += map(instances.generated, SCALING_GRAPHS)

    def matches(pattern: re.Pattern[str], instance: instances.Instance) -> bool:
        return any(
            map(pattern.search, [instance.name, instance.reference.get("file") or instance.name])
        )

    return [i for i in chosen if matches(arguments.only, i) and not matches(arguments.skip, i)]


def provenance(runner: Runner) -> list[str]:
    version = output_of([runner.program, "--version"]).strip()
    executables = ", ".join(f"{path.name} {digest(path)}" for path in sorted(runner.executables))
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
        threads=arguments.threads,
        tolerance=arguments.tolerance,
        time_limit=arguments.time_limit,
        flags=arguments.flags,
        methods=arguments.methods,
        peers=arguments.peers,
        race=arguments.race,
        known=instances.read_table(arguments.known) if arguments.known else [],
    )
    with tempfile.TemporaryDirectory() as scratch:
        results = arguments.out / f"{suite}.jsonl"
        runner = Runner(
            arguments.program.resolve(), results, Path(scratch), not arguments.no_verify
        )
        table = SUITES[suite](runner, chosen, settings)
    table.notes += provenance(runner)
    report = f"## {name}\n\n{table.markdown()}\n"
    (arguments.out / f"{name}.md").write_text(report, encoding="utf-8")
    print(report)
    return not runner.faults


def main() -> int:
    parser = make_parser()
    arguments = parser.parse_args()
    for path in (arguments.program, arguments.graphs, arguments.table, arguments.known):
        if path and not path.exists():
            parser.error(f"{path} does not exist")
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
