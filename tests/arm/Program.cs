// Checks that need no test framework, so that they compile ahead of time and run under an emulator.
using System.Numerics;
using System.Runtime.InteropServices;
using SymNmf;
using SymNmf.IO;

int passed = 0, failed = 0;
string prefetching = SimdSupport.CanPrefetch ? "prefetching" : "no prefetching";
Console.WriteLine($"{RuntimeInformation.ProcessArchitecture}, {SimdSupport.VectorBits} bits, {prefetching}");
foreach (string kind in new[] { "dense", "sparse" })
{
    foreach (var (rule, most) in new[] { (UpdateRule.Hals, 10), (UpdateRule.Bpp, 10), (UpdateRule.Pgncg, 3) })
    {
        Golden<double>(kind, rule, 1, 1e-9);
        Golden<double>(kind, rule, most, 1e-9);
        Golden<float>(kind, rule, 1, 1e-3);
    }
}

Tails<double>(1e-10);
Tails<float>(1e-3);
Blobs(NeighborSearch.Exact);
Blobs(NeighborSearch.Approximate);
LargeGraph();
Console.WriteLine($"{passed} passed, {failed} failed");
return failed == 0 ? 0 : 1;

void Report(string name, double error, double tolerance)
{
    bool isClose = error <= tolerance;
    (passed, failed) = isClose ? (passed + 1, failed) : (passed, failed + 1);
    Console.WriteLine($"{(isClose ? "ok" : "FAILED")}: {name}, error {error:0.0e0}");
}

void Golden<T>(string kind, UpdateRule rule, int iterations, double tolerance)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    string name = $"{kind}-{rule.ToString().ToLowerInvariant()}-{iterations}";
    SymmetricOperator<T> x = Read<T>(kind).AsSymmetric();
    var start = (RowMajorMatrix<T>)Read<T>(kind + "-start");
    RowMajorMatrix<T> found = SymmetricNmf.FactorizeWarm(x, start, Textbook(rule, iterations)).Factor;
    Report($"{name} in {typeof(T).Name}", Distance(Read<T>(name), found), tolerance);
}

// The dense and the sparse products share no kernel, and every rank leaves another tail to the masks.
void Tails<T>(double tolerance) where T : unmanaged, IFloatingPointIeee754<T>
{
    StoredMatrix<T> sparse = Read<T>("sparse");
    int size = sparse.Rows;
    T[] values = [.. Enumerable.Range(0, size * size).Select(index => sparse[index / size, index % size])];
    SymmetricOperator<T> dense = DenseSymmetric.FromValues(values, size);
    double worst = Enumerable.Range(1, 17).Max(rank => Distance(
        SymmetricNmf.Factorize(sparse.AsSymmetric(), rank, Textbook(UpdateRule.Hals, 2)).Factor,
        SymmetricNmf.Factorize(dense, rank, Textbook(UpdateRule.Hals, 2)).Factor));
    Report($"dense against sparse in {typeof(T).Name}, k = 1 to 17", worst, tolerance);
}

void Blobs(NeighborSearch search)
{
    const int Count = 900, Dimensions = 40, Groups = 3;
    var random = new Random(1);
    float Coordinate(int index) =>
        random.NextSingle() + (index / Dimensions % Groups == index % Dimensions % Groups ? 1 : 0);
    float[] values = [.. Enumerable.Range(0, Count * Dimensions).Select(Coordinate)];
    var points = new RowMajorMatrix<float>(values, Count, Dimensions);
    int[] labels = Clusterer.ClusterPoints(points, Groups, new() { Search = search }).Labels;
    Recovered($"points, {search} search", labels, Groups);
}

// A factor of this size is prefetched.
void LargeGraph()
{
    const int Size = 12_000, Groups = 8;
    int[] steps = [1, 7, 50, 333, -1, -7, -50, -333];
    int[] starts = [.. Enumerable.Range(0, Size + 1).Select(row => row * steps.Length)];
    int[] columns =
        [.. Enumerable.Range(0, Size).SelectMany(row => steps.Select(step => (row + Size + Groups * step) % Size))];
    SymmetricOperator<double> x = SparseSymmetric.FromPattern<double>(starts, columns).Normalize();
    Recovered("a graph of 8 components", SymmetricNmf.Factorize(x, Groups).Labels, Groups);
}

void Recovered(string name, int[] labels, int groups)
{
    int[] truth = [.. Enumerable.Range(0, labels.Length).Select(item => item % groups)];
    Report(name, 1 - ClusterMeasures.AdjustedRandIndex(labels, truth), 1e-9);
}

StoredMatrix<T> Read<T>(string name) where T : unmanaged, IFloatingPointIeee754<T> =>
    MatrixFile.Read<T>(Path.Join(args[0], name + ".mtx")).Matrix;

static SymNmfOptions Textbook(UpdateRule rule, int iterations) =>
    new() { Update = rule, Sketch = SketchMethod.None, Tolerance = 0, MaxIterations = iterations };

static double Distance<T>(StoredMatrix<T> expected, StoredMatrix<T> found) where T : unmanaged, IFloatingPointIeee754<T>
{
    double difference = 0, norm = 0;
    for (int row = 0; row < expected.Rows; row++)
    {
        for (int column = 0; column < expected.Columns; column++)
        {
            difference += Math.Pow(double.CreateChecked(expected[row, column] - found[row, column]), 2);
            norm += Math.Pow(double.CreateChecked(expected[row, column]), 2);
        }
    }

    return Math.Sqrt(difference / norm);
}
