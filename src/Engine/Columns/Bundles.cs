using System.Buffers;
using System.IO.Pipelines;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Columns;

/// <summary>Writes and reads a <see cref="Bundle"/> as a <see cref="StoredBundle"/>.</summary>
internal static class Bundles
{
    private const int RowBytes = StoredBundle.BlockBytes;

    /// <param name="intend">Records the write before it begins.</param>
    public static async Task<StoredBundle> WriteAsync(
        Bundle bundle, IBlockStore blocks, Func<BlockWrite, Task> intend, CancellationToken cancellation)
    {
        StoredBundle stored = new(Guid.NewGuid(), checked((int)((bundle.Bytes + RowBytes - 1) / RowBytes))) { Bytes = bundle.Bytes };
        await intend(stored.ToWrite());

        await using ColumnWriter writer = new(blocks, stored.Column);
        foreach (ReadOnlyMemory<byte> row in bundle.ToPieces(RowBytes))
        {
            cancellation.ThrowIfCancellationRequested();
            await writer.AddAsync(row.Span);
        }

        await writer.FinishAsync();
        return stored;
    }

    /// <summary>Reading holds two copies at a time: of the stored bytes, the arrays as words, and the arrays in their own types.</summary>
    public static long MemoryToRead(this StoredBundle stored) => 2L * RowBytes * stored.Blocks;

    public static async Task<Bundle> ReadAsync(this StoredBundle stored, IBlockStore blocks)
    {
        // Unlike a MemoryStream, this holds more than 2 GB.
        Pipe bytes = new(new(pauseWriterThreshold: 0, minimumSegmentSize: RowBytes, useSynchronizationContext: false));
        await foreach (Block block in blocks.ScanAsync(stored.Column, 0, stored.Blocks))
        {
            bytes.Writer.Write(block[0].Span);
        }

        await bytes.Writer.CompleteAsync();
        await using Stream stream = bytes.Reader.AsStream();
        try
        {
            return Bundle.Read(stream);
        }
        catch (InvalidDataException error)
        {
            throw Envelope.Damaged($"shard/{stored.Write:N}/{stored.Column.Name}", error.Message);
        }
    }
}
