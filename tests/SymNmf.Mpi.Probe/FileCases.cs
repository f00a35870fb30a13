using System.IO.Compression;
using System.Text;

namespace SymNmf.Mpi.Probe;

/// <summary>Reading by blocks and writing through rank 0, against the readers and writers of one process.</summary>
internal static class FileCases
{
    private const string Banner = "%%MatrixMarket matrix coordinate ";

    public static void Run(Cases cases)
    {
        var random = new Random(3);
        long[] ids = [.. Enumerable.Range(0, 40).Select(index => index % 3 == 0 ? index : index % 3 == 1 ? 1000L * index : 300_000_000_000_000_000L + index)];
        string Lines(Func<int, int, string> line) => string.Concat(Enumerable.Range(0, 400).Select(_ => line(random.Next(40), random.Next(40)) + "\n"));
        string pairs = Lines((row, column) => $"{ids[row]} {ids[column]}"), weighted = Lines((row, column) => $"{row + 1} {column + 1} {random.Next(-2, 9) / 4.0 + 0.1}");
        RowMajorMatrix<double> symmetric = Blocks.Dense(45, 45, (row, column) => 1.0 + row * column % 11);
        string[] paths =
        [
            cases.Save("gaps.edges", "# a comment\n" + pairs),
            cases.Save("weighted.csv", "source,target,weight\n" + weighted.Replace(' ', ',')),
            cases.Save("loops.edges", "0 1 2.5\n1 1 4\n2 1 1.5\n"),
            cases.Save("packed.edges.gz", path =>
            {
                using var stream = new GZipStream(File.Create(path), CompressionLevel.Fastest);
                stream.Write(Encoding.ASCII.GetBytes(pairs));
            }),
            cases.Save("symmetric.mtx", Banner + "real symmetric\n44 44 400\n" + weighted),
            cases.Save("pattern.mtx", Banner + "pattern symmetric\n40 40 400\n" + Lines((row, column) => $"{row + 1} {column + 1}")),
            cases.Save("rounded.mtx", Banner + "real general\n5 5 4\n1 5 0.3\n5 1 0.30000001\n2 4 0\n3 3 1\n"),
            cases.Save("array.mtx", path => MatrixFile.Write(path, symmetric)),
            cases.Save("dense.npy", path => MatrixFile.Write(path, symmetric)),
        ];
        foreach (string path in paths)
            cases.Case(Path.GetFileName(path), () => CompareRead(cases, path, null, (value, _) => value));

        string[] lopsided =
        [
            cases.Save("general.mtx", Banner + "real general\n40 40 400\n" + weighted),
            cases.Save("skew.mtx", Banner + "real skew-symmetric\n3 3 2\n2 1 4\n3 1 -1\n"),
            cases.Save("lopsided.npy", path => MatrixFile.Write(path, Blocks.Dense(45, 45, (row, column) => row - 0.5 * column))),
            paths[1],
        ];
        foreach (string path in lopsided)
        {
            cases.Case(Path.GetFileName(path) + " by max", () => CompareRead(cases, path, Symmetrization.Max, Math.Max));
            cases.Case(Path.GetFileName(path) + " by mean", () => CompareRead(cases, path, Symmetrization.Mean, (one, other) => (one + other) / 2));
            cases.Case(Path.GetFileName(path) + " by sum", () => CompareRead(cases, path, Symmetrization.Sum, (one, other) => one + other));
        }

        cases.Case("blocks are balanced by entries", () =>
        {
            // The first vertices have by far the most edges, and there are too many entries to count them all.
            string path = cases.Save("skewed.edges", string.Concat(Enumerable.Range(1, 150_000).Select(vertex => $"{vertex % 100} {vertex + 100}\n")));
            DistributedMatrix<double> x = DistributedMatrix.Read<double>(cases.Job, path);
            var block = (SparseBlock<double>)x.Block;
            cases.Expect(x.Source!.IsParsedInRanges == cases.Job.Size > 1, "every rank parsed the whole file");
            cases.Expect(Math.Abs(block.LocalEntries * cases.Job.Size / 300_000.0 - 1) < 0.04, $"this rank has {block.LocalEntries} of 300000 entries");
        });
        CompareWritten(cases);
    }

