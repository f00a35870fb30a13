"""The constants, structs and signatures of symnmf.h."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p

AUTO = -1
ROW_MAJOR, COLUMN_MAJOR, CSR, CSC = range(4)
VALUE_TYPES = "dfeb"  # NumPy's letters for float64, float32, float16 and int8
FACTOR, HISTORY, FEATURE_FACTOR = range(3)
KINDS = ("graph", "points", "documents")
STAGES = ("search", "iteration")
STOP_REASONS = ("converged", "iteration_limit", "time_limit", "cancelled")
ERRORS: dict[int, type[Exception]] = {
    1: ValueError, 2: ValueError, 3: MemoryError, 5: FloatingPointError, 6: OSError, 7: ValueError,
}


class Matrix(ctypes.Structure):
    _fields_ = [
        ("layout", c_int32), ("value_type", c_int32), ("offset_type", c_int32), ("index_type", c_int32),
        ("rows", c_int64), ("columns", c_int64), ("entries", c_int64),
        ("values", c_void_p), ("offsets", c_void_p), ("indices", c_void_p),
    ]


class Progress(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("stage", c_int32), ("run", c_int32), ("iteration", c_int32), ("is_sketched", c_int32),
        ("share", c_double), ("residual", c_double), ("seconds", c_double),
    ]


ProgressFunction = ctypes.CFUNCTYPE(c_int, POINTER(Progress), c_void_p)


class Options(ctypes.Structure):
    """The numbers are set by name, so they need only room, and a newer library's options work with no change here."""

    _fields_ = [
        ("size", c_size_t), ("progress", ProgressFunction), ("user_data", c_void_p), ("cancel", c_void_p),
        ("start", c_void_p), ("start_labels", c_void_p), ("features", c_void_p), ("numbers", c_int64 * 64),
    ]


class Result(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("kind", c_int32), ("items", c_int32), ("rank", c_int32), ("clusters", c_int32),
        ("iterations", c_int32), ("stop_reason", c_int32), ("has_factor", c_int32), ("is_count_clear", c_int32),
        ("residual", c_double), ("seconds", c_double), ("feature_weight", c_double),
        ("labels", c_void_p), ("strengths", c_void_p), ("columns", c_void_p),
        ("update", c_char_p), ("sketch", c_char_p), ("init", c_char_p), ("notes", c_char_p),
        ("similarity", c_char_p), ("levels", c_int32), ("level_clusters", c_void_p), ("level_labels", c_void_p),
    ]


class Model(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("kind", c_int32), ("items", c_int32), ("clusters", c_int32), ("columns", c_int32),
        ("labels", c_void_p),
    ]


# A letter for each parameter: pointer, text, 32-bit integer, 64-bit integer, size or double.
_TYPES = {"p": c_void_p, "t": c_char_p, "i": c_int32, "l": c_int64, "s": c_size_t, "d": c_double}
_SIGNATURES = {
    "last_error": "", "about": "pp", "free": "p", "options_init": "ps", "options_set": "ptt",
    "factorize": "pipp", "cluster": "piipp", "result_free": "p", "result_matrix": "pip", "modularity": "pp",
    "stability": "ppppp", "memberships": "pdpp", "tree": "ppp", "cut": "pipp", "split": "piipp", "top_terms": "pipp",
    "model_create": "ppp", "model_free": "p", "predict": "ppppp", "refit": "pppp",
    "save": "pt", "load": "tpp", "save_bytes": "ppp", "load_bytes": "tlpp",
}


def declare(library: ctypes.CDLL) -> None:
    for name, letters in _SIGNATURES.items():
        function = getattr(library, "symnmf_" + name)
        function.argtypes = [_TYPES[letter] for letter in letters]
        function.restype = c_char_p if name == "last_error" else None if name.endswith("free") else c_int
