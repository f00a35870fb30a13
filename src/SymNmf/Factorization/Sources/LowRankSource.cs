using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>
/// Low-rank approximate input: X ≈ UΛUᵀ, or for a rectangular matrix X ≈ Q(XᵀQ)ᵀ. The compressed method differs
/// only in using OᵀUUᵀO for OᵀO.
/// </summary>
internal sealed unsafe class LowRankSource<T>(SymNmfOptions options, bool isCompressed) : ISource<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // U, Λ and U; or Q, null and XᵀQ.
    private MatrixView<T> left;
    private double* values;
    private MatrixView<T> right;

    public bool ServesHalfStepsOnly => isCompressed;

    public Eigenpairs<T>? Eigenpairs => values == null ? null : new(left, values);

    public SourceBytes Bytes(in Shape<T> shape, in Plan plan)
    {
        int width = plan.SketchWidth;
        double step = LowRankOperator<T>.MultiplyBytes(shape.Sizing, shape.Longest, width, shape.Rank);
        double first = Sizing.Block<T>(shape.X.Rows, width), second = Sizing.Block<T>(shape.Transposed.Rows, width);
        if (plan.SketchesByEigensolver)
            return new(step, first, BlockEigensolver.Bytes(shape, plan.EigenMethod, width));
        double finding = RangeBasis<T>.Bytes(shape, width);
        return shape.IsSymmetric ? new(step, first, second + finding) : new(step, first + second, finding);
    }

    public void RequireSuited(in Shape<T> shape)
    {
        if (isCompressed && !shape.IsSymmetric)
        {
            throw new ArgumentException(
                "The compressed sketch is implemented for symmetric matrices only. "
                + "For a rectangular matrix use lai, which is as fast.");
        }
    }

    public void Build(in Problem<T> problem)
    {
        Arena arena = problem.Arena;
        int width = problem.Plan.SketchWidth;
        values = problem.IsSymmetric ? arena.Allocate<double>(width) : null;
        left = arena.Matrix<T>(problem.X.Rows, width);
        right = problem.IsSymmetric ? left : arena.Matrix<T>(problem.Transposed.Rows, width);
        if (problem.Plan.SketchesByEigensolver)
        {
            new Eigenpairs<T>(left, values).Find(problem, options.Seed);
            return;
        }

        // A symmetric sketch keeps one block, so the range finder's second one is given back.
        using Arena.Scope scope = arena.Open();
        MatrixView<T> product = problem.IsSymmetric ? arena.Matrix<T>(left.Rows, width) : right;
        var range = new RangeBasis<T> { Basis = left, Product = product };
        RandomKey key = RandomKey.For(options.Seed, RandomPurpose.RangeFinder);
        (int? steps, double squaredNorm) = (options.PowerIterations, problem.Summary.SquaredNorm);
        range.Find(problem.Backend, problem.X, problem.Transposed, steps, options.PowerRule, squaredNorm, key);
        if (problem.IsSymmetric)
            range.Diagonalize(problem.Backend, values, left);
    }

    public void Produce(in Problem<T> problem, ref HalfStep<T> step, SolveLog log)
    {
        Executor executor = problem.Executor;
        using Arena.Scope scope = executor.Arena.Open();
        MatrixView<double> projection = executor.Arena.Matrix<double>(left.Columns, step.Fixed.Columns);
        (MatrixView<T> outer, MatrixView<T> inner) = step.IsTransposed ? (right, left) : (left, right);
        LowRankOperator<T>.Multiply(executor, outer, values, inner, step.Fixed, projection, step.Product);
        if (isCompressed)
            SmallMatrix.MultiplyTransposed(executor, projection, projection).CopyTo(step.Gram);
        else
            step.FixedGram.CopyTo(step.Gram);
    }
}
