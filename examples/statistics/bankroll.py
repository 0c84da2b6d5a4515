"""The ruin and the drawdown of a bankroll: `python examples/statistics/bankroll.py [FOLDER]`.

A bet wins two stakes or loses one, with a small edge. The player stops only when ruined.
"""

import sys
from pathlib import Path

import trilattice as tl
from matplotlib import pyplot

BETS, WIN = 200, 0.36

print("stakes    ruin  mean drawdown  95% quantile")
_, (left, right) = pyplot.subplots(1, 2, figsize=(8, 3.6), layout="constrained")
bets, falls = range(BETS + 1), range(61)
for stakes in (10, 20, 30):
    bankroll = tl.Walk(BETS, jumps={2: WIN, -1: 1 - WIN}, start=stakes, absorbing=0)
    ruin, drawdown = bankroll.first_passage(0), bankroll.drawdown()
    print(
        f"{stakes:6}  {ruin.cdf(BETS):6.2%}  {drawdown.mean():13.2f}  {drawdown.quantile(0.95):12}"
    )
    left.step(bets, ruin.cdf(bets), where="post", label=f"{stakes} stakes")
    right.step(falls, drawdown.sf(falls), where="post")
left.set(xlabel="bets", ylabel="chance of ruin by then")
left.legend(frameon=False)
right.set(xlabel=f"drawdown in {BETS} bets, in stakes", ylabel="chance of a greater one")
pyplot.savefig(Path(sys.argv[1] if len(sys.argv) > 1 else ".") / "bankroll.png", dpi=150)
pyplot.close()
