"""Measure the sections that are named, or all, and rewrite their tables and charts in docs/.

The terminal also shows each row's targets, and whether it met them.
"""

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
import report
from harness import ROOT, Ratio, Result

DOCS = ROOT / "docs"
#: The sections of each page of docs/performance. They are the modules of that folder of sections/.
SECTIONS = {
    "enumeration": ["cursors", "enumeration", "peers", "output"],
    "walks": ["totals", "walks", "path_statistics", "statistic_growth"],
    "expectations": ["classes", "scaling"],
    "control": ["control"],
    "pricing": ["options", "early_exercise", "time_spent", "price_calls"],
}
PAGES = {name: page for page, names in SECTIONS.items() for name in names}


def measure(name: str) -> tuple[str, list[Result]]:
    module = importlib.import_module(f"sections.{PAGES[name]}.{name}")
    return module.__doc__ or name, list(module.measure())


def machine() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = models[0] if models else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, CPython {platform.python_version()}"


def publish(name: str, method: str, results: list[Result]) -> None:
    title, _, body = method.partition("\n")
    heading = f"## {title.rstrip('.')}"
    print(heading, report.with_targets(results), sep="\n\n", end="\n\n", flush=True)
    command = f"`make bench SECTIONS={name}`; {machine()}."
    text = "\n\n".join([heading, report.for_manual(results), body.strip(), command])
    page = DOCS / "performance" / f"{PAGES[name]}.md"
    page.write_text(report.with_section(page.read_text("utf-8"), name, text), "utf-8")


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PAGES):
        raise SystemExit(f"no section {unknown.pop()!r}: choose from {', '.join(PAGES)}")
    found: dict[str, list[Result]] = {}
    for name in names:
        # A process each, so that no section inherits another's heap or threads.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            method, found[name] = pool.submit(measure, name).result()
        publish(name, method, found[name])
    if "enumeration" in found:
        timed = [row for row in found["enumeration"] if isinstance(row, Ratio) and row.unit == "s"]
        charts.draw_ratios(timed, DOCS / "images" / "speed.png")
        charts.draw_growth(DOCS / "images" / "growth.png")


if __name__ == "__main__":
    main(sys.argv[1:] or list(PAGES))
