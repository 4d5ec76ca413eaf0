using Coterie.Engine.Columns;
using Coterie.Engine.Names;

namespace Coterie.Engine.Graphs;

/// <summary>Says where the columns of a base lie: a whole graph, as an import or a merge wrote it.</summary>
/// <param name="Degrees">How many vertices have each degree above 0.</param>
/// <param name="Rows">For each number, its neighbours as rising 32-bit numbers, then their weights as doubles if there are weights.</param>
/// <param name="Strengths">For each number, the sum of its weights as a double.</param>
/// <param name="Numbering">Null if each vertex's number is its place among the names, as after an import.</param>
internal sealed record Manifest(
    Totals Totals, Dictionary<int, int> Degrees, Column Rows, NameColumn Names, Column Strengths, Numbering? Numbering = null)
{
    public long StoredBytes =>
        Rows.Bytes + Names.Column.Bytes + Strengths.Bytes + (Numbering is null ? 0 : Numbering.Numbers.Bytes + Numbering.Places.Bytes);

    /// <summary>What a cache needs to keep all of it.</summary>
    public long ResidentBytes =>
        ResidentColumn.SizeOf(Rows) + ResidentColumn.SizeOf(Names.Column) + ResidentColumn.SizeOf(Strengths)
        + (Numbering is null ? 0 : ResidentColumn.SizeOf(Numbering.Numbers) + ResidentColumn.SizeOf(Numbering.Places));

    /// <summary>Whether a cache cannot keep the base, but has room for the map of its community shards and as much again.</summary>
    public bool WantsShards(long cacheSize) =>
        ResidentBytes > cacheSize && 2L * Rows.Rows * (sizeof(int) + (Totals.Weighted ? sizeof(double) : sizeof(ushort))) <= cacheSize;
}

/// <param name="Numbers">For each place among the names, the vertex's number.</param>
/// <param name="Places">For each number, its place among the names, or −1 if its vertex was removed.</param>
internal sealed record Numbering(Column Numbers, Column Places);
