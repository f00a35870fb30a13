namespace SymNmf.Partitions;

/// <summary>Several partitions of one shape, one after another in memory.</summary>
internal readonly struct Ballots(Buffer<int> labels, Partition shape)
{
    public int Count => (int)(labels.Length / shape.Nodes);

    public Partition this[int run] => new(labels.Slice((long)run * shape.Nodes, shape.Nodes), shape.Count);

    public Ballots First(int count) => new(labels.Slice(0, (long)count * shape.Nodes), shape);
}
