namespace SymNmf.Factorization;

/// <summary>The list of starts.</summary>
internal static class Starts<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Start<T> For(StartMethod method) => method switch
    {
        StartMethod.Spectral => Shared<SpectralStart<T>>.Start,
        StartMethod.Random => Shared<RandomStart<T>>.Start,
        StartMethod.Given => Shared<GivenStart<T>>.Start,
        StartMethod.Multilevel => Shared<MultilevelStart<T>>.Start,
        _ => throw OptionChecks.Undefined("start", (int)method),
    };

    /// <summary>Fills H, and returns the method that did.</summary>
    public static StartMethod Fill(StartMethod method, in Problem<T> problem, in StartInputs<T> inputs, MatrixView<T> h)
    {
        using (problem.Arena.Open())
        {
            if (For(method).TryFill(problem, inputs, h) || problem.Executor.IsInterrupted)
                return method;
        }

        return Fill(StartMethod.Random, problem, inputs, h);
    }

    private static class Shared<TStart> where TStart : Start<T>, new()
    {
        public static readonly TStart Start = new();
    }
}
