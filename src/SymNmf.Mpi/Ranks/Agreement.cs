using System.Runtime.ExceptionServices;
using System.Text;
using SymNmf.IO;

namespace SymNmf.Mpi;

/// <summary>Keeps the ranks on one path through the code: they share small values, and they share their errors.</summary>
internal static class Agreement
{
    private enum Kind { Other, Entry, File, Argument, Memory, Cancelled, InputOutput }

    public static TValue FromRank<TValue>(this MpiWorld world, int root, TValue value) where TValue : unmanaged
    {
        world.Broadcast(new Span<TValue>(ref value), root);
        return value;
    }

    public static TValue[] FromAll<TValue>(this MpiWorld world, TValue value) where TValue : unmanaged
    {
        var all = new TValue[world.Size];
        world.AllGather([value], all.AsSpan());
        return all;
    }

    public static long Sum(this MpiWorld world, long value) => Reduce(world, value, MpiReduction.Sum);

    public static long Max(this MpiWorld world, long value) => Reduce(world, value, MpiReduction.Max);

    /// <summary>Throws on every rank unless all give the same description.</summary>
    public static void RequireSame(this MpiWorld world, string description, string subject, string advice)
    {
        string first = TextFromRank(world, 0, description);
        world.Together(() =>
        {
            if (description != first)
                throw new ArgumentException($"The ranks differ in {subject}: rank 0 has {first}, and rank {world.Rank} has {description}. {advice}");
        });
    }

    /// <summary>Runs work that involves no other rank. If it throws anywhere, all ranks throw the error of the lowest such rank.</summary>
    /// <param name="world">The ranks.</param>
    /// <param name="work">This rank's part.</param>
    /// <param name="subject">What a <see cref="MatrixEntryException"/> from the work is about.</param>
    public static void Together(this MpiWorld world, Action work, string subject = "the matrix")
    {
        Exception? error = null;
        try
        {
            work();
        }
        catch (Exception thrown)
        {
            error = thrown;
        }

        int culprit = (int)-world.Max(error is null ? -world.Size : -world.Rank);
        if (culprit == world.Size)
            return;
        Fault fault = world.FromRank(culprit, Describe(error));
        string message = TextFromRank(world, culprit, error?.Message ?? "");
        ErrorCause cause = world.FromRank(culprit, error is null ? default : Errors.CauseOf(error));
        string statement = TextFromRank(world, culprit, error is null ? "" : Errors.StatementOf(error));
        if (culprit == world.Rank)
            ExceptionDispatchInfo.Throw(error!);
        Exception shared = fault.Kind switch
        {
            Kind.Entry => new MatrixEntryException(fault.Entry, fault.Row, fault.Column, fault.Value, fault.Mirror, subject),
            Kind.File => new MatrixFileException(message),
            Kind.Argument => new ArgumentException(message),
            Kind.Memory => new InsufficientMemoryException($"Rank {culprit}: {message}"),
            Kind.Cancelled => new OperationCanceledException(message),
            Kind.InputOutput => new IOException($"Rank {culprit}: {message}"),
            _ => new InvalidOperationException($"Rank {culprit}: {message}"),
        };
        throw cause == ErrorCause.Other
            ? shared
            : Errors.Mark(shared, cause, fault.Kind == Kind.Memory ? $"Rank {culprit}: {statement}" : statement);
    }

    public static TResult Together<TResult>(this MpiWorld world, Func<TResult> work)
    {
        TResult result = default!;
        world.Together(() => { result = work(); });
        return result;
    }

    private static long Reduce(MpiWorld world, long value, MpiReduction reduction)
    {
        world.AllReduce(new Span<long>(ref value), reduction);
        return value;
    }

    private static string TextFromRank(MpiWorld world, int root, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Array.Resize(ref bytes, world.FromRank(root, bytes.Length));
        world.Broadcast(bytes.AsSpan(), root);
        return Encoding.UTF8.GetString(bytes);
    }

    private static Fault Describe(Exception? error) => error switch
    {
        MatrixEntryException entry => new(Kind.Entry, entry.Fault, entry.Row, entry.Column, entry.Value, entry.MirrorValue),
        MatrixFileException => new(Kind.File),
        ArgumentException => new(Kind.Argument),
        OutOfMemoryException => new(Kind.Memory),
        OperationCanceledException => new(Kind.Cancelled),
        IOException => new(Kind.InputOutput),
        _ => new(Kind.Other),
    };

    private readonly record struct Fault(Kind Kind, EntryFault Entry = default, int Row = 0, int Column = 0, double Value = 0, double Mirror = 0);
}
