"""Measure the sections that are named, or all, and rewrite their tables and charts in docs/."""

from __future__ import annotations

import importlib
import multiprocessing
import os
import platform
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import charts
from harness import Ratio, Result

DOCS = Path(__file__).parent.parent / "docs"
#: Each section is a module beside this one, and has a marked place on its page.
PAGES = dict.fromkeys(
    ["cursors", "enumeration", "peers", "classes", "walks", "totals", "options", "output"],
    "performance.md",
) | {"scaling": "scaling.md"}
CHARTED = ["cursors", "enumeration"]


def measure(name: str) -> tuple[str, list[Result]]:
    module = importlib.import_module(name)
    return module.__doc__ or name, list(module.measure())


def quantity(value: float, unit: str) -> str:
    if unit == "s" and 0 < value < 1:
        scales = [(1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")]
        scale, unit = next((pair for pair in scales if value >= pair[0]), scales[-1])
        value /= scale
    return f"{value:,.0f} {unit}" if 100 <= value < 1e9 else f"{value:.3g} {unit}"


def share(ratio: float) -> str:
    if 0 < ratio < 0.2:
        return f"1/{quantity(1 / ratio, '').strip()}"
    return f"{ratio:.2f}".rstrip("0").rstrip(".") + "×"


def cells(result: Result) -> dict[str, str]:
    if isinstance(result, Ratio):
        value, show = result.ours / result.theirs, share
        row = {"ours": quantity(result.ours, result.unit), "beside": result.beside}
        row |= {"theirs": quantity(result.theirs, result.unit), "ratio": share(value)}
    else:
        value, show = result.value, lambda ratio: quantity(ratio, result.unit)
        row = {"ours": show(value)}
    for column, target in [("must reach", result.must), ("goal", result.goal)]:
        if target is not None:
            row[column] = show(target) + (" met" if value <= target else " **missed**")
    return {"work": result.work, **row}


def table(results: list[Result]) -> str:
    rows = [cells(result) for result in results]
    known = ["work", "ours", "beside", "theirs", "ratio", "must reach", "goal"]
    columns = [column for column in known if any(column in row for row in rows)]
    lines = [columns, ["---"] * len(columns), *([row.get(c, "") for c in columns] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def machine() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = models[0] if models else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, CPython {platform.python_version()}"


def publish(name: str, method: str, results: list[Result]) -> None:
    title, _, body = method.partition("\n")
    command = f"`make bench SECTIONS={name}`; {machine()}."
    text = "\n\n".join([f"## {title.rstrip('.')}", table(results), body.strip(), command])
    print(text, end="\n\n", flush=True)
    page, mark = DOCS / PAGES[name], f"<!-- bench:{name} -->\n"
    before, rest = page.read_text("utf-8").split(mark)
    page.write_text(f"{before}{mark}{text}\n{rest[rest.index('<!-- /bench -->') :]}", "utf-8")


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PAGES):
        raise SystemExit(f"no section {unknown.pop()!r}: choose from {', '.join(PAGES)}")
    found: dict[str, list[Result]] = {}
    for name in names:
        # A process each, so that no section inherits another's heap or threads.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            method, found[name] = pool.submit(measure, name).result()
        publish(name, method, found[name])
    if set(CHARTED) <= set(found):
        ratios = [row for name in CHARTED for row in found[name] if isinstance(row, Ratio)]
        charts.draw_ratios([row for row in ratios if row.must], DOCS / "images" / "speed.png")
        charts.draw_growth(DOCS / "images" / "growth.png")


if __name__ == "__main__":
    main(sys.argv[1:] or list(PAGES))
