using SymNmf.IO.Sources;

namespace SymNmf.IO.Binary;

/// <summary>A named array that has been found but not yet read.</summary>
/// <param name="Name">The name, with dots between the fields of a struct.</param>
/// <param name="Shape">The dimensions as the user knows them.</param>
/// <param name="Flaw">Why it is no matrix, or null.</param>
/// <param name="Load">Reads it, if it has no flaw.</param>
internal sealed record Variable<T>(string Name, long[] Shape, string? Flaw, Func<StoredMatrix<T>>? Load = null) where T : unmanaged, IFloatingPointIeee754<T>
{
    public string? Problem => Flaw ?? (Shape.Length > 2 ? Variables.TooManyDimensions : null);

    public bool IsMatrix => Problem is null && Shape is [> 1, > 1];

    public bool IsVector => Problem is null && Shape is [_] or [1, _] or [_, 1];

    public long Length => Shape.Aggregate(1L, (product, size) => unchecked(product * size));
}

/// <summary>Chooses among the variables of a file.</summary>
internal static class Variables
{
    public const string TooManyDimensions = "it has more than two dimensions. Reshape it to one row for each item";
    public const string Complex = "it is complex. Save its real part or its magnitude instead";
    public const string Struct = "it is a struct. Name one of its fields, as in Problem.A";
    public const string NotNumeric = "it is not a numeric array. Save the numbers as a plain matrix";

    /// <summary>How deep structs may nest before their fields are no longer listed.</summary>
    public const int MaxDepth = 16;

    private const int MaxCount = 100_000;
    private const int MaxListed = 20;

    public static void Add<T>(List<Variable<T>> variables, Variable<T> variable, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (variables.Count == MaxCount)
            throw context.Error($"there are more than {MaxCount} variables. Save the matrix in a file of its own.");
        variables.Add(variable);
    }

    /// <summary>Reads the variable that was asked for, or else the only matrix, or the only vector of <paramref name="labelCount"/> if that is given.</summary>
    public static ReadResult<T> Read<T>(List<Variable<T>> variables, FileFormat format, int? labelCount, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Variable<T> chosen = context.Options.Variable is { } name
            ? variables.Find(variable => variable.Name == name)
                ?? throw context.Error($"there is no variable {ReadContext.Show(name)}. {Offer(variables, context)}")
            : Choose(variables, labelCount, context);
        context.Variable = chosen.Name;
        return chosen is { Problem: null, Load: { } load } ? new(format, load()) { Variable = chosen.Name } : throw context.Error(chosen.Problem + ".");
    }

    private static Variable<T> Choose<T>(List<Variable<T>> variables, int? labelCount, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (variables.Find(variable => variable.Name == context.Options.Earlier?.Variable) is { } earlier)
            return earlier;

        // The SuiteSparse collection keeps its matrix there, beside right-hand sides and coordinates.
        if (labelCount is null && variables.Find(variable => variable.Name == "Problem.A") is { } problem)
            return problem;

        List<Variable<T>> candidates = variables.FindAll(variable => labelCount is null ? variable.IsMatrix : variable.IsVector && variable.Length == labelCount);

        // Beside a matrix that cannot be read, a vector is hardly what the user meant.
        if (candidates.Count == 0 && !variables.Exists(variable => variable.Problem is TooManyDimensions or Complex))
            candidates = variables.FindAll(variable => variable.Problem is null);
        return candidates.Count == 1 ? candidates[0]
            : variables.Count == 1 ? variables[0]
            : candidates.Count == 0
                ? throw context.Error($"no variable is a real, two-dimensional matrix. {Offer(variables, context)}")
            : throw context.Error($"several variables could be meant. {Offer(candidates, context)}");
    }

    public static string Offer<T>(List<Variable<T>> variables, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (variables.Count == 0)
            return "The file holds no arrays; save it again.";
        IEnumerable<string> listed = variables.OrderBy(variable => variable.Problem is not null).Take(MaxListed).Select(variable =>
            $"{ReadContext.Show(variable.Name)} ({(variable.Problem is { } problem ? problem.Split('.')[0] : variable.Shape is [] ? "scalar" : string.Join(" x ", variable.Shape))})");
        string advice = context.Options.IsVariableFixed
            ? "Save the one you mean in a file of its own"
            : "Choose with --variable from";
        string more = variables.Count > MaxListed ? $" and {variables.Count - MaxListed} more" : "";
        return $"{advice}: {string.Join(", ", listed)}{more}.";
    }
}
