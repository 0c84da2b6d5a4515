"""Every limit on memory is seen, and passing one is an exception and never an abort."""

import subprocess
import sys

import pytest
from trilattice import _memory

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="limits memory as on Linux")

MB = 2**20
NO_LIMIT = 9223372036854771712


def v2(folder, limit, used=0, cached=0):
    return {
        f"{folder}/memory.max": limit if limit == "max" else limit * MB,
        f"{folder}/memory.current": used * MB,
        f"{folder}/memory.stat": f"anon 1\nactive_file {cached * MB}\ninactive_file {cached * MB}",
    }


def v1(folder, limit, used=0, cached=0, inherited=None):
    limit, inherited = (size * MB if size else NO_LIMIT for size in (limit, inherited))
    return {
        f"{folder}/memory.limit_in_bytes": limit,
        f"{folder}/memory.usage_in_bytes": used * MB,
        f"{folder}/memory.stat": f"inactive_file 1\ntotal_inactive_file {cached * MB}\n"
        f"hierarchical_memory_limit {inherited}",
    }


@pytest.fixture
def system(tmp_path, monkeypatch):
    """Lays out the files of a machine that has 900 MiB available, and uses them."""

    def lay_out(groups="", root="/", files=()):
        mounts = [
            "20 1 8:1 / / rw - ext4 /dev/sda1 rw",
            f"30 20 0:26 {root} {tmp_path}/version\\0402 rw shared:4 - cgroup2 cgroup2 rw",
            f"31 20 0:27 {root} {tmp_path}/cpu rw - cgroup cgroup rw,cpu,cpuacct",
            f"32 20 0:28 {root} {tmp_path}/memory rw - cgroup cgroup rw,memory",
        ]
        every = {
            "proc/meminfo": f"MemTotal:  9999999 kB\nMemAvailable:   {900 * 1024} kB",
            "proc/self/status": f"Name:\tpython\nRssAnon:\t   {50 * 1024} kB",
            "proc/self/cgroup": groups,
            "proc/self/mountinfo": "\n".join(mounts),
            **dict(files),
        }
        for name, text in every.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        monkeypatch.setattr(_memory, "_PROC", tmp_path / "proc")

    return lay_out


@pytest.mark.parametrize(
    ("groups", "root", "files", "left"),
    [
        ("0::/", "/", v2("version 2", "max", 100), 900),
        ("0::/", "/", v2("version 2", 500, 100), 400),
        ("0::/", "/", v2("version 2", 500, 480, cached=100), 220),
        ("0::/", "/", v2("version 2", 500, 501), 0),
        ("0::/a/b", "/", v2("version 2/a", "max") | v2("version 2/a/b", 300, 20), 280),
        ("0::/a/b", "/", v2("version 2/a", 400, 350) | v2("version 2/a/b", 300, 20), 50),
        ("0::/a/b", "/a", v2("version 2/b", 300, 20) | v2("version 2/c", 10), 280),
        ("5:cpu:/c\n4:memory:/a\n0::/", "/", v1("memory/a", 200, 90, 30) | v1("cpu/a", 1), 140),
        ("4:memory:/a/b", "/", v1("memory/a", 200, 90) | v1("memory/a/b", None, 10), 110),
        ("4:memory:/docker/a", "/docker/a", v1("memory", 200, 90), 110),
        ("4:memory:/docker/a", "/docker/a", v1("memory", None, 90, inherited=150), 60),
        ("4:memory:/", "/", v1("memory", None, 90), 900),
    ],
)
def test_control_groups(system, groups, root, files, left):
    system(groups, root, files)
    assert _memory.available_memory() == left * MB


def test_what_is_allocated_but_not_written_is_not_available(system):
    system()
    assert _memory.available_memory(allocated=40 * MB) == 900 * MB
    assert _memory.available_memory(allocated=350 * MB) == 600 * MB


# The limit leaves 100 MB, after 300 MB have been taken. The process must be of use afterwards.
LIMITED = """
import re, resource, sys, numpy as np, trilattice as tl
from trilattice import pricing
market = dict(spot=100, strike=100, rate=0.05, vol=0.2, maturity=1)
kind, field = sys.argv[1].split()
in_use = tl.Walk(2), np.random.default_rng(), np.empty(300_000_000, np.uint8)
used = 1024 * int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
resource.setrlimit(getattr(resource, kind), (used + 100_000_000,) * 2)
try:
    eval(sys.argv[2])
except MemoryError as error:
    print("refused", tl.Walk(8).sum_of(abs).cdf(100) > 0.5, error)
"""
LARGE_JOBS = [
    "tl.Walk(24).sum_of(lambda k: 1.1**k)",
    "tl.Walk(44).tail(lambda k: 1.1**k, 50)",
    "tl.Walk(600).sum_of(lambda k: k)",
    "tl.path_sums(lambda k: 1.1**k, 22)",
    "pricing.asian(**market, depth=44, method='exact')",
    "tl.Walk(100).sample(10**6)",
    "pricing.asian(**market, depth=200, tolerance=1e-9)",
    "tl.paths(50).sample(10**6)",
    "tl.paths(17).to_numpy()",
    "next(tl.paths(30).batches(10**7))",
    "next(tl.Walk(40).classes(0, rows=10**7))",
    "next(tl.Walk(3000).classes(0))",
    "tl.Walk(900).most_visits()",
    "tl.Walk(260, floor=-2, ceiling=2).most_visits()",
    "tl.Walk(600, start=300, floor=0, ceiling=599).drawdown()",
    "tl.Walk(1000, floor=-50, ceiling=50).track(lambda n, x, y: (31 * n + y) % 900_001, 0)",
]


def run_limited(limit, job):
    command = [sys.executable, "-c", LIMITED, limit, job]
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stderr[:2000]
    return result.stdout


@pytest.mark.parametrize("job", LARGE_JOBS)
def test_a_large_job_raises_under_a_limit_on_address_space(job):
    assert run_limited("RLIMIT_AS VmSize", job).startswith("refused True")


def test_a_large_job_raises_under_a_limit_on_data():
    assert run_limited("RLIMIT_DATA VmData", LARGE_JOBS[0]).startswith("refused True")


def test_a_job_that_fits_is_done():
    assert run_limited("RLIMIT_AS VmSize", "print(tl.Walk(16).sum_of(lambda k: 1.1**k))")[0] == "<"
