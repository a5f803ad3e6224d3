"""Average-linkage clustering, with which SPEA cuts its external set.

scipy has it too, but importing scipy would double a selector's start-up.
"""

import numpy as np

from pisa_protocol.kernels import kernel
from pisa_selectors.arrays import Floats, Integers


def representatives(vectors: Floats, count: int) -> Integers:
    """Merge the points into `count` clusters and return each one's most central point."""
    distances = np.zeros((len(vectors), len(vectors)))
    for values in vectors.T:
        distances += np.subtract.outer(values, values) ** 2
    np.sqrt(distances, out=distances)
    clusters = _clusters(distances, count)
    spread = distances.sum(axis=1, where=np.equal.outer(clusters, clusters))
    central_first = np.lexsort((spread, clusters))
    _, firsts = np.unique(clusters[central_first], return_index=True)
    return np.sort(central_first[firsts])


def _clusters(distances: Floats, count: int) -> Integers:
    """Label each point with the first point of its cluster."""
    clusters = np.arange(len(distances))
    sizes, nearest = np.ones((2, len(distances)), np.int64)
    _merge_closest(distances.copy(), count, clusters, sizes, nearest, np.empty(len(distances)))
    return clusters


@kernel
def _merge_closest(
    linkage: Floats,
    count: int,
    clusters: Integers,
    sizes: Integers,
    nearest: Integers,
    gaps: Floats,
) -> None:
    """Each cluster remembers the `nearest` later one and its gap; a merged one has size 0."""
    for cluster in range(len(sizes)):
        _find_nearest(linkage, sizes, cluster, nearest, gaps)
    for _ in range(len(sizes) - count):
        first = 0
        for cluster in range(len(sizes)):
            if sizes[cluster] > 0 and gaps[cluster] < gaps[first]:
                first = cluster
        second = nearest[first]
        _merge(linkage, clusters, sizes, first, second)
        # An average is never below both its terms, so the others' nearest stay their nearest.
        for cluster in range(second):
            if sizes[cluster] > 0 and (nearest[cluster] == first or nearest[cluster] == second):
                _find_nearest(linkage, sizes, cluster, nearest, gaps)


@kernel
def _find_nearest(
    linkage: Floats, sizes: Integers, cluster: int, nearest: Integers, gaps: Floats
) -> None:
    nearest[cluster], gaps[cluster] = -1, np.inf
    for other in range(cluster + 1, len(sizes)):
        if sizes[other] > 0 and (nearest[cluster] < 0 or linkage[cluster, other] < gaps[cluster]):
            nearest[cluster], gaps[cluster] = other, linkage[cluster, other]


@kernel
def _merge(linkage: Floats, clusters: Integers, sizes: Integers, first: int, second: int) -> None:
    size = sizes[first] + sizes[second]
    for other in range(len(sizes)):
        if sizes[other] > 0:
            total = sizes[first] * linkage[first, other] + sizes[second] * linkage[second, other]
            linkage[first, other] = linkage[other, first] = total / size
        if clusters[other] == second:
            clusters[other] = first
    sizes[first], sizes[second] = size, 0
