using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>The matrix being fitted and what is known of it. No part of a solve changes any of this.</summary>
internal readonly struct Problem<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Backend<T> Backend;

    /// <summary>X, which takes H to the shape of W.</summary>
    public readonly IOperator<T> X;

    /// <summary>Xᵀ, which for SymNMF is the same object.</summary>
    public readonly IOperator<T> Transposed;

    public readonly MatrixSummary Summary;
    public readonly Plan Plan;

    /// <summary>Entries below this count as zero. It is far under rounding, but its square is normal.</summary>
    public readonly double Floor;

    public Problem(Backend<T> backend, IOperator<T> x, IOperator<T> transposed, MatrixSummary summary, Plan plan)
    {
        (Backend, X, Transposed, Summary, Plan) = (backend, x, transposed, summary, plan);
        int longest = Math.Max(backend.Executor.TotalRows(x.Rows), transposed.Rows);
        double typicalEntry = Math.Sqrt(Math.Sqrt(summary.SquaredNorm) / longest);
        Floor = typicalEntry * (typeof(T) == typeof(float) ? 1e-11 : 1e-60);
    }

    public Executor Executor => Backend.Executor;

    public Arena Arena => Backend.Arena;

    public bool IsSymmetric => X == Transposed;

    public IOperator<T> Side(bool isTransposed) => isTransposed ? Transposed : X;

    /// <summary>‖X − HHᵀ‖ / ‖X‖, from the part explained, c = ‖X‖² − ‖X − HHᵀ‖².</summary>
    public double Residual(double explained) => Math.Sqrt(Math.Max(0, 1 - explained / Summary.SquaredNorm));
}
