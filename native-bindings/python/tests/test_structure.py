import numpy as np
import scipy.cluster.hierarchy
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import symnmf
from support import Case, counts, groups, planted_graph

TRUTH = groups(240, 4)


class StructureTests(Case):
    def test_a_vertex_joined_to_two_groups_is_in_both(self) -> None:
        x = planted_graph(outside=0.001).toarray()
        x[0, 180::2] = x[180::2, 0] = 1
        result = symnmf.cluster(scipy.sparse.csr_matrix(x), 4)
        shares = result.memberships()
        assert_allclose(shares.sum(axis=1), 1)
        self.assertEqual(set(shares[0].indices), {result.labels[1], result.labels[239]})
        assert_array_equal(result.memberships(1).indices, result.labels)

    def test_the_tree_is_a_linkage_that_cuts_and_splits_by_the_planted_levels(self) -> None:
        result = symnmf.cluster(planted_graph(), 4)
        by_scipy = scipy.cluster.hierarchy.fcluster(result.tree(), 2, "maxclust")
        self.assert_same_partition(by_scipy[result.labels], TRUTH // 2)
        self.assert_same_partition(result.cut(2), TRUTH // 2)
        halves = symnmf.cluster(planted_graph(), 2)
        self.assert_same_partition(halves.split(halves.labels[0]), np.minimum(TRUTH, 2))
        self.assertRaises(ValueError, result.cut, 5)
        self.assertRaises(ValueError, result.split, 4)

    def test_features_place_vertices_without_edges_and_name_the_clusters(self) -> None:
        x = planted_graph().toarray()
        x[::60] = x[:, ::60] = 0
        for method in ("graph", "joint"):
            result = symnmf.cluster(scipy.sparse.csr_matrix(x), 4, features=counts().tocsc(), feature_method=method)
            self.assert_same_partition(result.labels, TRUTH)
            self.assertTrue(0 < (result.feature_weight or 0) < 1)
            self.assertEqual(getattr(result.feature_factor, "shape", None), (100, 4) if method == "joint" else None)
            assert_array_equal(result.top_terms(5)[result.labels[::60]] // 25, np.repeat(range(4), 5).reshape(4, 5))
        self.assertRaisesRegex(ValueError, "Top terms", symnmf.cluster(x, 4).top_terms)
