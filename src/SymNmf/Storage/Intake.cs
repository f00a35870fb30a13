namespace SymNmf;

/// <summary>
/// The token and the memory limit of a call while it copies the caller's collection. That comes before there is a job
/// to keep them, and a sequence may be slow, or endless.
/// </summary>
internal sealed class Intake
{
    private const string Advice = "Raise the limit, or give less.";

    private readonly long limit;
    private readonly CancellationToken token;
    private double held;

    public Intake(ComputeOptions? options, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        (limit, token) = (Math.Min(MemoryLimit.Of(options), MemoryLimit.HeapBytes), cancellationToken);
    }

    /// <summary>For a copy that is a call of its own, and so has only the limit of the process.</summary>
    public static Intake Plain => new(null, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ThrowIfCancelled() => token.ThrowIfCancellationRequested();

    /// <summary>Counts memory before it is taken, and ends the copy if it must not go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(double bytes)
    {
        ThrowIfCancelled();
        if ((held += bytes) > limit)
            Refuse();
    }

    /// <summary>Adds to a list, and counts the larger array whenever the list needs one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TItem>(List<TItem> list, TItem item)
    {
        Hold(list.Count == list.Capacity ? 2.0 * list.Count * Unsafe.SizeOf<TItem>() : 0);
        list.Add(item);
    }

    private void Refuse() => throw Errors.Memory(
        ErrorCause.Memory,
        $"Copying the input needs at least {MemoryLimit.Format(held)}, and the limit is {MemoryLimit.Format(limit)}.",
        Advice);
}
