"""Merge the segments that have the same users, and find how their user sets nest."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from math import fsum

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array


def membership(groups: Sequence[Collection[int]], width: int) -> csr_array:
    """Give the 0/1 matrix with a row for each group and a column for each possible member."""
    starts = np.cumsum([0, *map(len, groups)])
    members = np.fromiter((member for group in groups for member in sorted(group)), int, starts[-1])
    return csr_array((np.ones(len(members)), members, starts), shape=(len(groups), width))


def members(matrix: csr_array, row: int) -> NDArray[np.int_]:
    """Give one group of a `membership` matrix back."""
    return matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]].astype(int)


def one_each(group: NDArray[np.int_], groups: int) -> csr_array:
    """Give the `membership` matrix of each member's one group. A negative one is none."""
    member = np.flatnonzero(group >= 0)
    return csr_array((np.ones(len(member)), (group[member], member)), shape=(groups, len(group)))


def users_by_segment(routes: Iterable[Collection[str]]) -> dict[str, list[int]]:
    users = defaultdict(list)
    for index, route in enumerate(routes):
        for segment in route:
            users[segment].append(index)
    return dict(users)


def merge_segments(
    routes: Sequence[Collection[str]], lengths: Mapping[str, float], shared: Collection[int] = ()
) -> tuple[csr_array, NDArray[np.float64]]:
    """Give `uses` (merged segments × routes, 0/1) and each merged segment's length.

    With `n = uses @ x` for a 0/1 choice of routes, the overlap is `lengths @ (n * (n - 1) / 2)`.
    Segments that can add nothing are left out. The rest come in order of their number of users.
    The `shared` routes may each be walked by several people at once.
    """
    merged = defaultdict(list)
    for segment, users in users_by_segment(routes).items():
        if (len(users) > 1 or users[0] in shared) and lengths[segment] > 0:
            merged[tuple(users)].append(lengths[segment])
    groups = sorted(merged, key=lambda users: (len(users), users))
    return membership(groups, len(routes)), np.array([fsum(merged[users]) for users in groups])


def nest(uses: csr_array) -> tuple[csr_array, csr_array]:
    """Give sparse `branches` and `rest` such that `uses == branches @ uses + rest`.

    Routes join like streams, so a busy segment's users are mostly those of a few quieter ones.
    Stating its load through theirs leaves a linear program a small fraction of the non-zeros.
    """
    count, width = uses.shape
    sizes = np.diff(uses.indptr)
    rank = np.argsort(np.argsort(sizes, kind="stable"))
    shared = csr_array(uses @ uses.T)
    branches: list[list[int]] = []
    rest = []
    for segment in range(count):
        others = members(shared, segment)
        common = shared.data[shared.indptr[segment] : shared.indptr[segment + 1]]
        inside = others[(common == sizes[others]) & (rank[others] < rank[segment]) & (common > 1)]
        left = set(members(uses, segment).tolist())
        branches.append([])
        for other in inside[np.argsort(-rank[inside])].tolist():
            if sizes[other] <= len(left) and uses.indices[uses.indptr[other]] in left:
                users = members(uses, other).tolist()
                if left.issuperset(users):
                    left.difference_update(users)
                    branches[-1].append(other)
        rest.append(left)
    return membership(branches, count), membership(rest, width)
