"""Results as Markdown tables: without targets for the manual, and with them for the terminal."""

from __future__ import annotations

from harness import Ratio, Result

COLUMNS = ["work", "ours", "beside", "theirs", "ratio", "must reach", "goal"]
SECTION_END = "<!-- /bench -->"


def quantity(value: float, unit: str) -> str:
    if unit == "s" and 0 < value < 1:
        scales = [(1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")]
        scale, unit = next((pair for pair in scales if value >= pair[0]), scales[-1])
        value /= scale
    return (f"{value:,.0f} {unit}" if 100 <= value < 1e9 else f"{value:.3g} {unit}").strip()


def comparison(ratio: float, unit: str) -> str:
    """Put `ours / theirs` in words, to two digits: "5.4× faster" or "1.3× as long"."""
    factor = float(f"{max(ratio, 1 / ratio):.2g}")
    if factor == 1:
        return "about the same"
    less, more = ("faster", "as long") if unit == "s" else ("smaller", "as large")
    return f"{factor:,.8g}× {less if ratio < 1 else more}"


def for_manual(results: list[Result]) -> str:
    return _table([_measured(result) for result in results])


def with_targets(results: list[Result]) -> str:
    return _table([_measured(result) | _targets(result) for result in results])


def with_section(page: str, name: str, text: str) -> str:
    """Return the page with `text` as its section `name`. A new section goes last."""
    mark = f"<!-- bench:{name} -->\n"
    if mark not in page:
        page += f"\n{mark}{SECTION_END}\n"
    before, rest = page.split(mark)
    return f"{before}{mark}{text}\n{rest[rest.index(SECTION_END) :]}"


def _measured(result: Result) -> dict[str, str]:
    if not isinstance(result, Ratio):
        return {"work": result.work, "ours": quantity(result.value, result.unit)}
    return {
        "work": result.work,
        "ours": quantity(result.ours, result.unit),
        "beside": result.beside,
        "theirs": quantity(result.theirs, result.unit),
        "ratio": comparison(result.ours / result.theirs, result.unit),
    }


def _targets(result: Result) -> dict[str, str]:
    show = comparison if isinstance(result, Ratio) else quantity
    value = result.ours / result.theirs if isinstance(result, Ratio) else result.value
    return {
        column: f"{show(target, result.unit)}: {'met' if value <= target else 'MISSED'}"
        for column, target in [("must reach", result.must), ("goal", result.goal)]
        if target is not None
    }


def _table(rows: list[dict[str, str]]) -> str:
    columns = [column for column in COLUMNS if any(column in row for row in rows)]
    lines = [columns, ["---"] * len(columns), *([row.get(c, "") for c in columns] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
