using System.Globalization;
using SymNmf.IO;

namespace SymNmf.Mpi;

/// <summary>Gives rank 0 one value for every vertex, which is what scoring against known labels takes. Collective.</summary>
internal static class RootCopies
{
    /// <summary>On rank 0, the input without its entries, which is enough for <see cref="LabelFile.Read"/> to match labels to.</summary>
    public static ReadResult? Outline<T>(DistributedMatrix<T> x) where T : unmanaged, IFloatingPointIeee754<T>
    {
        FileFormat format = x.Source?.Format ?? FileFormat.Npy;
        long[]? ids = format == FileFormat.EdgeList ? Gather(x.Layout, row => x.Ids[row]) : null;
        return x.Layout.Rank != 0 ? null : new ReadResult<T>(format, new RowMajorMatrix<T>(default, x.Size, 0))
        {
            Kind = ids is null ? InputKind.Matrix : InputKind.Edges,
            RowNames = ids?.Select(id => id.ToString(CultureInfo.InvariantCulture)).ToArray(),
        };
    }

    /// <summary>All labels on rank 0, and none elsewhere.</summary>
    public static int[] Labels<T>(DistributedMatrix<T> x, DistributedResult<T> result) where T : unmanaged, IFloatingPointIeee754<T> => Gather(x.Layout, row => result.Labels[row]);

    public static void WriteLabels<T>(DistributedMatrix<T> x, DistributedResult<T> result, Stream stream,
        FileFormat format)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        long[] ids = Gather(x.Layout, row => x.Ids[row]);
        double[] strengths = Gather(x.Layout, row => result.Strengths[row]);
        int[] labels = Labels(x, result);
        x.Layout.World.Together(() =>
            LabelFile.Write<double>(stream, format, row =>
                ids[row].ToString(CultureInfo.InvariantCulture), labels, strengths));
    }

    private static TItem[] Gather<TItem>(RowLayout layout, Func<int, TItem> item) where TItem : unmanaged
    {
        TItem[] all = [];
        new Funnel<TItem>(layout, 1, 1, (_, firstRow, items) =>
        {
            for (int index = 0; index < items.Length; index++)
                items[index] = item(firstRow + index);
        }).Run(pieces =>
        {
            all = new TItem[layout.TotalRows];
            for (int filled = 0; pieces.MoveNext(); filled += pieces.Current.Count)
                pieces.Current.CopyTo(all, filled);
        });
        return all;
    }
}
