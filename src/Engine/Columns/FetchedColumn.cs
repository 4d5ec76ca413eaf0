using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Columns;

/// <summary>
/// Reads a column that does not fit the cache, by asking each shard for its part of the rows in one call. It has one
/// user.
/// </summary>
internal sealed class FetchedColumn(Column column, IBlockStore blocks) : ColumnReader(column)
{
    private const int RowsPerCall = 1 << 16;
    private const int CallsAtOnce = 32;

    // A row's entry here, and its place in the lists that ask for it.
    private const int BytesPerRow = 96;

    private readonly Dictionary<int, ReadOnlyMemory<byte>> _rows = [];
    private readonly ReleasedMemory _memory = new();

    public override ReadOnlySpan<byte> this[int row] => _rows[row].Span;

    public override ValueTask LoadAsync(ReadOnlySpan<int> rows)
    {
        List<int>? missing = null;
        foreach (int row in rows)
        {
            if (!_rows.ContainsKey(row))
            {
                missing ??= [];
                missing.Add(row);
            }
        }

        return missing is null ? default : FetchAsync(missing);
    }

    public override void Release()
    {
        _rows.Clear();
        _memory.Release();
    }

    private async ValueTask FetchAsync(List<int> rows)
    {
        await _memory.GrowAsync((long)BytesPerRow * rows.Count);
        IEnumerable<int[]> calls = rows.Order()
            .GroupBy(row => Column.BlockOf(row) / ColumnId.BlocksPerShard)
            .SelectMany(shard => shard.Chunk(RowsPerCall));
        foreach (int[][] some in calls.Chunk(CallsAtOnce))
        {
            // The lengths of rows are known only when they have come, so the estimate is made good afterwards.
            long expected = some.Sum(call => call.Sum(ShareOfBlock));
            await _memory.GrowAsync(expected);
            List<ReadOnlyMemory<byte>>[] replies = await Task.WhenAll(some.Select(FetchFromShardAsync));
            await _memory.GrowAsync(Math.Max(0, replies.Sum(reply => reply.Sum(row => (long)row.Length)) - expected));
            for (int call = 0; call < some.Length; call++)
            {
                for (int i = 0; i < some[call].Length; i++)
                {
                    _rows[some[call][i]] = replies[call][i];
                }
            }
        }
    }

    private long ShareOfBlock(int row)
    {
        int block = Column.BlockOf(row);
        return Block.TargetBytes / (Column.EndOf(block) - Column.Firsts[block]);
    }

    private async Task<List<ReadOnlyMemory<byte>>> FetchFromShardAsync(int[] rows)
    {
        ShardId shard = Column.Id.Shard(Column.BlockOf(rows[0]) / ColumnId.BlocksPerShard);
        RowPlace[] places = Array.ConvertAll(rows, Place);
        List<ReadOnlyMemory<byte>> fetched = new(rows.Length);
        while (fetched.Count < rows.Length)
        {
            Block reply = await blocks.ReadRowsAsync(shard, places[fetched.Count..]);
            for (int i = 0; i < reply.Count; i++)
            {
                fetched.Add(reply[i]);
            }
        }

        return fetched;
    }

    private RowPlace Place(int row)
    {
        int block = Column.BlockOf(row);
        return new(block % ColumnId.BlocksPerShard, row - Column.Firsts[block]);
    }
}
