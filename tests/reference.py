"""Each order written out from its definition, on top of the oracle. Slow, and easy to check."""

from itertools import groupby, pairwise
from operator import eq

from trilattice import oracle

TRINOMIAL = (-1, 0, 1)


def allowed(depth, start=0, floor=None, ceiling=None, jumps=TRINOMIAL):
    reach = depth * max(map(abs, jumps))
    lowest = start - reach if floor is None else floor
    return range(lowest, (start + reach if ceiling is None else ceiling) + 1)


def steps_of(path):
    return tuple(following - level for level, following in pairwise(path))


def lex_paths(depth, end, start=0, floor=None, ceiling=None, jumps=TRINOMIAL):
    levels = allowed(depth, start, floor, ceiling, jumps)
    return sorted(oracle.paths(depth, end, jumps=jumps, start=start, levels=levels), reverse=True)


def gray_paths(depth, end, **tree):
    descending = sorted(tree.get("jumps", TRINOMIAL), reverse=True)

    def position(path):
        digits, direction = [], 1
        for place in map(descending.index, steps_of(path)):
            digits.append(direction * place)
            direction *= (-1) ** place
        return digits

    return sorted(lex_paths(depth, end, **tree), key=position)


def excursions(path):
    """The first and last index of each stretch that leaves the start and comes back."""
    returns = [index for index, level in enumerate(path) if level == path[0]]
    return [(left + 1, back - 1) for left, back in pairwise(returns) if back > left + 1]


def mirrored(path, first, last):
    inside = [2 * path[0] - level for level in path[first : last + 1]]
    return (*path[:first], *inside, *path[last + 1 :])


def flip_family(path):
    """The last excursion flips fastest, but those of over 32 steps go after all the others."""
    family = [path]
    for excursion in sorted(excursions(path), key=lambda ends: (ends[1] - ends[0] > 30, -ends[0])):
        family += [mirrored(member, *excursion) for member in reversed(family)]
    return family


def flip_paths(depth, end, start=0):
    if end is None:
        ends = range(start + depth, start - depth - 1, -1)
        return [path for end in ends for path in flip_paths(depth, end, start)]
    if end < start:
        return [mirrored(path, 0, depth) for path in flip_paths(depth, 2 * start - end, start)]
    one_sided = lex_paths(depth, end, start, floor=start)
    return [member for path in one_sided for member in flip_family(path)]


def shift_profiles(depth, end, start=0, floor=None, ceiling=None, jumps=TRINOMIAL):
    def position(profile):
        upright = profile if end >= start else profile[::-1]
        empty_levels_under = next(index for index, visits in enumerate(upright) if visits)
        return empty_levels_under, upright[::-1]

    levels = allowed(depth, start, floor, ceiling, jumps)
    found = oracle.profiles(depth, end, jumps=jumps, start=start, levels=levels)
    return sorted(found, key=position)[::-1]


def wide_gray_profiles(**tree):
    """The prepostorder of the tree whose preorder is descending, from the top level down."""
    way = -1 if tree["end"] >= tree.get("start", 0) else 1

    def listed(subtree, is_odd):
        root, *rest = subtree
        # The profiles under one child first differ from the root on the same level.
        children = groupby(rest, lambda profile: list(map(eq, profile, root)).index(False))
        under = [profile for _, child in children for profile in listed(list(child), not is_odd)]
        return [*under, root] if is_odd else [root, *under]

    descending = sorted((profile[::way] for profile in shift_profiles(**tree)), reverse=True)
    return [profile[::way] for profile in listed(descending, False)] if descending else []


def arm_list(visits, length, forced):
    """Every spread of `visits` over `length` levels, of which the first `forced` are visited."""
    if length == 0:
        return [()] if visits == 0 else []
    sublists = []
    for passed in range(visits + 1):
        least_kept = (1 if forced > 1 else 2) if passed else min(1, max(forced, 0))
        rests = arm_list(passed, length - 1, forced - 1) if visits - passed >= least_kept else []
        if rests:
            sublists.append([(visits - passed, *rest) for rest in rests])
    directions = [(-1) ** later for later in reversed(range(len(sublists)))]
    return [item for items, way in zip(sublists, directions, strict=True) for item in items[::way]]


def gray_profiles(depth, end, start=0, floor=None, ceiling=None):
    visited = {level for path in lex_paths(depth, end, start, floor, ceiling) for level in path}
    if not visited:
        return []
    below, above, rise = start - min(visited), max(visited) - start, abs(end - start)
    if end < start:
        below, above = above, below
    found, lower_way, upper_way = [], -1, -1
    for lower in range(depth + 1):
        for upper in range(depth + 1)[:: 1 if lower % 2 else -1]:
            centre = depth + 1 - lower - upper
            lowers, uppers = arm_list(lower, below, 0), arm_list(upper, above, rise)
            if not (lowers and uppers and centre >= 1 + (lower > 0) + (upper > 0 and rise == 0)):
                continue
            for lower_arm in lowers[::lower_way]:
                found += [(*lower_arm[::-1], centre, *arm) for arm in uppers[::upper_way]]
                upper_way = -upper_way
            lower_way = -lower_way
    return found if end >= start else [profile[::-1] for profile in found]
