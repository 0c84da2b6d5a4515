"""`trilattice count`."""

from __future__ import annotations

import argparse

from ..sequences.paths import count_paths
from ..sequences.profiles import count_profiles
from .parser import Subparsers, add_tree_arguments, tree_of
from .tables import print_table
from .waiting import waiting

_EXAMPLES = """\
examples:
  trilattice count 30 0             paths of 30 steps that come back to level 0
  trilattice count 30 0 --floor 0   and never go under it: a Motzkin number
  trilattice count 40               all ends together
  trilattice count 20 0 --jumps=-1,1 --floor 0   Dyck paths: a Catalan number"""


def add_parser(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "count",
        help="count paths and profiles, exactly",
        description="Count the paths, and the distinct profiles that they have.",
        epilog=_EXAMPLES,
    )
    add_tree_arguments(parser, needs_end=False)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    with waiting("counting"):
        # The profiles go first, as they may be refused.
        counts = [count(**tree_of(arguments)) for count in (count_profiles, count_paths)]
    print_table(["paths", "profiles"], [counts[::-1]])
