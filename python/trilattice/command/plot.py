"""`trilattice plot`."""

from __future__ import annotations

import argparse
from functools import partial

from .._arguments import integer, shown
from ..sequences.items import Item
from ..sequences.paths import paths
from ..sequences.profiles import Profiles, profiles
from .figures import saved_axes
from .parser import Subparsers, UsageError, add_tree_arguments, natural_number, tree_of
from .waiting import waiting

_CANDIDATES = 500
# So many paths can still be told apart.
_CLEAR_PATHS = 24

_EXAMPLES = """\
examples:
  trilattice plot 10 2 -o class.png            a class, beside its profile
  trilattice plot 7 2 --rank 30 -o class.svg   the class at rank 30, from 0
  trilattice plot 7 2 --show profiles -o gray.png
  trilattice plot 5 0 --show paths --order lex -o lex.pdf"""


def add_parser(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "plot",
        help="draw a class of paths, or an order",
        description="Draw the paths of one class on the lattice, or a heat map of a sequence.",
        epilog=_EXAMPLES,
    )
    add_tree_arguments(parser, needs_end=True)
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", required=True, help="a .png, .svg or .pdf file")
    add(
        "--show",
        choices=("class", "profiles", "paths", "steps"),
        default="class",
        help="one class (default), or a heat map of the profiles, the paths or their steps",
    )
    add("--order", help="as for profiles or paths")
    add(
        "--rank",
        metavar="R",
        type=natural_number,
        help="the class to draw (default: one that draws well), or where the heat map starts",
    )
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    from .. import plots
    from ..plots.classes import MOST_DEPTH

    depth = integer("depth", arguments.depth, most=MOST_DEPTH)
    end, show = arguments.end, arguments.show
    family = partial(paths, steps=show == "steps") if show in ("paths", "steps") else profiles
    sequence = family(**tree_of(arguments), order=arguments.order)
    if not sequence:
        raise ValueError(f"nothing to draw: no path of {depth} steps ends at level {shown(end)}")
    if (rank := arguments.rank or 0) >= sequence.size:
        raise UsageError(f"--rank must be under {sequence.size}, the number of rows")
    with waiting("drawing"), saved_axes(arguments.output) as ax:
        if show == "class" and isinstance(sequence, Profiles):
            profile = _clear_class(sequence) if arguments.rank is None else sequence[rank]
            members, total = sequence.members(profile), sequence.multiplicity(profile)
            plots.lattice(members, jumps=sequence.jumps, levels=sequence.levels, total=total, ax=ax)
        else:
            plots.heatmap(sequence[rank:], ax=ax)
            order = sequence.order.replace("gray", "Gray")
            ax.set_title(
                f"{show.title()} of depth {depth}, end {end}, in {order} order", loc="left"
            )
            if rank:
                ax.set_xlabel(f"{ax.get_xlabel()}, counted from {shown(rank)}")


def _clear_class(classes: Profiles) -> Item:
    """Return a class that spans many levels, with many paths but not too many."""

    def merit(profile: Item) -> tuple[int, ...]:
        members = classes.multiplicity(profile)
        return members > 1, -max(members, _CLEAR_PATHS), members * sum(map(bool, profile)) ** 2

    return max(classes[:: 1 + classes.size // _CANDIDATES], key=merit)