    private static void CompareRead(Cases cases, string path, Symmetrization? rule, Func<double, double, double> combine)
    {
        using ReadResult<double> whole = MatrixFile.Read(path);
        DistributedMatrix<double> x = DistributedMatrix.Read<double>(cases.Job, path, symmetrize: rule);
        cases.ExpectEqual(whole.Matrix.Rows, x.Size, "the number of vertices");
        cases.ExpectEqual(string.Join('|', whole.Notes), string.Join('|', x.Notes), "the notes");
        for (int row = 0; row < x.LocalRows; row++)
            cases.ExpectEqual(whole.RowName(x.FirstRow + row), $"{x.VertexId(row)}", "an id");

        // The product with the identity shows every entry, and a difference in rounding between mirror images is allowed.
        using var backend = Backends.Backend<double>.Create(new() { Threads = 1 });
        backend.Executor.Ranks = x.Layout;
        Runtime.MatrixView<double> identity = backend.Arena.ZeroMatrix<double>(x.LocalRows, x.Size);
        Runtime.MatrixView<double> image = backend.Arena.Matrix<double>(x.LocalRows, x.Size);
        for (int row = 0; row < x.LocalRows; row++)
            identity[row, x.FirstRow + row] = 1;
        x.Block.Apply(backend, identity, image);
        RowMajorMatrix<double> expected = Blocks.Dense(x.Size, x.Size, (row, column) => combine(whole.Matrix[column, row], whole.Matrix[row, column]));
        cases.ExpectRows(expected, x.FirstRow, RowMajorMatrix<double>.CopyOf(image), 0);
        cases.ExpectEqual(expected.CountNonzeros(), x.CountNonzeros(), "the number of non-zeros");
    }

    private static void CompareWritten(Cases cases)
    {
        // A ring whose ids have gaps, and a factor with an unused column and an uncovered row.
        string input = cases.Save("ring.edges", string.Concat(Enumerable.Range(0, 900).Select(vertex => $"{3 * vertex} {3 * ((vertex + 1) % 900)}\n")));
        DistributedMatrix<double> x = DistributedMatrix.Read<double>(cases.Job, input);
        RowMajorMatrix<double> factor = Blocks.Dense(900, 4, (row, column) => column == 1 || row == 700 ? 0 : Math.Abs(Math.Sin(row + 7 * column)) + (row > 800 && column == 3 ? 1 : 0));
        RowMajorMatrix<double> rows = Blocks.DenseRows<double>(factor, x.FirstRow, x.LocalRows);
        foreach (string extension in new[] { ".npy", ".mtx", ".csv", ".mat" })
        {
            cases.Case("the factor as " + extension, () =>
            {
                x.WriteFactor(cases.PathOf("ranks" + extension), rows.AsMatrixSpan());
                ExpectSameBytes(cases.Save("one" + extension, path => MatrixFile.Write(path, factor, new() { Variable = "H" })), cases.PathOf("ranks" + extension));
                if (extension is ".npy" or ".mtx")
                    cases.ExpectRows(factor, x.FirstRow, x.ReadFactor(cases.PathOf("ranks" + extension)), 0);
            });
        }

        cases.Case("the labels", () =>
        {
            var result = new DistributedResult<double>(x.Layout, x.Ids, new(rows, default, []));
            var clusters = ClusterAssignment.FromFactor(factor.AsMatrixSpan());
            result.WriteLabels(cases.PathOf("ranks-labels.csv"));
            cases.Expect(result.ClusterSizes.SequenceEqual(clusters.Sizes) && result.Uncovered == 1, "the sizes differ");
            ExpectSameBytes(cases.PathOf("ranks-labels.csv"), cases.Save("one-labels.csv", path =>
            {
                using FileStream stream = File.Create(path);
                LabelFile.Write<double>(stream, MatrixFile.Read(input).RowName, clusters.Labels, clusters.Strengths);
            }));
        });
        if (OperatingSystem.IsLinux())
            cases.Refusal<IOException>("a full disk", "space", () => BlockWriter.WriteLabels(x.Layout, cases.Job.Rank == 0 ? FullDisk() : Stream.Null, x.Ids, new int[x.LocalRows], new double[x.LocalRows]));

        void ExpectSameBytes(string one, string other) => cases.Expect(File.ReadAllBytes(one).SequenceEqual(File.ReadAllBytes(other)), "the files differ");

        static FileStream FullDisk() => new("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }
}
