using System.IO.Compression;

namespace SymNmf.Perf.Neighbors;

/// <summary>The points of the <c>neighbors</c> command.</summary>
internal static class PointWorkloads
{
    public const int Groups = 20;

    private const int Pixels = 28 * 28;
    private const int Directions = 24;

    /// <summary>The training images and then the test images, or null if the files are not there.</summary>
    public static Labelled<RowMajorMatrix<float>>? Fashion(string folder, int most)
    {
        if (!File.Exists(Path.Combine(folder, "train-images-idx3-ubyte.gz")))
            return null;
        int[] labels = [.. Read("labels-idx1", headerBytes: 8).Take(most).Select(label => (int)label)];
        float[] values = Array.ConvertAll(Read("images-idx3", headerBytes: 16), pixel => (float)pixel);
        return new(new(values, labels.Length, Pixels), labels);

        byte[] Read(string kind, int headerBytes)
        {
            using var all = new MemoryStream();
            foreach (string part in (string[])["train", "t10k"])
            {
                string path = Path.Combine(folder, $"{part}-{kind}-ubyte.gz");
                using var stream = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
                stream.ReadExactly(new byte[headerBytes]);
                stream.CopyTo(all);
            }

            return all.ToArray();
        }
    }

    /// <summary>
    /// Vectors of 384 floats in 20 groups, in no order. Like embeddings, a group is Gaussian along 24 directions of its
    /// own, with a little noise along all the others. The seed draws the points; the groups are always the same.
    /// </summary>
    public static Labelled<RowMajorMatrix<float>> Vectors(int count, int seed)
    {
        const int Depth = 384;
        Random shapes = new(0), random = new(seed + 1);
        float[] centres = Gaussians(shapes, Groups * Depth), axes = Gaussians(shapes, Groups * Directions * Depth);
        float[] pool = Gaussians(random, 1 << 22);
        var values = new LargeArray<float>((long)count * Depth);
        int[] labels = new int[count];
        for (int point = 0; point < count; point++)
        {
            int group = labels[point] = random.Next(Groups);
            Span<float> row = values.AsSpan((long)point * Depth, Depth);
            Add(row, 1, centres.AsSpan(group * Depth));
            Add(row, 0.1f, pool.AsSpan(random.Next(pool.Length - Depth)));
            for (int direction = 0; direction < Directions; direction++)
            {
                float weight = pool[random.Next(pool.Length)] / MathF.Sqrt(Directions);
                Add(row, weight, axes.AsSpan((group * Directions + direction) * Depth));
            }
        }

        return new(new(values, count, Depth), labels);
    }

    /// <summary>One Gaussian cloud, in no order.</summary>
    public static RowMajorMatrix<float> Plane(int count) => new(Gaussians(new(0), 2 * count), count, 2);

    /// <summary>Sublinear tf-idf of the synthetic corpus, without the terms of more than half the documents.</summary>
    public static CsrMatrix<float> Documents(int count)
    {
        CsrMatrix<float> counts = SyntheticCorpus.Create<float>(count).Matrix, byTerm = counts.Transpose();
        List<int> starts = [0], columns = [];
        List<float> values = [];
        for (int document = 0; document < count; document++)
        {
            for (int entry = 0; entry < counts.RowColumns(document).Length; entry++)
            {
                int term = counts.RowColumns(document)[entry], frequency = byTerm.RowColumns(term).Length;
                if (2 * frequency > count)
                    continue;
                columns.Add(term);
                values.Add((1 + MathF.Log(counts.RowValues(document)[entry])) * MathF.Log((float)count / frequency));
            }

            starts.Add(columns.Count);
        }

        return new(count, counts.Columns, starts.ToArray(), columns.ToArray(), values.ToArray());
    }

    private static float[] Gaussians(Random random, int count)
    {
        float[] values = new float[count];
        foreach (ref float value in values.AsSpan())
            value = (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble()));
        return values;
    }

    private static void Add(Span<float> row, float weight, ReadOnlySpan<float> values)
    {
        for (int axis = 0; axis < row.Length; axis += Vector<float>.Count)
            (Vector.Create<float>(row[axis..]) + weight * Vector.Create(values[axis..])).CopyTo(row[axis..]);
    }
}
