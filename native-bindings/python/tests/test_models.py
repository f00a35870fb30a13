import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import symnmf
from support import Case, blobs, counts, planted_graph


class ModelTests(Case):
    def test_unseen_items_get_the_numbers_of_the_fit(self) -> None:
        graph = planted_graph(480)
        for seen, unseen in (blobs(), blobs(seed=9)), (counts(), counts(seed=9)), (graph[::2, ::2], graph[1::2, ::2]):
            result = symnmf.cluster(seen, 4)
            model = result.model()
            assert_array_equal(model.predict(unseen), result.labels)
            assert_array_equal([model.predict(unseen[row:row + 1])[0] for row in range(240)], result.labels)
            assert_array_equal(model.predict_memberships(unseen).argmax(axis=1), result.labels)
            assert_allclose(model.predict_memberships(unseen[:1]).sum(), 1, rtol=1e-6)
            self.assertEqual(model.predict(unseen[:0]).shape, (0,))
            self.assertRaises(ValueError, model.predict, unseen[:1, 1:])

    def test_a_model_keeps_nothing_of_its_input_and_survives_a_file_and_a_pickle(self) -> None:
        points = blobs()
        model = symnmf.cluster(points, 4).model()
        points[:] = np.nan
        model.save(self.folder / "grün.symnmf")
        for copy in model, symnmf.Model.load(self.folder / "grün.symnmf"), pickle.loads(pickle.dumps(model)):
            assert_array_equal(copy.predict(blobs(seed=9)), model.labels)

    def test_the_tool_and_python_read_each_other(self) -> None:
        file = str(self.folder / "model.symnmf")
        labels = self.tool_labels(["cluster"], blobs(), "-k", "4", "--model", file)
        assert_array_equal(symnmf.Model.load(file).predict(blobs(seed=9)), labels)
        model = symnmf.cluster(blobs()[::-1], 4).model()
        model.save(file)
        assert_array_equal(self.tool_labels(["predict", file], blobs(seed=9)), model.labels[::-1])

    def test_a_refit_keeps_the_numbers(self) -> None:
        model = symnmf.cluster(blobs(), 4).model()
        assert_array_equal(model.refit(blobs(seed=9)[::-1]).labels, model.labels[::-1])

    def test_threads_share_a_model(self) -> None:
        model = symnmf.cluster(blobs(), 4).model()
        with ThreadPoolExecutor(4) as pool:
            parts = list(pool.map(model.predict, np.split(blobs(seed=9), 8)))
        assert_array_equal(np.concatenate(parts), model.labels)

    def test_bad_files_are_errors(self) -> None:
        model = symnmf.cluster(blobs(), 4).model()
        self.assertRaises(FileNotFoundError, symnmf.Model.load, self.folder / "missing")
        self.assertRaises(OSError, model.save, self.folder / "missing" / "model")
        self.assertRaises(ValueError, symnmf.Model.from_bytes, model.to_bytes()[:500])
        self.assertRaises(MemoryError, symnmf.Model.from_bytes, model.to_bytes(), memory_limit=1000)
