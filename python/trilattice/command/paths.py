"""`trilattice paths`."""

from __future__ import annotations

import argparse

from ..sequences.paths import ORDERS, paths
from .listing import add_listing_arguments, list_rows
from .parser import Subparsers, add_tree_arguments, tree_of

_EXAMPLES = """\
examples:
  trilattice paths 4 0                     the 19 paths that come back to 0
  trilattice paths 6 0 --floor 0 --steps   Motzkin words
  trilattice paths 6 0 --jumps=-1,1        the 20 paths of a binomial tree
  trilattice paths 100 --order lex | head
  trilattice paths 16 0 -o paths.npy"""


def add_parser(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "paths",
        help="list paths: the level at each time",
        description="List the paths, each as its level at the start and after every step.",
        epilog=_EXAMPLES,
    )
    add_tree_arguments(parser, needs_end=False)
    parser.add_argument(
        "--order",
        choices=ORDERS,
        help="gray (default, for evenly spaced jumps) changes the fewest steps a row; lex descends"
        " from the highest path; flip goes by flip families",
    )
    parser.add_argument("--steps", action="store_true", help="list the steps, not the levels")
    add_listing_arguments(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    sequence = paths(**tree_of(arguments), order=arguments.order, steps=arguments.steps)
    steps = range(sequence.jumps[0], sequence.jumps[-1] + 1)
    list_rows(sequence, steps if arguments.steps else sequence.levels, arguments)
