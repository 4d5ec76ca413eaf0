using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Columns;

/// <summary>
/// A column that an engine keeps whole and reads at array speed. It fills a shard at a time as rows are wanted, and all
/// threads share it.
/// </summary>
internal sealed class ResidentColumn(Column column, IBlockStore blocks) : ColumnReader(column)
{
    private const int BytesPerBlock = 64;

    // The word of each row's PackedRowPlace, which is 0 until the row is loaded.
    private readonly ulong[] _places = new ulong[column.Rows];

    // The length of each row in 32-bit words, if it is from 1 to 255. This is small enough to stay in the processor's cache.
    private readonly byte[] _shortLengths = new byte[column.Rows];
    private readonly byte[][] _blocks = new byte[column.Firsts.Length + 1][];
    private readonly Task?[] _shardLoads = new Task?[(column.Firsts.Length / ColumnId.BlocksPerShard) + 1];

    public bool IsFull => Array.IndexOf(_blocks, null, 1) < 0;

    public override ReadOnlySpan<byte> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            PackedRowPlace place = new(_places[row]);
            return new(_blocks[place.Block], place.Start, place.Length);
        }
    }

    public static long SizeOf(Column column) =>
        column.Bytes + ((sizeof(ulong) + 1L) * column.Rows) + ((long)BytesPerBlock * column.Firsts.Length);

    public static bool CanHold(Column column) => column.Firsts.Length < PackedRowPlace.MostBlocks;

    public override ValueTask LoadAsync(ReadOnlySpan<int> rows)
    {
        foreach (int row in rows)
        {
            Prefetch.Element(_places, row);
        }

        HashSet<int>? missingShards = null;
        foreach (int row in rows)
        {
            PackedRowPlace place = new(Volatile.Read(ref _places[row]));
            if (place.IsEmpty)
            {
                missingShards ??= [];
                missingShards.Add(Column.BlockOf(row) / ColumnId.BlocksPerShard);
            }
            else
            {
                place.Prefetch(_blocks);
            }
        }

        return missingShards is null ? default : new(Task.WhenAll(missingShards.Select(LoadShardOnce)));
    }

    /// <summary>Makes <see cref="WordsIn"/> readable for these rows, and does not touch the rows themselves.</summary>
    public ValueTask LoadLengthsAsync(ReadOnlySpan<int> rows)
    {
        foreach (int row in rows)
        {
            if (_shortLengths[row] == 0 && Volatile.Read(ref _places[row]) == 0)
            {
                return LoadAsync(rows);
            }
        }

        return default;
    }

    public int WordsIn(int row)
    {
        int words = _shortLengths[row];
        return words > 0 ? words : this[row].Length / sizeof(int);
    }

    public override ValueTask LoadBlockAsync(int block) => LoadAsync([Column.Firsts[block], Column.EndOf(block) - 1]);

    private Task LoadShardOnce(int shard)
    {
        lock (_shardLoads)
        {
            Task? load = _shardLoads[shard];
            if (load is null || load.IsFaulted || load.IsCanceled)
            {
                load = Task.Run(() => LoadShardAsync(shard));
                _shardLoads[shard] = load;
            }

            return load;
        }
    }

    private async Task LoadShardAsync(int shard)
    {
        int first = shard * ColumnId.BlocksPerShard;
        int count = Math.Min(ColumnId.BlocksPerShard, Column.Firsts.Length - first);
        for (int done = 0; done < count;)
        {
            foreach (Block block in await blocks.ReadBlocksAsync(Column.Id, first + done, Column.Firsts.Length))
            {
                Publish(first + done, block);
                done++;
            }
        }
    }

    private void Publish(int index, Block block)
    {
        // The block usually follows its envelope's header in an array of its own. One that lies deep in a larger buffer is copied out.
        ArraySegment<byte> bytes =
            MemoryMarshal.TryGetArray(block.Bytes, out ArraySegment<byte> segment) && segment.Array!.Length - segment.Count <= BytesPerBlock
            ? segment
            : block.Bytes.ToArray();
        _blocks[index + 1] = bytes.Array!;
        for (int row = 0, count = block.Count; row < count; row++)
        {
            (int start, int length) = block.Locate(row).GetOffsetAndLength(bytes.Count);
            PackedRowPlace place = PackedRowPlace.Of(index + 1, bytes.Offset + start, length);
            Volatile.Write(ref _places[Column.Firsts[index] + row], place.Word);
            _shortLengths[Column.Firsts[index] + row] = (byte)(length / sizeof(int) <= byte.MaxValue ? length / sizeof(int) : 0);
        }
    }
}
