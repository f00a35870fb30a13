using System.Globalization;

namespace SymNmf.Runtime;

/// <summary>The memory limit of a Linux container, under either version of control groups.</summary>
internal static class ControlGroup
{
    private const double CollectorShare = 0.75;

    /// <summary>
    /// The container's whole limit, if <paramref name="heapBytes"/> is the collector's default share of it. Any other
    /// heap limit was set on purpose, and stands.
    /// </summary>
    public static long WholeOf(long heapBytes, string root)
    {
        try
        {
            long limit = Limit(root);
            return Math.Abs(heapBytes - CollectorShare * limit) < 0.01 * limit ? limit : heapBytes;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return heapBytes;
        }
    }

    /// <summary>The least limit of this process's group and of those above it.</summary>
    private static long Limit(string root)
    {
        long least = long.MaxValue;
        foreach (string line in File.ReadLines(Path.Join(root, "proc/self/cgroup")))
        {
            // A line is "number:controllers:path", and version 2 names no controllers.
            if (line.Split(':', 3) is not [_, string controllers, string path])
                continue;
            bool isUnified = controllers.Length == 0;
            if (!isUnified && !controllers.Split(',').Contains("memory"))
                continue;
            string mount = Path.Join(root, isUnified ? "sys/fs/cgroup" : "sys/fs/cgroup/memory");
            string name = isUnified ? "memory.max" : "memory.limit_in_bytes";
            for (string? group = path; group is not null; group = Path.GetDirectoryName(group))
                least = Math.Min(least, Read(Path.Join(mount, group, name)));
        }

        return least;
    }

    private static long Read(string file) =>
        File.Exists(file) && long.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out long bytes)
            ? bytes
            : long.MaxValue;
}
