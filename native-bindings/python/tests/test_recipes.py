import pickle
import tracemalloc
from typing import Any

import numpy as np
from numpy.testing import assert_array_equal

import symnmf
from support import Case, blobs, cells, counts, embedding, groups, planted_graph, quantized

TRUTH = groups(240, 4)


class RecipeTests(Case):
    def test_embeddings_and_cells_are_recognised_and_their_models_predict(self) -> None:
        for word, seen, unseen in ("embedding", embedding(), embedding(seed=9)), ("profile", cells(), cells(seed=9)):
            result = symnmf.cluster(seen, 4)
            self.assertEqual(result.similarity, word)
            self.assert_same_partition(result.labels, TRUTH)
            assert_array_equal(pickle.loads(pickle.dumps(result.model())).predict(unseen), result.labels)

    def test_a_recipe_can_be_asked_for_and_a_graph_has_none(self) -> None:
        for word, x in ("embedding", blobs()), ("ranks", embedding()), ("profile", counts()):
            result = symnmf.cluster(x, 4, similarity=word)
            self.assertEqual(result.similarity, word)
            self.assert_same_partition(result.labels, TRUTH)
        self.assertIsNone(symnmf.cluster(planted_graph(), 4).similarity)


class NarrowTests(Case):
    def test_narrow_points_in_any_order_give_the_groups_and_a_model(self) -> None:
        forms: list[Any] = [embedding().astype(np.float16), quantized(embedding())]
        for x in forms:
            for form in x, np.asfortranarray(x), np.repeat(x, 2, axis=1)[:, ::2]:
                result = symnmf.cluster(form, 4)
                self.assert_same_partition(result.labels, TRUTH)
                self.assertEqual((result.similarity, result.factor.dtype), ("embedding", np.float32))
                assert_array_equal(result.model().predict(form[::-1]), result.labels[::-1])

    def test_numpy_makes_no_wider_copy(self) -> None:
        forms: list[Any] = [embedding(width=4096).astype(np.float16), quantized(embedding(width=4096))]
        estimator = symnmf.SymNMF(4)
        self.addCleanup(tracemalloc.stop)
        for x in forms:
            tracemalloc.start()
            symnmf.cluster(x, 4).model()
            self.assertLess(tracemalloc.get_traced_memory()[1], x.nbytes / 2)

            # The estimator keeps one copy, in the same type.
            self.assert_same_partition(estimator.fit_predict(x), TRUTH)
            self.assertLess(tracemalloc.get_traced_memory()[1], 1.5 * x.nbytes)
            tracemalloc.stop()

    def test_the_memory_limit_counts_the_points_at_their_own_size(self) -> None:
        forms: list[Any] = [embedding().astype(np.float16), np.asfortranarray(quantized(embedding()))]
        for x in forms:
            with self.assertRaisesRegex(MemoryError, f"points needs {x.nbytes / 1e6:.3f} MB"):
                symnmf.cluster(x, 4, memory_limit=1000)

    def test_other_uses_of_narrow_arrays_are_still_in_float64(self) -> None:
        graph, points = planted_graph().toarray().astype(np.int8), quantized(embedding())
        start = 0.1 * np.eye(4)[3 - TRUTH]
        for result in (
            symnmf.cluster(graph, 4),
            symnmf.cluster(graph, 4, features=counts().toarray().astype(np.float16)),
            symnmf.cluster(counts().toarray().astype(np.int8), 4, kind="documents"),
            symnmf.cluster(points, 4, start=start),
        ):
            self.assert_same_partition(result.labels, TRUTH)
            self.assertEqual(result.factor.dtype, np.float64)

    def test_an_infinite_half_is_refused(self) -> None:
        x = embedding().astype(np.float16)
        x[9, 2] = np.inf
        self.assertRaisesRegex(ValueError, "(?i)inf", symnmf.cluster, x, 4)
