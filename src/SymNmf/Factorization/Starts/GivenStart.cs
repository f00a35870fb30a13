using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>The caller's factor.</summary>
internal sealed unsafe class GivenStart<T> : Start<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static void RequireValid(Executor executor, MatrixView<T> start)
    {
        double* totals = stackalloc double[EntryTotals.Count];
        EntryChecks<T>.Check(executor, new(start), symmetric: false, totals, refuseNegative: true, "the start");
        if (totals[EntryTotals.Maximum] == 0)
        {
            throw Errors.Argument(
                ErrorCause.ZeroStart,
                "Every entry of the start is zero, and no method can leave that point.",
                "Give an earlier factor, or solve without one.");
        }
    }

    public override bool TryFill(in Problem<T> problem, in StartInputs<T> inputs, MatrixView<T> h)
    {
        Tall<T>.Copy(problem.Executor, inputs.Given!.Value, h);
        return true;
    }
}
