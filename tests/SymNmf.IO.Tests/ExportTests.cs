using System.IO.Compression;
using PureHDF;
using SymNmf.IO.Hdf5;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Tests;

/// <summary>Files that NetworkX, igraph, scikit-learn, pandas and anndata write, and graph formats typed out.</summary>
public class ExportTests(PythonFiles files)
{
    private const string Graph = "0 2 1 0 0; 2 0 0.5 0 0; 1 0.5 0 3 0; 0 0 3 0 0; 0 0 0 0 0";

    [Theory]
    [InlineData("graph-networkx.graphml", FileFormat.GraphML)]
    [InlineData("graph-igraph.graphml", FileFormat.GraphML)]
    [InlineData("graph-networkx.gml", FileFormat.Gml)]
    [InlineData("graph-igraph.gml", FileFormat.Gml)]
    [InlineData("graph-networkx.net", FileFormat.Pajek)]
    [InlineData("graph-igraph.net", FileFormat.Pajek)]
    public void A_graph_keeps_its_weights_its_names_and_its_lone_vertex(string name, FileFormat format)
    {
        var options = new ReadOptions { TruthColumn = format == FileFormat.Pajek ? null : "club" };
        ReadResult<double> result = Read(Gzip(File.ReadAllBytes(files.Export(name))), options);
        Assert.Equal((format, InputKind.Edges, Graph), (result.Format, result.Kind, Show(result.Matrix)));
        Assert.Equal(["ann", "bo b", "c&y", "Zoë", "lone"], result.RowNames!);
        Assert.Equal(format == FileFormat.Pajek ? null : [0, 0, 1, 1, 2], result.Truth?.Classes.ToArray());
        Assert.Equal(8, MatrixFile.Read(files.Export(name), new() { WeightColumn = "none" }).Matrix.Sum());
    }

    [Fact]
    public void GraphML_saved_again_as_UTF16_is_read()
    {
        string text = File.ReadAllText(files.Export("graph-networkx.graphml"));
        Assert.Equal(Graph, Show(Read(Encoding.Unicode.GetBytes("\uFEFF" + text)).Matrix));
    }

    [Fact]
    public void Adjacency_lists_are_known_by_their_extension() =>
        Assert.Equal("0 1 1 0 0; 1 0 1 0 0; 1 1 0 1 0; 0 0 1 0 0; 0 0 0 0 0",
            Show(MatrixFile.Read(files.Export("graph.adjlist")).Matrix));

