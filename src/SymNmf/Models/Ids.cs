using System.Globalization;

namespace SymNmf.Models;

/// <summary>A model knows an id of any type by its text in the invariant culture.</summary>
internal static class Ids
{
    /// <summary>Room for any number or <see cref="Guid"/>.</summary>
    public const int ShortName = 64;

    // Only optimised code tests and calls the interface without boxing.
    [MethodImpl(Jit.Hot)]
    public static ReadOnlySpan<char> Name<TId>(TId id, Span<char> buffer) where TId : notnull
    {
        if (id is null)
            throw new ArgumentNullException(nameof(id));
        if (id is ISpanFormattable
            && ((ISpanFormattable)id).TryFormat(buffer, out int length, default, CultureInfo.InvariantCulture))
        {
            return buffer[..length];
        }
        return Convert.ToString(id, CultureInfo.InvariantCulture);
    }

    public static string[] DistinctNames<TId>(IReadOnlyList<TId> ids) where TId : notnull
    {
        char[] buffer = new char[ShortName];
        string[] names = [.. ids.Select(id => id as string ?? Name(id, buffer).ToString())];
        HashSet<string> seen = new(names.Length);
        return names.FirstOrDefault(name => !seen.Add(name)) is { } repeated
            ? throw new ArgumentException($"Two ids are both written '{repeated}'. A model needs a text for each.")
            : names;
    }
}
