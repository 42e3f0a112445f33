"""The centroid method of Sorokoletov and Voinov (метод центра тяжести).

It suggests which block of a system to duplicate: the one whose failure density has its centroid
farthest from the mean centroid. That is a heuristic; `duplication_gains` puts it to the test.
"""

from relkit.centroid.blocks import Duplicated
from relkit.centroid.centroids import Centroid, CentroidComparison, centroid_of, compare_centroids
from relkit.centroid.corridors import Corridor, DuplicationGains, corridor, duplication_gains

__all__ = [
    "Centroid",
    "CentroidComparison",
    "Corridor",
    "Duplicated",
    "DuplicationGains",
    "centroid_of",
    "compare_centroids",
    "corridor",
    "duplication_gains",
]
