using System.Buffers;
using System.IO.Pipelines;
using Coterie.Algorithms.Teamwork;
using Coterie.Grains.Storage;

namespace Coterie.Grains.Graphs;

/// <summary>A <see cref="Bundle"/> in the store: its bytes, cut into the rows of one column, a row to a block.</summary>
[GenerateSerializer, Immutable, Alias("coterie.stored-bundle")]
internal sealed record StoredBundle([property: Id(0)] Guid Write, [property: Id(1)] int Blocks)
{
    private const string ColumnName = "bundle";
    private const int RowBytes = 64 << 10;

    public ColumnId Column => new(Write, ColumnName);

    /// <param name="intend">Records the write before it begins.</param>
    public static async Task<StoredBundle> WriteAsync(Bundle bundle, IGrainFactory grains, Func<Write, Task> intend, CancellationToken cancellation)
    {
        StoredBundle stored = new(Guid.NewGuid(), checked((int)((bundle.Bytes + RowBytes - 1) / RowBytes)));
        await intend(stored.ToWrite());
        Pipe bytes = NewBuffer();
        bundle.Write(bytes.Writer.AsStream());
        await bytes.Writer.CompleteAsync();
        await using ColumnWriter writer = new(grains, stored.Column);
        for (ReadOnlySequence<byte> rest = (await bytes.Reader.ReadAsync(cancellation)).Buffer; !rest.IsEmpty;)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySequence<byte> row = rest.Slice(0, Math.Min(RowBytes, rest.Length));
            await writer.AddAsync(row.IsSingleSegment ? row.FirstSpan : row.ToArray());
            rest = rest.Slice(row.End);
        }

        await bytes.Reader.CompleteAsync();
        await writer.FinishAsync();
        return stored;
    }

    /// <summary>Reading holds two copies at a time: of the stored bytes, the arrays as words, and the arrays in their own types.</summary>
    public long MemoryToRead() => 2L * RowBytes * Blocks;

    public Write ToWrite() => new(Write, new() { [ColumnName] = Blocks });

    public async Task<Bundle> ReadAsync(IGrainFactory grains)
    {
        Pipe bytes = NewBuffer();
        for (int done = 0; done < Blocks;)
        {
            foreach (Block block in await Column.ReadBlocksAsync(grains, done, Blocks))
            {
                bytes.Writer.Write(block[0].Span);
                done++;
            }
        }

        await bytes.Writer.CompleteAsync();
        await using Stream stream = bytes.Reader.AsStream();
        try
        {
            return Bundle.Read(stream);
        }
        catch (InvalidDataException error)
        {
            throw Envelope.Damaged($"shard/{Write:N}/{ColumnName}", error.Message);
        }
    }

    // Unlike a MemoryStream, this holds more than 2 GB.
    private static Pipe NewBuffer() => new(new(pauseWriterThreshold: 0, minimumSegmentSize: RowBytes, useSynchronizationContext: false));
}
