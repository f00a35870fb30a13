using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Lists of neighbours fail in two ways. Copies fill each other's lists, so they are merged into one row. And lists say
/// nothing of what lies beyond them, so where the graph falls apart, the nearest pieces are joined.
/// </summary>
internal static class Mender<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static BuiltGraph<T> Build(
        Job<T> job, Recipe recipe, StoredMatrix<T> table, Func<StoredMatrix<T>, Draft<T>> search)
    {
        Copies? copies = ExactCopies<T>.Find(job, recipe, table);
        List<string> notes = [];
        int distinct = copies?.Counts.Length ?? table.Rows;
        if (copies is not null)
            Note(table.Rows - distinct, "repeated");
        Draft<T> draft = Search();
        if (draft.Clumps is { } clumps && new NearCopies<T>(job, recipe, draft, clumps).Find() is { } near)
        {
            Note(distinct - near.Counts.Length, "nearly repeated");
            copies = copies?.Merge(job.Arena, near) ?? near;
            draft = Search();
        }

        BuiltGraph<T> built = draft.Finish() with { Recipe = recipe, Copies = copies, Notes = notes };
        return recipe.IsPlain ? built : Pieces<T>.Mend(job, built, draft);

        Draft<T> Search() => search(copies is null ? table : TableRows<T>.Select(job.Compute(), table, copies.Firsts));

        void Note(int count, string verb) =>
            notes.Add($"{Job<T>.Count(count, recipe.Noun)} {verb} an earlier one, and took its cluster.");
    }
}
