import gc
import itertools
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import symnmf
from support import GOLDEN, Case, blobs, counts, groups, planted_graph

TRUTH = groups(240, 4)


def with_wide_indices(x: Any) -> Any:
    x = x.copy()
    x.indices, x.indptr = x.indices.astype(np.int64), x.indptr.astype(np.int64)
    return x


def forms(x: Any) -> list[Any]:
    """One matrix, as users might hold it."""
    sparse = scipy.sparse.csr_matrix(x)
    dense, entries = sparse.toarray(), sparse.tocoo()
    halves = np.repeat(sparse.data / 2, 2), np.repeat(sparse.indices, 2), 2 * sparse.indptr
    return [
        dense, np.asfortranarray(dense), np.repeat(dense, 2, axis=1)[:, ::2], dense.astype(">f8"), dense.tolist(),
        sparse, sparse.tocsc(), entries, sparse.tolil(), scipy.sparse.csr_array(sparse), with_wide_indices(sparse),
        with_wide_indices(sparse.tocsc()), scipy.sparse.csr_matrix(halves, shape=sparse.shape),
    ]


class FactorizeTests(Case):
    def test_iterates_match_the_reference_code(self) -> None:
        for storage, update in itertools.product(("dense", "sparse"), ("hals", "bpp")):
            x, start, expected = (
                scipy.io.mmread(GOLDEN / f"{storage}{part}.mtx") for part in ("", "-start", f"-{update}-10"))
            for form in forms(x):
                result = symnmf.factorize(
                    form, start=np.asfortranarray(start), update=update, sketch="none", tolerance=0, max_iterations=10)
                assert_allclose(result.factor, expected, atol=1e-9)
                self.assertEqual((result.iterations, result.stop_reason), (10, "iteration_limit"))

    def test_every_rule_reports_its_true_residual(self) -> None:
        x = planted_graph(80).toarray()
        for update, dtype in itertools.product(("hals", "bpp", "mu", "pgncg", "pbb", "newton"), ("f4", "f8")):
            result = symnmf.factorize(x.astype(dtype), 4, update=update)
            H = result.factor
            self.assertEqual((result.update, H.dtype), (update, np.dtype(dtype)))
            self.assertAlmostEqual(result.residual, float(np.linalg.norm(x - H @ H.T) / np.linalg.norm(x)), places=4)
            assert_array_equal(result.columns[result.labels], H.argmax(axis=1))
            assert_array_equal(result.strengths, H.max(axis=1))
            self.assertEqual(result.history[-1, 1], result.iterations)

    def test_one_triangle_is_symmetrized_normalized_and_given_a_rank(self) -> None:
        x = planted_graph().toarray()
        result = symnmf.factorize(np.triu(x), symmetrize="max", normalize=True)
        scaled = x / np.sqrt(np.outer(x.sum(axis=0), x.sum(axis=0)))
        error = np.linalg.norm(scaled - result.factor @ result.factor.T) / np.linalg.norm(scaled)
        self.assertAlmostEqual(result.residual, float(error))
        self.assertEqual((result.rank, result.is_count_clear), (4, True))

    def test_a_factor_outlives_its_result(self) -> None:
        factor = symnmf.factorize(planted_graph(), 4).factor
        kept = factor.copy()
        gc.collect()
        self.assertFalse(np.array_equal(symnmf.factorize(2 * planted_graph(), 4).factor, kept))
        assert_array_equal(factor, kept)

    def test_bad_input_names_its_cause(self) -> None:
        x = planted_graph().toarray()
        holed = np.asfortranarray(x)
        holed[9, 2] = np.nan
        cases: list[tuple[type[Exception], str, Any, Any, dict[str, Any]]] = [
            (ValueError, r"\(9, 2\).*NaN", holed, 4, {}),
            (ValueError, "symmetrize", np.triu(x), 4, {}),
            (ValueError, "240 x 37", np.asfortranarray(blobs()), 4, {}),
            (ValueError, "2D", x[0], 4, {}),
            (ValueError, "masked", x.view(np.ma.MaskedArray) / x, 4, {}),
            (ValueError, "empty", np.empty((0, 0)), 4, {}),
            (ValueError, "rank is 4294967300", x, 2**32 + 4, {}),
            (TypeError, "integer", x, 2.5, {}),
            (ValueError, "no option 'max_iter'.*max_iterations", x, 4, {"max_iter": 3}),
            (ValueError, "one of auto, hals", x, 4, {"update": "als"}),
            (ValueError, "whole number", x, 4, {"restarts": 1.5}),
            (ValueError, "time limit", x, 4, {"time_limit": np.nan}),
            (ValueError, "'neighbors' is only", x, 4, {"neighbors": 3}),
            (ValueError, "start has 3 columns", x, 4, {"start": x[:, :3]}),
            (MemoryError, "needs", x, 4, {"memory_limit": 1e3}),
        ]
        for kind, words, matrix, rank, options in cases:
            with self.subTest(words), self.assertRaisesRegex(kind, words):
                symnmf.factorize(matrix, rank, **options)


class ClusterTests(Case):
    def test_every_form_gives_the_groups(self) -> None:
        inputs: dict[Any, Any] = {"graph": planted_graph(), "points": blobs(), "documents": counts()}
        for kind, x in inputs.items():
            self.assertEqual(symnmf.cluster(x, 4).kind, kind)
            for form in forms(x):
                self.assert_same_partition(symnmf.cluster(form, 4, kind=kind).labels, TRUTH)

    def test_labels_are_those_of_the_tool(self) -> None:
        # With too many clusters for the data, only the same computation gives the same labels.
        for word, x in {"matrix": planted_graph(), "points": blobs(), "counts": counts().astype(float)}.items():
            expected = self.tool_labels(["cluster"], x, "-k", "9", "--as", word, "--seed", "5")
            assert_array_equal(symnmf.cluster(x, 9, seed=5).labels, expected)

    def test_the_factor_is_sparse_and_gives_the_labels_and_the_next_start(self) -> None:
        x = planted_graph()
        result = symnmf.cluster(x)
        self.assertTrue(scipy.sparse.issparse(result.factor))
        assert_array_equal(result.columns[result.labels], result.factor.toarray().argmax(axis=1))
        assert_array_equal(symnmf.cluster(x, start=result.factor).labels, result.labels)
        assert_array_equal(symnmf.cluster(x, start_labels=3 - TRUTH).labels, 3 - TRUTH)

    def test_modularity_follows_its_formula_after_the_input_is_dropped(self) -> None:
        result = symnmf.cluster(planted_graph(), 4)
        gc.collect()
        x = planted_graph().toarray()
        excess = x - np.outer(x.sum(axis=0), x.sum(axis=0)) / x.sum()
        self.assertAlmostEqual(result.modularity, excess[TRUTH[:, None] == TRUTH].sum() / x.sum())
