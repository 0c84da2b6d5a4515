"""`trilattice profiles`."""

from __future__ import annotations

import argparse

from ..sequences.paths import count_paths
from ..sequences.profiles import ORDERS, profiles
from .listing import add_listing_arguments, list_rows
from .parser import Subparsers, add_tree_arguments, tree_of

_EXAMPLES = """\
examples:
  trilattice profiles 7 2                   76 rows, each one move from the last
  trilattice profiles 7 -2 --multiplicity   with the number of paths of each
  trilattice profiles 5 0 --jumps=-2,-1,0,1,2
  trilattice profiles 100 0 --skip 1e20 --limit 5
  trilattice profiles 40 0 --shard 3/100 -o part3.parquet"""


def add_parser(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "profiles",
        help="list profiles: the visits to each level",
        description="List the distinct profiles: how often a path visits each level.",
        epilog=_EXAMPLES,
    )
    add_tree_arguments(parser, needs_end=True)
    parser.add_argument(
        "--order",
        choices=ORDERS,
        help="gray moves one visit a row (default), or up to three with the jumps -1,1 or -m,...,m;"
        " shift (default for other jumps than -1,0,1) goes by mass-shift stages",
    )
    parser.add_argument(
        "--multiplicity", action="store_true", help="add the number of paths with each profile"
    )
    add_listing_arguments(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    from ..files.formats import CountColumn

    tree = tree_of(arguments)
    classes, counts = profiles(**tree, order=arguments.order), None
    if arguments.multiplicity:
        counts = CountColumn("multiplicity", classes.multiplicities, count_paths(**tree))
    list_rows(classes, range(classes.depth + 2), arguments, counts)
