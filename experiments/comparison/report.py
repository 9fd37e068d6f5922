"""The comparison's tables and its plots of gap against time."""

import csv
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean

from comparison.cases import SETS, SetupError
from comparison.check import routes_in_use
from comparison.runs import Record

# Best-known costs are published with two decimals.
PUBLISHED_PRECISION = 0.01
NOTES = {
    "lilim": "Fleets rank first: gaps are over the runs that reached the best-known fleet.",
    "rules": "Gaps are to the best-known cost without the rules.",
    "fleets": "Costs are a hundred times those in the literature, as the files state them.",
    "prizes": "A cost is the distance plus the prizes of the stops that are left out.",
    "traffic": "A cost is the sum of the routes' durations.",
    "longest": "A cost is the length of the longest route.",
    "late": "Costs include lateness and overtime. Gaps are to the best-known cost without them.",
}


def grouped(records: list[Record], key: Callable[[Record], str]) -> dict[str, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return groups


def mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def cell(value: float | None, decimals: int) -> str:
    return "" if value is None else f"{round(value, decimals) + 0:,.{decimals}f}"


def markdown_table(rows: list[dict[str, str]]) -> str:
    """Leaves out the columns that are empty throughout."""
    header = [name for name in rows[0] if any(row[name] for row in rows)]
    lines = [header, ["---"] * len(header), *([row[name] for name in header] for row in rows)]
    escaped = ([text.replace("|", r"\|").replace("<", r"\<") for text in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in escaped)


def summary_row(records: list[Record]) -> dict[str, str]:
    ranked = [(run.cost or 0) - run.best_known for run in records if run.gap is not None]
    ended = [run for run in records if run.seconds]
    speeds = (run.shakes / run.seconds for run in ended if run.shakes)
    return {
        "Solver": records[0].solver,
        "Budget": records[0].budget,
        "Runs": str(len(records)),
        "Solved": str(sum(run.cost is not None for run in records)),
        "At best fleet": str(len(ranked)) if records[0].best_fleet else "",
        "Mean gap (%)": cell(mean(run.gap for run in records), 3),
        "At best known": str(sum(excess < PUBLISHED_PRECISION for excess in ranked)),
        "Time / limit, mean": cell(mean(run.seconds / run.limit for run in ended), 3),
        "Longest overrun (s)": cell(max((r.seconds - r.limit for r in ended), default=None), 2),
        "Peak memory (MB)": cell(max(run.megabytes for run in records) or None, 0),
        "Shakes a second": cell(mean(speeds), 0),
    }


def contender(record: Record) -> str:
    return f"{record.solver}, {record.budget}"


def instance_rows(records: list[Record]) -> list[dict[str, str]]:
    contenders = grouped(records, contender)
    rows = []
    for instance, runs in grouped(records, lambda run: run.instance).items():
        gaps = {
            name: cell(mean(run.gap for run in runs if contender(run) == name), 3)
            for name in contenders
        }
        rows.append({"Instance": instance, "Best known": f"{runs[0].best_known:.10g}", **gaps})
    return rows


def plot_gaps(name: str, records: list[Record], path: Path) -> None:
    """A line for each solver, with a point for each budget."""
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    ranked = [run for run in records if run.gap is not None]
    for solver, runs in grouped(ranked, lambda run: run.solver).items():
        points = sorted(
            (fmean(run.seconds for run in budget), fmean(run.gap or 0 for run in budget))
            for budget in grouped(runs, lambda run: run.budget).values()
        )
        axes.plot(*zip(*points, strict=True), marker="o", label=solver)
    axes.set(title=name, xlabel="Mean seconds a run", ylabel="Mean gap (%)", xscale="log")
    axes.set_yscale("symlog", linthresh=0.1, subs=[2, 5])
    axes.yaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_xlim(axes.dataLim.xmin / 4, axes.dataLim.xmax * 4)
    axes.set_ylim(bottom=min(0, axes.dataLim.ymin), top=max(0.1, 1.5 * axes.dataLim.ymax))
    axes.grid(alpha=0.3, which="both")
    axes.legend()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
        figure.savefig(path, metadata={"Date": None})


def set_section(name: str, records: list[Record], out: Path, plots: bool) -> list[str]:
    blocks = [f"## {name}", NOTES.get(name, "")]
    blocks.append(markdown_table(list(map(summary_row, grouped(records, contender).values()))))
    if plots and any(run.gap is not None for run in records):
        plot_gaps(name, records, out / f"{name}.svg")
        blocks.append(f"![Gap against time]({name}.svg)")
    blocks += ["Mean gap (%) by instance:", markdown_table(instance_rows(records))]
    return [*blocks, "\n".join(f"- {run}" for run in records if run.fault)]


def write_csv(records: list[Record], path: Path) -> None:
    columns = ["set", "instance", "solver", "budget", "seed", "limit", "seconds", "megabytes"]
    columns += ["shakes", "cost", "best_known", "gap"]
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*columns, "routes"])
        for run in records:
            values = (getattr(run, column) for column in columns)
            rounded = (round(value, 4) if isinstance(value, float) else value for value in values)
            writer.writerow([*rounded, routes_in_use(run.routes)])


def reading_order(run: Record) -> tuple[object, ...]:
    ours = run.solver.startswith("ruta")
    budget = float(run.budget.split()[0])
    return (
        SETS.index(run.set),
        not ours,
        run.solver,
        budget,
        len(run.instance),
        run.instance,
        run.seed,
    )


def write_report(records: list[Record], out: Path, plots: bool) -> Path:
    if not records:
        raise SetupError(f"{out} holds no records")
    records = sorted(records, key=reading_order)
    solvers = {run.solver for run in records}
    is_ablation = all(name.startswith("ruta") for name in solvers) and any(
        "--without" in name for name in solvers
    )
    blocks = [
        "# What each part of the search contributes"
        if is_ablation
        else "# ruta beside other solvers",
        "\n".join(f"    {command}" for command in sorted({run.command for run in records})),
        f"Hardware: {'; '.join(sorted({run.hardware for run in records}))}. "
        f"Versions: {'; '.join(sorted({run.version for run in records}))}.",
        "Every cost is recomputed from the routes, and gaps are over the runs that found a "
        "solution. The time of ruta is that of its whole process; the others' clocks start once "
        "their model is built. Each run is in [runs.csv](runs.csv).",
    ]
    if checked := sum(run.checked_externally for run in records):
        blocks.append(f"An external checker also accepted {checked} solutions of ruta's.")
    for name, runs in grouped(records, lambda run: run.set).items():
        blocks += set_section(name, runs, out, plots)
    write_csv(records, out / "runs.csv")
    (out / "report.md").write_text("\n\n".join(filter(None, blocks)) + "\n")
    return out / "report.md"
