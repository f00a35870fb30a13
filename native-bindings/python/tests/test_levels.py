import pickle
import warnings

import numpy as np
import scipy.sparse
from numpy.testing import assert_array_equal

import symnmf
from support import Case, blobs, counts, groups, noise, planted_graph

TRUTH = groups(240, 4)


class LevelTests(Case):
    def test_both_planted_levels_are_reported(self) -> None:
        fine, coarse = groups(720, 12), groups(720, 3)
        chances = np.where(fine[:, None] == fine, 0.5, np.where(coarse[:, None] == coarse, 0.04, 0.001))
        upper = np.triu(np.random.default_rng(1).random((720, 720)) < chances, 1)
        result = symnmf.cluster(scipy.sparse.csr_matrix(upper | upper.T))
        self.assertEqual(list(result.levels), sorted(result.levels))
        self.assert_same_partition(result.levels[3], coarse)
        self.assert_same_partition(result.levels[12], fine)
        self.assert_same_partition(result.levels[result.n_clusters], result.labels)

    def test_only_a_chosen_count_has_levels(self) -> None:
        self.assertEqual(symnmf.cluster(planted_graph(), 4).levels, {})
        self.assert_same_partition(symnmf.SymNMF(None).fit(blobs()).levels_[4], TRUTH)


class StabilityTests(Case):
    def setUp(self) -> None:
        super().setUp()
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__, None, None, None)
        warnings.simplefilter("error")

    def test_clear_groups_are_stable_and_draw_no_warning(self) -> None:
        for x in planted_graph(), blobs(), counts():
            stability = symnmf.cluster(x, 4).stability()
            assert stability is not None
            self.assertFalse(stability.is_low)
            self.assertTrue(0.8 < stability.overall <= 1)
            assert_array_equal(stability.clusters > 0.8, [True] * 4)

    def test_noise_warns_at_the_callers_line_and_only_when_measured(self) -> None:
        result = symnmf.cluster(noise(), 6)
        with self.assertWarnsRegex(UserWarning, "stability is low") as caught:
            stability = result.stability()
        assert stability is not None
        self.assertEqual((stability.is_low, caught.filename), (True, __file__))

    def test_a_true_group_is_more_stable_than_the_pieces_of_a_cloud(self) -> None:
        result = symnmf.cluster(np.vstack([noise(), 9 + noise()[:100]]), 6)
        warnings.simplefilter("ignore")
        stability = result.stability()
        assert stability is not None
        self.assertEqual(stability.clusters.argmax(), result.labels[-1])

    def test_a_hypergraph_has_none(self) -> None:
        self.assertIsNone(symnmf.cluster(counts(), 4, similarity="hypergraph").stability())

    def test_the_estimator_measures_only_if_asked(self) -> None:
        estimator = symnmf.SymNMF(6).fit(noise())
        self.assertIsNone(estimator.stability_)
        with self.assertWarnsRegex(UserWarning, "stability is low") as caught:
            estimator.set_params(measure_stability=True).fit(noise())
        self.assertEqual(caught.filename, __file__)
        self.assertTrue(pickle.loads(pickle.dumps(estimator)).stability_.is_low)

    def test_an_estimator_pickled_without_the_parameter_still_fits(self) -> None:
        older = symnmf.SymNMF(4)
        del vars(older)["measure_stability"]
        loaded = pickle.loads(pickle.dumps(older))
        self.assertIs(loaded.get_params()["measure_stability"], False)
        self.assert_same_partition(loaded.fit_predict(blobs()), TRUTH)
