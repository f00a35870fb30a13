namespace SymNmf;

/// <summary>A scale at which the data falls into groups.</summary>
public sealed class ClusterLevel
{
    internal ClusterLevel(int count, int[] labels) => (Count, Labels) = (count, labels);

    /// <summary>The number of clusters.</summary>
    public int Count { get; }

    /// <summary>The cluster of each item, from 0, or −1 where no cluster covers it.</summary>
    public int[] Labels { get; }
}
