using SymNmf.Neighbors;

namespace SymNmf.Models;

/// <summary>Finds the known items that a new one resembles, and how much each of them counts.</summary>
internal abstract class ItemSpace
{
    public abstract ModelKind Kind { get; }

    public abstract int Columns { get; }

    /// <summary>The earliest version of the file that holds it, so that older releases read what they can.</summary>
    public virtual int FormatVersion => 1;

    /// <summary>
    /// Adds their weighted memberships to the totals: none if the item is unlike them all, and only its own if it is
    /// one of them. The item's entries are finite and merged, and may be overwritten.
    /// </summary>
    public abstract void Vote(Workspace item, Voters voters);

    public abstract void Write(ModelWriter writer);
}

/// <summary>A space in which the voters are an item's nearest neighbours.</summary>
internal abstract class IndexedSpace(PointIndex index, int neighbors) : ItemSpace
{
    public PointIndex Index => index;

    public int Neighbors => neighbors;

    public override void Write(ModelWriter writer)
    {
        writer.Manifest.WriteNumber("neighbors", neighbors);
        IndexFile.Write(writer, index.State);
    }

    protected static int ReadNeighbors(ModelReader reader, int voters) =>
        reader.Manifest.Integer("neighbors", 1, Math.Min(voters, 1024));
}
