// Clusters the same points as Math.NET, Tensor<T> and ML.NET hold them. It fails if a recipe misses the groups.
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;
using Microsoft.ML;
using Microsoft.ML.Data;
using SymNmf;

var random = new Random(1);
int[] groups = [.. Enumerable.Range(0, 300).Select(point => point % 3)];
float[][] points = [.. groups.Select(group => new[] { 4 * group + random.NextSingle(), random.NextSingle() })];

// Math.NET stores a dense matrix by columns, so it is copied.
Matrix<float> table = Matrix<float>.Build.DenseOfRowArrays(points);
Show("Math.NET, dense", Clusterer.ClusterPoints(table.ToArray(), 3).Labels);

// Its sparse matrices are CSR, and are borrowed.
Matrix<double> links = Matrix<double>.Build.Sparse(300, 300, (i, j) => i != j && groups[i] == groups[j] ? 1 : 0);
var csr = (SparseCompressedRowMatrixStorage<double>)links.Storage;
var graph = new CsrMatrix<double>(csr.RowCount, csr.ColumnCount, csr.RowPointers, csr.ColumnIndices, csr.Values);
Show("Math.NET, sparse", Clusterer.ClusterGraph(graph.AsSymmetric(), 3).Labels);

// A tensor is flattened in row order, whatever its strides.
Tensor<float> tensor = Tensor.Create(points.SelectMany(point => point).ToArray(), [300, 2]);
float[] flat = new float[tensor.FlattenedLength];
tensor.FlattenTo(flat);
var rows = new RowMajorMatrix<float>(flat, (int)tensor.Lengths[0], (int)tensor.Lengths[1]);
Show("Tensor<T>", Clusterer.ClusterPoints(rows, 3).Labels);

// ML.NET: fit on a column of vectors, and predict as a step of a pipeline.
var context = new MLContext();
IDataView data = context.Data.LoadFromEnumerable(points.Select(point => new Item { Features = point }));
var model = ClusterModel.FitPoints(data.GetColumn<float[]>("Features"), 3);
var step = context.Transforms.CustomMapping<Item, Labelled>(
    (item, output) => output.Cluster = model.Predict(item.Features), contractName: null);
Show("ML.NET", [.. step.Fit(data).Transform(data).GetColumn<int>("Cluster")]);

void Show(string recipe, int[] labels)
{
    double agreement = ClusterMeasures.AdjustedRandIndex(labels, groups);
    Console.WriteLine(FormattableString.Invariant($"{recipe}: ARI {agreement:0.00}"));
    Environment.ExitCode |= agreement < 0.99 ? 1 : 0;
}

internal sealed class Item
{
    [VectorType(2)]
    public float[] Features { get; set; } = [];
}

internal sealed class Labelled
{
    public int Cluster { get; set; }
}
