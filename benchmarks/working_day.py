"""Days with trips, breaks, pick-ups and pairs, beside PyVRP and VROOM: a thread each, at once.

    python -m benchmarks.working_day REFERENCE [--parts PART ...] [--seed K] [--seconds S]

REFERENCE holds the tools and public instances that docs/performance.md lists. Its checker scores
the peers' plans and audits ours.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.tables import heading, line
from mdgvrp_core import Result, read_day, solve
from mdgvrp_core.export.plans_json import write_plans

PUBLIC = {"multi_trip": "*.vrp", "pickups": "*.vrpspd", "pairs": "*.txt"}
TRIPS_ORDERS, LUNCH_ORDERS = (100, 200, 300, 400), (100, 150, 200)
FLEET_ORDERS, FLEET_SECONDS, FLEET_DAYS = 200, 15, 3


class Bench:
    def __init__(self, reference: Path, scratch: Path, seed: int, seconds: float) -> None:
        self.reference, self.scratch, self.seed, self.seconds = reference, scratch, seed, seconds

    def trips(self) -> None:
        heading(f"Trips, {self.seconds:g} s", "orders", "mdgvrp", "PyVRP", "less cost")
        for orders in TRIPS_ORDERS:
            ours, theirs = self._beside_pyvrp(self._made("trips", orders, self.seed + orders))
            line(orders, *_costs(ours, theirs))

    def lunch(self) -> None:
        """VROOM takes no time limit, so it runs first, and we get the time that it took."""
        heading("Lunch, in VROOM's time", "orders", "seconds", "mdgvrp", "VROOM", "less cost")
        for orders in LUNCH_ORDERS:
            day = self._made("lunch", orders, self.seed + orders)
            theirs = json.loads(self._run("vroom_peer", day))["plans"][0]
            ours = self._cost(day, theirs["seconds"])
            line(orders, f"{theirs['seconds']:.1f}", *_costs(ours, theirs["cost"]))

    def public(self, name: str) -> None:
        heading(f"{name}: gap to the best known, {self.seconds:g} s", "instance", "mdgvrp", "PyVRP")
        gaps = []
        for path in sorted((self.reference / "public" / name).glob(PUBLIC[name])):
            day = self.scratch / path.stem
            best_known = float(self._run("benchmark_day", path, day))
            gaps.append([cost / best_known - 1 for cost in self._beside_pyvrp(day)])
            line(path.stem, *map("{:.2%}".format, gaps[-1]))
        line("mean", *(f"{mean(column):.2%}" for column in zip(*gaps, strict=True)))

    def fleet(self) -> None:
        columns = "seed", "seconds", "plans", "unassigned", "cost", "kg CO2"
        heading(f"Fronts for {FLEET_ORDERS} orders with every rule", *columns)
        for seed in range(self.seed, self.seed + FLEET_DAYS):
            folder = self._made("fleet", FLEET_ORDERS, seed)
            day, began = read_day(folder), time.monotonic()
            result = solve(day, seconds=FLEET_SECONDS, seed=self.seed, threads=1)
            took, (cheap, *_, green) = time.monotonic() - began, result.plans
            self._audit(folder, result)
            costs = f"{cheap.cost:,.0f} to {green.cost:,.0f}"
            co2 = f"{cheap.co2_kg:,.0f} to {green.co2_kg:,.0f}"
            line(seed, f"{took:.1f}", len(result.plans), len(cheap.unassigned), costs, co2)

    def _beside_pyvrp(self, day: Path) -> tuple[float, float]:
        """Both costs; infinite for a solver that has no plan for all orders."""
        command = self._command("pyvrp_peer", day, self.seconds)
        with subprocess.Popen(command, stdout=subprocess.PIPE) as peer:
            ours = self._cost(day, self.seconds)
            plans = json.loads(peer.communicate()[0])["plans"]
        return ours, min((plan["cost"] for plan in plans), default=float("inf"))

    def _cost(self, day: Path, seconds: float) -> float:
        result = solve(read_day(day), seconds=seconds, seed=self.seed, threads=1, axes=["cost"])
        self._audit(day, result)
        return float("inf") if result.plans[0].unassigned else result.plans[0].cost

    def _audit(self, day: Path, result: Result) -> None:
        (plans := self.scratch / "plans.json").write_bytes(write_plans(result))
        self._run("check_plans", day, plans)

    def _made(self, kind: str, orders: int, seed: int) -> Path:
        self._run("make_day", kind, orders, seed, day := self.scratch / f"{kind}-{orders}-{seed}")
        return day

    def _run(self, tool: str, *arguments: Any) -> str:
        done = subprocess.run(self._command(tool, *arguments), capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{tool} failed:\n{done.stdout}{done.stderr}")
        return done.stdout

    def _command(self, tool: str, *arguments: Any) -> list[str]:
        return [sys.executable, str(self.reference / "tools" / f"{tool}.py"), *map(str, arguments)]


def _costs(ours: float, theirs: float) -> tuple[str, str, str]:
    return f"{ours:,.0f}", f"{theirs:,.0f}", f"{1 - ours / theirs:.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parts = ["trips", "lunch", *PUBLIC, "fleet"]
    parser.add_argument("reference", type=Path)
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=20, help="for each race with PyVRP")
    options = parser.parse_args()
    solve(read_day("sample_data/lisbon"), iterations=1)  # compiles
    with TemporaryDirectory() as scratch:
        bench = Bench(options.reference, Path(scratch), options.seed, options.seconds)
        for part in options.parts:
            if part in PUBLIC:
                bench.public(part)
            else:
                getattr(bench, part)()


if __name__ == "__main__":
    main()