    [Theory]
    [InlineData("g.graph", "% a comment\n4 2\n2\n1 3\n2\n\n", "0 1 0 0; 1 0 1 0; 0 1 0 0; 0 0 0 0")]
    [InlineData("g.graph", "3 2 011 2\n9 9 2 5\n9 9 1 5 3 7\n9 9 2 7\n", "0 5 0; 5 0 7; 0 7 0")]
    [InlineData("g", "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "0 1 1 1; 1 0 1 1; 1 1 0 1; 1 1 1 0")]
    [InlineData("g", "*Network x\n*Vertices 3\n*Arcslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
        "0 1 1; 1 0 0; 1 0 0")]
    [InlineData("g", "*Vertices 3 1\n*Matrix\n2 0.5\n", "0 2 0.5; 2 0 0; 0.5 0 0")]
    [InlineData("g.sif", "a b\tpp\tc\td\ne\n", "0 1 1 0; 1 0 0 0; 1 0 0 0; 0 0 0 0")]
    [InlineData("g", "Creator \"x\"\ngraph\n[node[id 1 label \"a\n]\" graphics[x 1]] node[id 2] edge[source 1 target 2 "
        + "value 4]]", "0 4; 4 0")]
    [InlineData("g", "<graphml><key id='w' for='edge' attr.name='weight'><default>3</default></key><graph><node "
        + "id='a'><graph>"
        + "<node id='b'/></graph></node><edge source='a' target='b'/></graph></graphml>", "0 3; 3 0")]
    public void Each_part_of_a_graph_format_is_read(string name, string text, string matrix) =>
        Assert.Equal(matrix, Show(Read(text, name: name).Matrix));

    [Theory]
    [InlineData("g.graph", "4 3\n2\n1 3\n2\n", "declares 4 vertices and 3 edges")]
    [InlineData("g.graph", "3 2\n2 3\n1\n2\n", "both of its ends")]
    [InlineData("g", "*Vertices 2000000000\n*Edges\n1 2\n", "too large")]
    [InlineData("g", "*Vertices 2\n*Edges\n1 3\n", "line 3")]
    [InlineData("g", "graph [ node [ id 1 ]", "cut off")]
    [InlineData("g", "<!DOCTYPE g [<!ENTITY a 'b'>]><graphml><graph><node id='&a;'/></graph></graphml>",
        "undeclared entity")]
    [InlineData("g", "1 1:2 2:3\n1 2000000000:1\n", "too large")]
    [InlineData("g", "c a comment\np edge 2 1\ne 1 2\n", "DIMACS")]
    [InlineData("g", "{\"nodes\": [], \"links\": []}", "JSON")]
    [InlineData("g", "X\n\0\0\0\u0003", "RDS")]
    public void A_fault_or_a_foreign_format_is_named(string name, string text, string words) =>
        Refused(() => Read(text, name: name), words);

    [Fact]
    public void Exports_that_are_not_read_are_refused_by_name()
    {
        Refused(() => MatrixFile.Read(files.Export("graph.gexf")), "GEXF", "GraphML");
        Refused(() => MatrixFile.Read(files.Export("graph.dot")), "DOT", "GraphML");
        var workbook = new MemoryStream();
        using (var archive = new ZipArchive(workbook, ZipArchiveMode.Create))
            archive.CreateEntry("xl/workbook.xml");
        Refused(() => Read(workbook.ToArray()), "xlsx", "CSV");
    }

    [Theory]
    [InlineData("zero.svm", "label")]
    [InlineData("one.svm", "label")]
    [InlineData("dense.h5ad", "batch")]
    [InlineData("csr.h5ad", "batch")]
    [InlineData("csc.h5ad", "batch")]
    public void Rows_come_with_their_labels(string name, string truth)
    {
        ReadResult<double> result = MatrixFile.Read(files.Export(name), new() { TruthColumn = truth });
        Assert.Equal(PythonFiles.Matrix, Show(result.Matrix));
        Assert.Equal([0, 0, 1, 2], result.Truth!.Classes.ToArray());
    }

    [Fact]
    public void AnnData_offers_its_embeddings_and_graphs()
    {
        string path = files.Export("csr.h5ad");
        ReadResult<double> counts = MatrixFile.Read(path, new() { TruthColumn = "kind" });
        Assert.Equal(("p", "g5"), (counts.RowName(0), counts.ColumnNames![5]));
        Assert.Equal([0, 0, -1, 1], counts.Truth!.Classes.ToArray());
        Assert.Contains("'obsm/X_pca' (4 x 2)", string.Concat(counts.Notes));
        ReadResult<double> points = MatrixFile.Read(path, new() { Variable = "X_pca" });
        Assert.Equal((InputKind.Points, "1.5 0.5; 0.5 0.5; 6.5 0.5; 0.5 3.5"), (points.Kind, Show(points.Matrix)));
        ReadResult<double> graph = MatrixFile.Read(path, new() { Variable = "obsp/connectivities" });
        Assert.Equal((InputKind.Matrix, "17 0 6 0; 0 4 0 0; 6 0 85 0; 0 0 0 34"), (graph.Kind, Show(graph.Matrix)));
        Refused(() => MatrixFile.Read(path, new() { TruthColumn = "type" }), "'kind'");
    }

    [Theory]
    [InlineData("digits.csv")]
    [InlineData("digits.npy")]
    public void Handwritten_digits_are_points(string name)
    {
        ReadResult<double> result = MatrixFile.Read(files.Export(name));
        Assert.Equal((InputKind.Points, false, 1797, 64),
            (result.Kind, result.IsKindAmbiguous, result.Matrix.Rows, result.Matrix.Columns));
    }

    [Theory]
    [InlineData("large-csr.npz", false)]
    [InlineData("large-csc.npz", false)]
    [InlineData("large-symmetric.npz", true)]
    public void A_sparse_archive_large_enough_for_two_threads_has_every_entry(string name, bool isSymmetric)
    {
        StoredMatrix<double> matrix = MatrixFile.Read(files[name]).Matrix;
        Assert.True(Enumerable.Range(0, 1001 * 1001).All(cell => matrix[cell / 1001, cell % 1001]
            == Upper(cell / 1001, cell % 1001) + (isSymmetric ? Upper(cell % 1001, cell / 1001) : 0)));

        static double Upper(int row, int column) => column >= row ? 1001 * row + column : 0;
    }

    [Fact]
    public void Chunks_that_span_the_first_dimension_are_fetched_once_each()
    {
        StoredMatrix<double> matrix = MatrixFile.Read(files["hdf-striped.mat"]).Matrix;
        Assert.True(Enumerable.Range(0, 600 * 500).All(cell => matrix[cell / 500, cell % 500] == cell));
        using FileStream file = File.OpenRead(files["hdf-striped.mat"]);
        var context = ReadContext.For<double>("file", null, default);
        Assert.Equal(600 / 12, Hdf5File.Read(file, context, opened =>
        {
            using var stream = new DatasetStream(opened.Root.Dataset("W"), context);
            stream.CopyTo(Stream.Null);
            return stream.Fetches;
        }));
    }

    [Fact]
    public void Labels_load_in_SciPy()
    {
        using var folder = new Folder();
        foreach ((string name, FileFormat format) in new[] { ("a.npy", FileFormat.Npy), ("a.mat", FileFormat.Mat) })
        {
            using FileStream file = File.Create(folder[name]);
            LabelFile.Write<float>(file, format, vertex => vertex == 0 ? "Zoë" : "7", [1, -1], [0.5f, 0]);
        }

        Assert.Equal("[1, -1] [1.0, -1.0] [0.5, 0.0] True", OutsideProgram.Python(folder.Root, "-c",
            "import numpy, scipy.io; m = scipy.io.loadmat('a.mat', squeeze_me=True); "
                + "print(numpy.load('a.npy').tolist(), "
            + "m['cluster'].tolist(), m['strength'].tolist(), m['vertex'].tolist() == ['Zo\\xeb', '7'])"));
        Assert.Equal("1 7", OutsideProgram.Octave(folder.Root, "load a.mat; printf('%d %s', cluster(1), vertex{2})"));
    }
}
