namespace SymNmf;

/// <summary>A graph whose vertices have ids. <see cref="EdgeGraph"/> makes one.</summary>
/// <typeparam name="TId">The type of the ids.</typeparam>
public sealed class EdgeGraph<TId> where TId : notnull
{
    private readonly Dictionary<TId, int> numbers;

    internal EdgeGraph(List<TId> ids, Dictionary<TId, int> numbers, SymmetricOperator<double> weights) =>
        (Ids, this.numbers, Weights) = (ids.AsReadOnly(), numbers, weights);

    /// <summary>The id of each vertex.</summary>
    public IReadOnlyList<TId> Ids { get; }

    /// <summary>The symmetric matrix of weights.</summary>
    public SymmetricOperator<double> Weights { get; }

    /// <summary>A dictionary's bucket, and its entry of a hash, a link, the id and a number.</summary>
    internal static int TableBytesPerId => sizeof(int) + Unsafe.SizeOf<(int, int, TId, int)>();

    /// <summary>What the list and the table of the ids take, without any objects that the ids refer to.</summary>
    internal double IdBytes => (double)numbers.Capacity * (TableBytesPerId + Unsafe.SizeOf<TId>());

    /// <summary>Pairs each id with its vertex's value, such as its label.</summary>
    /// <exception cref="ArgumentException">There is not one value for each vertex.</exception>
    public Dictionary<TId, TValue> ById<TValue>(IReadOnlyList<TValue> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return values.Count == Ids.Count
            ? numbers.ToDictionary(vertex => vertex.Key, vertex => values[vertex.Value])
            : throw new ArgumentException($"There are {values.Count} values for {Ids.Count} vertices.");
    }
}
