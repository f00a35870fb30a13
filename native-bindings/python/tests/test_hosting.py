import shutil
from pathlib import Path
from typing import Any

import symnmf
from support import Case, blobs, planted_graph

ENDLESS: dict[str, Any] = {"tolerance": 0, "max_iterations": 10**9}


class HostingTests(Case):
    def test_progress_sees_both_stages_and_can_stop(self) -> None:
        seen: list[symnmf.Progress] = []
        symnmf.cluster(blobs(), 4, progress=seen.append)
        self.assertEqual((seen[0].stage, seen[-1].stage), ("search", "iteration"))
        result = symnmf.factorize(planted_graph(), 4, progress=lambda now: now.iteration == 3, **ENDLESS)
        self.assertEqual((result.stop_reason, result.iterations), ("cancelled", 3))

    def test_an_error_in_the_callback_reaches_the_caller(self) -> None:
        for x in planted_graph(), blobs():
            with self.assertRaises(ZeroDivisionError):
                symnmf.cluster(x, 4, progress=lambda now: now.run // 0)

    def test_ctrl_c_ends_a_solve_and_a_search_and_leaves_the_library_usable(self) -> None:
        printed = self.python("""if True:
            import os, signal, threading, numpy, symnmf
            from support import planted_graph
            signal.signal(signal.SIGINT, signal.default_int_handler)
            graph, points = planted_graph(), numpy.random.default_rng(0).random((1_000_000, 32), dtype="f4")
            for work in (lambda: symnmf.factorize(graph, 4, tolerance=0, max_iterations=10**9),
                         lambda: symnmf.cluster(points, 4, search="exact")):
                threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
                try:
                    work()
                except KeyboardInterrupt:
                    print("interrupted")
            print(symnmf.cluster(graph, 4).n_clusters)""")
        self.assertEqual(printed.split(), ["interrupted", "interrupted", "4"])

    def test_calls_share_a_thread_which_keeps_no_array_and_ends(self) -> None:
        printed = self.python("""if True:
            import threading, weakref, support, symnmf
            threads, points = set(), support.blobs()
            for _ in range(3):
                symnmf.cluster(points, 4, threads=1, progress=lambda now: threads.add(threading.current_thread()))
            watched = weakref.ref(points)
            del points
            print(len(threads), watched() is None)
            threads.pop().join(30)
            print(threading.active_count(), symnmf.cluster(support.blobs(), 4).n_clusters)""")
        self.assertEqual(printed.split(), ["1", "True", "1", "4"])

    def test_the_variable_overrides_the_library_which_also_works_alone(self) -> None:
        copy = shutil.copy(symnmf.library_info().path, self.folder)
        script = "import symnmf, support; symnmf.cluster(support.blobs(), 4); print(symnmf.library_info().path)"
        self.assertEqual(self.python(script, SYMNMF_LIBRARY=copy).strip(), copy)
        missing = str(Path(copy).with_name("missing.so"))
        self.assertRegex(self.python(script, SYMNMF_LIBRARY=missing), "OSError.*missing.so.*SYMNMF_LIBRARY")

    def test_the_estimator_works_without_scikit_learn(self) -> None:
        printed = self.python("""if True:
            import sys, support, symnmf
            sys.modules["sklearn"] = None
            estimator = symnmf.SymNMF().set_params(n_clusters=4).fit(support.blobs())
            print(estimator.get_params()["n_clusters"], len(set(estimator.predict(support.blobs()))))""")
        self.assertEqual(printed.split(), ["4", "4"])
