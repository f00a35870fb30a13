"""Writes the NumPy and MATLAB test files into the current folder."""

import os
import struct

import h5py
import numpy as np
import scipy.io
import scipy.sparse as sp

A = np.array([[1, 0, 4, 0, 0, 0], [0, 0, 0, 0, 2, 0], [6, 0, 0, 7, 0, 0], [0, 3, 0, 0, 0, 5]], dtype=float)
coo, csr, csc = sp.coo_matrix(A), sp.csr_matrix(A), sp.csc_matrix(A)
labels = np.array([2, 2, 7, 1])
holed = np.where(A == 7, np.nan, A)
wide = np.arange(1500 * 1001, dtype=float).reshape(1500, 1001)

# Every file in "same" holds A.
os.mkdir("same")
for kind in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8".split():
    for order, layout in ("<C", ">F"):
        np.save(f"same/{kind}{layout}.npy", A.astype(order + kind, order=layout))
    if kind != "f2":
        scipy.io.savemat(f"same/{kind}.mat", {"A": A.astype(kind)})
for version in (2, 3):
    with open(f"same/version{version}.npy", "wb") as file:
        np.lib.format.write_array(file, A, version=(version, 0))
for layout in ("csr", "csc", "coo", "dia"):
    sp.save_npz(f"same/{layout}.npz", coo.asformat(layout), compressed=layout != "csc")
sp.save_npz("same/bsr.npz", coo.tobsr((2, 3)))
np.savez("same/text-format.npz", format="csr", shape=A.shape, data=csr.data, indices=csr.indices, indptr=csr.indptr)
for layout in "CF":
    np.savez(f"same/coords{layout}.npz", format=b"coo", shape=A.shape, data=coo.data, coords=np.array([coo.row, coo.col], order=layout))
np.savez("same/repeats.npz", format=b"coo", shape=A.shape, data=np.tile(coo.data / 2, 2)[::-1], row=np.tile(coo.row, 2)[::-1], col=np.tile(coo.col, 2)[::-1])
np.savez_compressed("same/labelled.npz", X=np.asfortranarray(A), y=labels, names=["a", "b"])
scipy.io.savemat("same/labelled.mat", {"note": "text", "gnd": labels, "fea": csc, "cell": np.array([1, "a"], dtype=object)}, do_compression=True)
for compress in (False, True):
    problem = {"title": "abc", "aux": {"coord": np.ones((4, 2))}, "none": [], "A": csc, "b": np.ones((4, 3))}
    scipy.io.savemat(f"same/problem{compress:d}.mat", {"Problem": problem}, do_compression=compress)
scipy.io.mmwrite("same/sparse.mtx", coo)
scipy.io.mmwrite("same/dense.mtx", A)
np.savetxt("same/savetxt.txt", A)


def mat5(path, order, flags, *parts):
    """A v5 file by hand, for forms that MATLAB writes and SciPy does not."""

    def element(tag, data):
        return struct.pack(order + "II", tag, len(data)) + data + bytes(-len(data) % 8)

    parts = [(6, "u4", flags), (6, "u4", A.shape), (16, "u1", list(b"A")), *parts]
    body = b"".join(element(tag, np.array(values, dtype=order + kind).tobytes()) for tag, kind, values in parts)
    with open(path, "wb") as file:
        file.write(b"MATLAB 5.0 MAT-file".ljust(124) + struct.pack(order + "HH", 0x100, 0x4D49) + element(14, body))


mat5("same/big-endian.mat", ">", [6, 0], (3, "i2", A.T))
mat5("same/spare-room.mat", ">", [5, 9], (5, "i4", [*csc.indices, 0, 0]), (5, "i4", csc.indptr), (9, "f8", [*csc.data, 0, 0]))
mat5("logical-bytes.mat", "<", [0x205, 7], (5, "i4", csc.indices), (5, "i4", csc.indptr), (9, "u1", [1] * 7))


def mat73(path, variables):
    def put(group, name, value):
        if isinstance(value, dict):
            item, kind = group.create_group(name), "struct"
            for field, inner in value.items():
                put(item, field, inner)
        elif sp.issparse(value):
            item, kind = group.create_group(name), "double"
            item.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
            item["jc"] = value.indptr.astype("u8")
            if value.nnz:
                item["ir"], item["data"] = value.indices.astype("u8"), value.data
        else:
            # MATLAB's chunks span the first dimension.
            chunks = (500, 12) if value.shape == (600, 500) else None
            packing = "gzip" if value.size > 100 else None
            item = group.create_dataset(name, data=value.T, chunks=chunks, compression=packing)
            kind = {"float32": "single", "int16": "int16", "uint16": "char"}.get(value.dtype.name, "double")
        item.attrs["MATLAB_class"] = np.bytes_(kind)

    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_group("#refs#")["a"] = A
        for name, value in variables.items():
            put(file, name, value)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


for kind in ("f8", "f4", "i2"):
    mat73(f"same/hdf-{kind}.mat", {"A": A.astype(kind), "text": np.ones((2, 3), "u2"), "gnd": labels[:, None].astype(float)})
mat73("same/hdf-problem.mat", {"Problem": {"A": csc, "b": np.ones((4, 3))}})
mat73("hdf-zeros.mat", {"Z": sp.csc_matrix((2, 3))})
mat73("hdf-wide.mat", {"W": wide})
mat73("hdf-striped.mat", {"W": np.arange(600 * 500, dtype=float).reshape(600, 500)})
mat73("hdf-complex.mat", {"A": np.zeros((2, 2), [("real", "f8"), ("imag", "f8")])})
mat73("hdf-nan.mat", {"A": holed})

tall = sp.csr_matrix(np.triu(wide[:1001]))
sp.save_npz("large-csr.npz", tall, compressed=False)
sp.save_npz("large-csc.npz", tall.tocsc(), compressed=False)
sp.save_npz("large-symmetric.npz", (tall + tall.T).tocsc(), compressed=False)
np.save("logical.npy", A > 0)
np.save("labels.npy", labels)
np.save("edges.npy", np.array([[0, 1], [7, 8], [1, 0]]))
np.save("fortran-wide.npy", np.asfortranarray(wide))
np.save("pickled.npy", np.array([{"a": 1}], dtype=object))
np.save("complex.npy", A * 1j)
np.save("cube.npy", np.ones((2, 2, 2)))
np.save("records.npy", np.zeros(3, [("x", "f8"), ("shape", "i4")]))
np.save("nan.npy", holed)
np.savez("several.npz", X=A, W=np.eye(3))
np.savez("huge.npz", format=b"coo", shape=[10**12, 10**12], data=[1.0], row=[0], col=[0])
np.savez("outside.npz", format=b"coo", shape=[2, 2], data=[1.0], row=[0], col=[2])
sp.save_npz("nan.npz", sp.csr_matrix(holed))
scipy.io.savemat("logical.mat", {"A": csc > 0})
scipy.io.savemat("several.mat", {"X": A, "W": np.eye(3)})
scipy.io.savemat("complex.mat", {"A": csc * 1j})
scipy.io.savemat("cube.mat", {"A": np.ones((2, 2, 2))})
scipy.io.savemat("nan.mat", {"A": holed})
scipy.io.savemat("version4.mat", {"A": A}, format="4")
