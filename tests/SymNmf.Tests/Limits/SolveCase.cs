using CsCheck;

namespace SymNmf.Tests.Limits;

/// <summary>A small solve drawn from every method, start and kind of operator.</summary>
internal sealed record SolveCase(SymNmfOptions Options, string Kind, int Size, int Rank)
{
    public static Gen<SolveCase> All { get; } = Gen.Select(
        Gen.OneOfConst([.. Methods.Pairs]),
        Gen.Enum<StartMethod>(),
        Gen.OneOfConst("sparse", "dense", "bipartite", "low-rank", "hypergraph", "custom"),
        Gen.Int[20, 260],
        Gen.Int[1, 14],
        Gen.Int[0, 11],
        Create);

    public bool IsWarm => Options.Start == StartMethod.Given;

    public RowMajorMatrix<T> Start<T>() where T : unmanaged, IFloatingPointIeee754<T> =>
        (Matrices.Uniform(Size, Rank, 3) / 10).ToRowMajor<T>();

    public SymmetricOperator<T> Operator<T>() where T : unmanaged, IFloatingPointIeee754<T>
    {
        // The last vertex has no edges.
        Dense graph = Kind == "bipartite" ? Matrices.Planted(Size, 2, 1, 0, 0.9) : Matrices.Planted(Size, 4, 1);
        graph.ClearRow(Size - 1);
        graph.ClearColumn(Size - 1);
        Dense thin = Matrices.Uniform(Size, 40, 2, low: -4).PointwiseMaximum(0);
        return Kind switch
        {
            "bipartite" => graph.ToOperator<T>(sparse: false),
            "low-rank" => LowRankSymmetric.FromFactors(thin.ToRowMajor<T>(), Enumerable.Repeat(0.1, 40).ToArray()),
            "hypergraph" => Hypergraph.FromCounts(thin.ToCsr<T>()).Matrix,
            "custom" => new LoopOperator<T>(Matrices.NormalizedCut(graph).ToCsr<T>()),
            _ => graph.ToOperator<T>(sparse: Kind == "sparse").Normalize(),
        };
    }

    public SymNmfResult<T> Factorize<T>(
        SymmetricOperator<T> x, SymNmfOptions options, CancellationToken token = default)
        where T : unmanaged, IFloatingPointIeee754<T> => IsWarm
        ? SymmetricNmf.FactorizeWarm(x, Start<T>(), options, token)
        : SymmetricNmf.Factorize(x, Rank, options, token);

    private static SolveCase Create(
        (UpdateRule Update, SketchMethod Sketch) method, StartMethod start, string kind, int size, int rank,
        int variant)
    {
        bool hasRows = kind is "sparse" or "dense" or "bipartite";
        SymNmfOptions options = Methods.Of(method.Update, method.Sketch) with
        {
            Start = start,
            MaxIterations = 12,
            Restarts = 1 + variant % 2,
            Refine = variant % 3 != 0,
            Stop = variant % 4 == 3 ? StopRule.Gradient : StopRule.Gain,
            Threads = 1,
        };
        bool needsSparse = start == StartMethod.Multilevel || (method.Sketch == SketchMethod.Lvs && !hasRows);
        return new(options, needsSparse ? "sparse" : kind, size, rank);
    }
}

/// <summary>A user's operator that takes no memory and gives no summary.</summary>
internal sealed class LoopOperator<T>(CsrMatrix<T> matrix) : SymmetricOperator<T>(matrix.Rows)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override void Multiply(ReadOnlyMatrixSpan<T> block, MatrixSpan<T> result)
    {
        for (int row = 0; row < Size; row++)
        {
            Span<T> sums = result.Row(row);
            sums.Clear();
            for (int entry = 0; entry < matrix.RowColumns(row).Length; entry++)
            {
                T weight = matrix.RowValues(row)[entry];
                ReadOnlySpan<T> source = block.Row(matrix.RowColumns(row)[entry]);
                for (int column = 0; column < sums.Length; column++)
                    sums[column] += weight * source[column];
            }
        }
    }
}
