using Coterie.Contracts.Calls;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Columns;

/// <summary>Cuts rows into blocks and sends them to their shards, while the caller goes on making more.</summary>
internal sealed class ColumnWriter(IBlockStore blocks, ColumnId id) : IAsyncDisposable
{
    private const int MostSendsUnderWay = 2;

    private readonly BlockBuilder _builder = new();
    private readonly List<int> _firsts = [];
    private readonly Queue<Block> _unsent = [];
    private readonly Queue<Task> _sends = [];
    private int _rows;
    private int _sentBlocks;
    private long _bytes;
    private long _unsentBytes;

    /// <summary>Whether the next row will be the first of a block.</summary>
    public bool AtBlockStart => _builder.Count == 0;

    /// <summary>A shard is sent whole unless it is large, since an object store keeps each send as one object.</summary>
    private bool HasEnoughToSend =>
        _unsentBytes >= IDurableBlocks.BytesPerCall || (_unsent.Count > 0 && _firsts.Count % ColumnId.BlocksPerShard == 0);

    /// <summary>The most blocks that such rows can make, for the intent that comes before them.</summary>
    public static int MostBlocks(long rows, long rowBytes)
    {
        long bytesWithEnds = rowBytes + (sizeof(int) * rows);
        return checked((int)((bytesWithEnds / (Block.TargetBytes - sizeof(int))) + 1));
    }

    /// <summary>The most memory that writing so many bytes takes: the blocks under way, and their stored form.</summary>
    public static long MostMemory(long bytes) => 2 * Math.Min(bytes, (MostSendsUnderWay + 1L) * IDurableBlocks.BytesPerCall);

    /// <summary>Adds one row, given in up to two parts.</summary>
    public ValueTask AddAsync(ReadOnlySpan<byte> row, ReadOnlySpan<byte> rest = default)
    {
        _builder.Add(row, rest);
        _rows++;
        if (_builder.Size >= Block.TargetBytes)
        {
            Enqueue(_builder.Build());
        }

        return HasEnoughToSend ? SendAsync() : default;
    }

    /// <summary>Adds the rows of a whole block, where a block starts.</summary>
    public ValueTask AddBlockAsync(Block block)
    {
        _rows += block.Count;
        Enqueue(block);
        return HasEnoughToSend ? SendAsync() : default;
    }

    /// <summary>Lets the next row begin a block, and returns that block's number.</summary>
    public int EndBlock()
    {
        if (!AtBlockStart)
        {
            Enqueue(_builder.Build());
        }

        return _firsts.Count;
    }

    /// <summary>Returns when every block is durable.</summary>
    public async Task<Column> FinishAsync()
    {
        EndBlock();
        await SendAsync();
        await Task.WhenAll(_sends);
        return new(id, _rows, _bytes, [.. _firsts]);
    }

    /// <summary>Waits for the sends under way, so that none lands after a failed write has been cleared away.</summary>
    public async ValueTask DisposeAsync() => await Task.WhenAll(_sends).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void Enqueue(Block block)
    {
        _firsts.Add(_rows - block.Count);
        _bytes += block.Bytes.Length;
        _unsentBytes += block.Bytes.Length;
        _unsent.Enqueue(block);
    }

    private async ValueTask SendAsync()
    {
        while (_unsent.Count > 0)
        {
            (int shard, int first) = Math.DivRem(_sentBlocks, ColumnId.BlocksPerShard);
            Block[] some = new Block[Math.Min(_unsent.Count, ColumnId.BlocksPerShard - first)];
            for (int i = 0; i < some.Length; i++)
            {
                some[i] = _unsent.Dequeue();
            }

            _sends.Enqueue(Retry.Transient.RunAsync(() => blocks.WriteAsync(id.Shard(shard), first, some), CancellationToken.None));
            _sentBlocks += some.Length;
            if (_sends.Count > MostSendsUnderWay)
            {
                await _sends.Dequeue();
            }
        }

        _unsentBytes = 0;
    }
}
