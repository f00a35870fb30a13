namespace SymNmf.IO;

/// <summary>How a file is encoded.</summary>
public enum FileFormat
{
    /// <summary>Matrix Market, coordinate or array (<c>.mtx</c>).</summary>
    MatrixMarket,

    /// <summary>Text with one edge a line. Read only.</summary>
    EdgeList,

    /// <summary>Text with one matrix row a line (<c>.csv</c>).</summary>
    Table,

    /// <summary>One NumPy array (<c>.npy</c>).</summary>
    Npy,

    /// <summary>An archive of NumPy arrays, or a SciPy sparse matrix (<c>.npz</c>). Read only.</summary>
    Npz,

    /// <summary>MATLAB v5, v6 or v7 (<c>.mat</c>).</summary>
    Mat,

    /// <summary>MATLAB v7.3, which is HDF5 (<c>.mat</c>). Read only.</summary>
    Mat73,

    /// <summary>GraphML (<c>.graphml</c>). Read only.</summary>
    GraphML,

    /// <summary>The Graph Modelling Language (<c>.gml</c>). Read only.</summary>
    Gml,

    /// <summary>A Pajek network (<c>.net</c>). Read only.</summary>
    Pajek,

    /// <summary>A METIS graph (<c>.graph</c>). Read only.</summary>
    Metis,

    /// <summary>Text with a vertex and its neighbours on each line, or Cytoscape's SIF. Read only.</summary>
    AdjacencyList,

    /// <summary>SVMlight or LIBSVM text. Read only.</summary>
    SvmLight,

    /// <summary>Apache Parquet. Read only.</summary>
    Parquet,

    /// <summary>AnnData, which is HDF5 (<c>.h5ad</c>). Read only.</summary>
    AnnData,

    /// <summary>Raw text with one document a line. Read only.</summary>
    TextLines,

    /// <summary>A folder with one document a file. Read only.</summary>
    TextFolder,
}
