"""Writes files with NetworkX, igraph, scikit-learn, pandas and anndata into the current folder."""

import anndata
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse as sp
from sklearn.datasets import dump_svmlight_file, load_digits

# Every file in the family "graph" holds these edges, and a vertex without any.
graph = nx.Graph()
graph.add_nodes_from(["ann", "bo b", "c&y", "Zoë", "lone"])
nx.set_node_attributes(graph, dict(zip(graph, "xxyyz")), "club")
graph.add_weighted_edges_from([("ann", "bo b", 2), ("bo b", "c&y", 0.5), ("c&y", "Zoë", 3.0), ("ann", "c&y", 1)])
nx.write_graphml(graph, "graph-networkx.graphml")
nx.write_gml(graph, "graph-networkx.gml")
nx.write_pajek(graph, "graph-networkx.net")
nx.write_gexf(graph, "graph.gexf")
nx.write_adjlist(graph, "graph.adjlist", delimiter=";")

same = igraph.Graph.Weighted_Adjacency(nx.to_numpy_array(graph).tolist(), mode="undirected")
same.vs["name"], same.vs["club"] = list(graph), list("xxyyz")
same.write_graphml("graph-igraph.graphml")
same.write_gml("graph-igraph.gml")
same.write_dot("graph.dot")
same.vs["id"] = same.vs["name"]
same.write_pajek("graph-igraph.net")

A = np.array([[1, 0, 4, 0, 0, 0], [0, 0, 0, 0, 2, 0], [6, 0, 0, 7, 0, 0], [0, 3, 0, 0, 0, 5]], dtype="f4")
dump_svmlight_file(A, [2, 2, 7, 1], "zero.svm", comment="made for a test")
dump_svmlight_file(A, [2, 2, 7, 1], "one.svm", zero_based=False, query_id=[1, 1, 2, 2])

for name, matrix in (("dense", A), ("csr", sp.csr_matrix(A)), ("csc", sp.csc_matrix(A))):
    cells = anndata.AnnData(
        matrix,
        obs=pd.DataFrame({"kind": pd.Categorical(["t", "t", None, "b"]), "batch": [2, 2, 7, 1]}, index=list("pqrs")),
        var=pd.DataFrame(index=[f"g{gene}" for gene in range(6)]),
    )
    cells.obsm["X_pca"] = A[:, :2] + 0.5
    cells.obsp["connectivities"] = sp.csr_matrix(A @ A.T)
    cells.write_h5ad(f"{name}.h5ad", compression="gzip" if name == "csr" else None)

digits = load_digits(as_frame=True).frame
digits.to_csv("digits.csv")
np.save("digits.npy", np.where(digits.values[:, :64] > 3, digits.values[:, :64], 0).astype("u1"))
