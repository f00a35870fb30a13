using SymNmf.Models;
using SymNmf.Operators;

#pragma warning disable RS0026 // The overloads differ in their required parameters, so no call can be ambiguous.

namespace SymNmf;

public sealed unsafe partial class ClusterModel
{
    /// <summary>Labels many items in parallel, each just as it would be labelled alone.</summary>
    /// <param name="rows">One item a row, dense or sparse.</param>
    /// <param name="memberships">Optional room for a row of <see cref="ClusterCount"/> shares for each item.</param>
    /// <param name="options">The threads, and the memory limit for what the call itself allocates.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">A matrix has the wrong shape.</exception>
    /// <exception cref="MatrixEntryException">An entry is not finite, or a count or weight is negative.</exception>
    public int[] Predict<T>(
        StoredMatrix<T> rows, MatrixSpan<double> memberships = default, ComputeOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows.Rows > 0)
            RequireWidth(rows.Columns);
        return PredictAll(rows, null, memberships, options, cancellationToken);
    }

    /// <summary>
    /// The same for rows whose columns are matched to <see cref="ColumnNames"/> by name. Those that the model does not
    /// have are left out. Points must have all of the model's.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model has no names.</exception>
    public int[] PredictByName<T>(
        StoredMatrix<T> rows, IReadOnlyList<string> columnNames, MatrixSpan<double> memberships = default,
        ComputeOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        RequireNames(columnNames, rows.Columns);
        return PredictAll(rows, PlacesOf(columnNames), memberships, options, cancellationToken);
    }

    /// <summary>The same for raw texts.</summary>
    /// <exception cref="InvalidOperationException">The model has no names.</exception>
    public int[] Predict(
        IEnumerable<string?> texts, MatrixSpan<double> memberships = default, ComputeOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        RequireKind(ModelKind.Documents, "text");
        TermCounts<double> words = TermCounts.FromTexts(texts, options, cancellationToken);
        return PredictByName(words.Counts, words.Terms, memberships, options, cancellationToken);
    }

    /// <summary>
    /// Labels rows, by the names of their columns if there are any, and keeps only each row's share in its own cluster.
    /// So it needs no room for k shares a row.
    /// </summary>
    internal int[] PredictStrengths<T>(
        StoredMatrix<T> rows, IReadOnlyList<string>? columnNames, double[] strengths, ComputeOptions? options,
        CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (columnNames is not null)
            RequireNames(columnNames, rows.Columns);
        else if (rows.Rows > 0)
            RequireWidth(rows.Columns);
        return PredictAll(rows, columnNames is null ? null : PlacesOf(columnNames), default, options, token, strengths);
    }

    private static double ShareOf(int label, ReadOnlySpan<double> totals)
    {
        double sum = 0;
        foreach (double total in totals)
            sum += total;
        return label < 0 ? 0 : totals[label] / sum;
    }

    /// <summary>The model's column for each name, or null if the names are the model's own, in order.</summary>
    private int[]? PlacesOf(IReadOnlyList<string> columnNames)
    {
        if (state.Names?.SequenceEqual(columnNames) == true)
            return null;
        int[] places = [.. columnNames.Select(IndexOf)];
        if (Kind == ModelKind.Points)
            RequireEachOnce(places);
        return places;
    }

    private void RequireEachOnce(int[] places)
    {
        int[] uses = new int[Columns];
        foreach (int place in places.Where(place => place >= 0))
            uses[place]++;
        if (uses.AsSpan().IndexOfAnyExcept(1) is >= 0 and int column)
        {
            string fault = uses[column] == 0 ? "no column" : "more than one column";
            throw new ArgumentException(
                $"The points have {fault} named '{ColumnNames![column]}', which the model needs.");
        }
    }

    /// <summary>A column that the model does not have may hold anything.</summary>
    [MethodImpl(Jit.Hot)]
    private static void RequireFinite<T>(StoredMatrix<T> rows, int[] places)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int row = 0; row < rows.Rows; row++)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(rows, row);
            ReadOnlySpan<int> columns = TableRows<T>.Columns(rows, row);
            for (int entry = 0; entry < values.Length; entry++)
            {
                int column = columns.IsEmpty ? entry : columns[entry];
                if (T.IsFinite(values[entry]) || places[column] < 0)
                    continue;
                double value = Precision<T>.ToDouble(values[entry]);
                throw new MatrixEntryException(EntryFault.NotFinite, row, column, value, subject: "the rows");
            }
        }
    }

    private int[] PredictAll<T>(
        StoredMatrix<T> rows, int[]? places, MatrixSpan<double> memberships, ComputeOptions? options,
        CancellationToken token, double[]? strengths = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int width = memberships.Columns;
        if ((memberships.Rows, width) != (0, 0) && (memberships.Rows, width) != (rows.Rows, ClusterCount))
        {
            throw new ArgumentException(
                $"The memberships are {memberships.Rows} x {width}, and must be {rows.Rows} x {ClusterCount}.");
        }

        using var executor = Executor.Create(options);
        var computation = new Computation(executor, token);
        if (Kind == ModelKind.Points && places?.Contains(-1) == true)
            RequireFinite(rows, places);
        else if (rows.Rows > 0 && rows.Columns > 0)
            EntryChecks<T>.Check(executor, rows, refuseNegative: !state.AllowsNegatives, "the rows");
        computation.ThrowIfCancelled();
        executor.Arena.Hold((double)sizeof(int) * rows.Rows, "Labelling the rows");
        int[] labels = new int[rows.Rows];
        fixed (double* first = &memberships.First)
        {
            double* shares = first;
            computation.ForRows(rows.Rows, Kind == ModelKind.Graph ? 2e3 : 1e5, (in piece) =>
            {
                using WorkspacePool.Lease lease = workspaces.Rent();
                for (int row = piece.Start; row < piece.End && !token.IsCancellationRequested; row++)
                {
                    Take(rows, row, places, lease.Item);
                    labels[row] = Decide(lease.Item, new(shares + (long)row * width, width));
                    strengths?[row] = ShareOf(labels[row], lease.Item.Totals);
                }
            });
        }

        return labels;
    }

    /// <summary>Column j of the rows is the model's <c>places[j]</c>, or is unknown if that is −1.</summary>
    [MethodImpl(Jit.Hot)]
    private void Take<T>(StoredMatrix<T> rows, int row, int[]? places, Workspace item)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<T> values = TableRows<T>.Values(rows, row);
        ReadOnlySpan<int> columns = TableRows<T>.Columns(rows, row);
        item.Clear();
        if (places is null && rows is RowMajorMatrix<T>)
        {
            Take(values, item);
            return;
        }

        for (int entry = 0; entry < Math.Max(columns.Length, values.Length); entry++)
        {
            int column = columns.IsEmpty ? entry : columns[entry], place = places?[column] ?? column;
            double value = values.IsEmpty ? 1 : Precision<T>.ToDouble(values[entry]);
            if (place >= 0)
                item.Add(place, value);
            else
                item.Unknown += value;
        }
    }
}
