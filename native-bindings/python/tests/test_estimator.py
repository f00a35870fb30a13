import pickle
from typing import Any

import numpy as np
import pandas
from numpy.testing import assert_array_equal
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

from support import Case, blobs, counts, groups, planted_graph
from symnmf import SymNMF

TRUTH = groups(240, 4)
INPUTS: dict[Any, Any] = {
    "nearest_neighbors": blobs(), "cosine": blobs(), "precomputed": planted_graph(), "documents": counts(),
}


class EstimatorTests(Case):
    def test_the_checks_of_scikit_learn_pass(self) -> None:
        for checked in SymNMF(), SymNMF(2, affinity="cosine"), SymNMF(2, affinity="precomputed"):
            affinity = checked.affinity
            for estimator, check in check_estimator(checked, generate_only=True):
                # That one check passes points, whatever the tags say.
                if (affinity, check.func.__name__) != ("precomputed", "check_clustering"):
                    with self.subTest(affinity=affinity, check=check.func.__name__):
                        check(estimator)

    def test_each_affinity_finds_the_groups_and_predicts_after_a_pickle(self) -> None:
        for affinity, x in INPUTS.items():
            estimator = SymNMF(4, affinity=affinity, random_state=np.random.default_rng(1), n_jobs=-2)
            self.assert_same_partition(estimator.fit_predict(x), TRUTH)
            assert_array_equal(pickle.loads(pickle.dumps(estimator)).predict(x), estimator.labels_)

    def test_changing_the_points_after_the_fit_does_not_change_it(self) -> None:
        points = blobs()
        estimator = SymNMF(4).fit(points)
        points[:] = points[::-1].copy()
        assert_array_equal(estimator.predict(blobs(seed=9)), estimator.labels_)

    def test_a_grid_search_slices_a_precomputed_graph_and_picks_the_true_count(self) -> None:
        search = GridSearchCV(
            SymNMF(affinity="precomputed"), {"n_clusters": [2, 4, 8]}, scoring="adjusted_rand_score",
            cv=KFold(3, shuffle=True, random_state=0), error_score="raise")
        self.assertEqual(search.fit(planted_graph(), TRUTH).best_params_, {"n_clusters": 4})

    def test_a_pipeline_goes_from_text_to_labels(self) -> None:
        texts = [" ".join(f"term{term}" for term in row.indices) for row in counts()]
        pipeline = make_pipeline(CountVectorizer(), SymNMF(4, affinity="documents"))
        self.assert_same_partition(pipeline.fit(texts).predict(texts), TRUTH)

    def test_columns_in_another_order_are_refused(self) -> None:
        table = pandas.DataFrame(blobs()).add_prefix("x")
        self.assertRaisesRegex(ValueError, "feature names", SymNMF(4).fit(table).predict, table.iloc[:, ::-1])
