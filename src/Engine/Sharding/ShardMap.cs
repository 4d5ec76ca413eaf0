using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;

namespace Coterie.Engine.Sharding;

/// <summary>
/// Says where each vertex of a base lies in its community shards: runs of blocks of <see cref="PackedRow"/>s that hold whole communities.
/// Every silo keeps the map. It also has the strengths, which a search reads of many more vertices than rows.
/// </summary>
/// <param name="Column">The hubs, which every silo keeps, and then the shards.</param>
/// <param name="Starts">The first block of each shard.</param>
/// <param name="Places">Each vertex's row in the column.</param>
internal sealed record ShardMap(Column Column, int[] Starts, int[] Places, StrengthTable Strengths)
{
    public const string ColumnName = "communities";

    private const int RowsPerHint = 64;

    // The block of every so many rows, which spares a binary search for each member of an answer.
    private readonly int[] _hints =
        [.. Enumerable.Range(0, (Places.Length / RowsPerHint) + 1).Select(hint => Column.BlockOf(hint * RowsPerHint))];

    public long Bytes => (sizeof(int) * (Places.Length + _hints.Length + (2L * Column.Firsts.Length))) + Strengths.Bytes;

    public static ShardMap Load(Bundle stored)
    {
        int[] places = stored.Get<int>("places")!;
        ColumnId id = new(stored.GetValue("write", Guid.Empty), ColumnName);
        Column column = new(id, places.Length, stored.GetValue("bytes", 0L), stored.Get<int>("firsts")!);
        return new(column, stored.Get<int>("starts")!, places, StrengthTable.Load(stored));
    }

    /// <summary>The block after the shard's last.</summary>
    public int EndOf(int shard) => shard + 1 < Starts.Length ? Starts[shard + 1] : Column.Firsts.Length;

    /// <summary>The block is numbered within the whole column.</summary>
    public RowPlace Locate(int vertex)
    {
        int place = Places[vertex];
        int block = _hints[place / RowsPerHint];
        while (Column.EndOf(block) <= place)
        {
            block++;
        }

        return new(block, place - Column.Firsts[block]);
    }

    public Bundle ToBundle()
    {
        Bundle stored = new();
        stored.SetValue("write", Column.Id.Write);
        stored.SetValue("bytes", Column.Bytes);
        stored.Set("firsts", Column.Firsts);
        stored.Set("starts", Starts);
        stored.Set("places", Places);
        Strengths.Save(stored);
        return stored;
    }
}
