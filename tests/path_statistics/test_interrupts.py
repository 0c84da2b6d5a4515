"""Long work stops on Ctrl-C."""

import signal
import sys

import pytest
import trilattice as tl


def bounded(depth, levels):
    return tl.Walk(depth, 0.3, 0.29, start=levels // 2, floor=0, ceiling=levels - 1)


WORKS = {
    "first_passage": lambda: bounded(10**7, 5000).first_passage(0),
    "time_in": lambda: bounded(20_000, 100).time_in(range(50)),
    "longest_run": lambda: bounded(3000, 100).longest_run(range(50)),
    "span": lambda: bounded(10**5, 100).span(),
    "drawdown": lambda: bounded(10**5, 100).drawdown(),
    "level_quantile": lambda: bounded(2000, 100).level_quantile(0.5),
    "track": lambda: bounded(10**7, 100).track(lambda state, level, to: to % 2, 0),
    "most_visits": lambda: tl.Walk(350).most_visits(),
    "expect_product": lambda: bounded(3000, 5).expect_product(max),
    "the tables of classes": lambda: tl.Walk(30_000).classes(0),
}


@pytest.mark.skipif(sys.platform == "win32", reason="needs an interval timer")
@pytest.mark.parametrize("name", WORKS)
def test_long_work_stops_on_ctrl_c(name):
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            WORKS[name]()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
