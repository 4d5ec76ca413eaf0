using System.Buffers;
using Coterie.Contracts.Calls;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Storage;
using Coterie.Formats;
using Coterie.Formats.Attributes;
using Coterie.Formats.Containers;

namespace Coterie.Engine.Import;

/// <param name="Import">The id of the import.</param>
internal sealed record ImportContext(EngineContext Engine, Reservation Memory, string Graph, Guid Import, CancellationToken Cancellation)
{
    public EngineSettings Settings => Engine.Settings;

    public IBlockStore Blocks => Engine.Blocks;

    /// <summary>The graph's owner, if the import runs within it.</summary>
    public IGraphOwner? Owner { get; init; }
}

/// <summary>Makes a version from a spooled file.</summary>
internal abstract class Importer(ImportContext context)
{
    // A page of vertices must fit a message.
    private const int LongestAttributeRow = 8 << 20;

    public ImportProgress Progress { get; private set; } = new("reading", 0);

    protected ImportContext Context => context;

    protected IGraphOwner Graph => context.Owner ?? context.Engine.Peers.Graph(context.Graph);

    /// <summary>For a fault of the file, or of the scratch folder.</summary>
    public static CoterieException Explain(Exception error) => error is InputException input
        ? new(input.OverLimit ? ErrorCodes.LimitExceeded : ErrorCodes.InvalidFile, input.Message)
        : ScratchFolder.Explain(error);

    public abstract Task<GraphInfo> RunAsync(Stream content, WriteRequest request);

    protected static AttributeInfo[] ToInfo(AttributeColumn[] columns) =>
        Array.ConvertAll(columns, column => new AttributeInfo(column.Name, Enum.Parse<AttributeType>(column.Type.ToString())));

    protected UnpackedFile Open(Stream content, string? name) => new(content, name, context.Settings.InputLimits, context.Cancellation)
    {
        Scratch = ScratchFolder.Of(context.Settings),
        Reserve = context.Memory.Grow,
        Progress = done => Report("reading", done),
    };

    /// <summary>Keeps the graph's latest version readable until it is disposed of.</summary>
    protected async Task<LeaseKeeper> LeaseLatestAsync()
    {
        GraphInfo latest = await Retry.Transient.RunAsync(() => Graph.GetAsync(null), context.Cancellation);
        GraphLease lease = await Retry.Transient.RunAsync(() => Graph.LeaseAsync(latest.Id, latest.Version), context.Cancellation);
        return new(LeaseKeeper.Checked(lease, latest), Graph.RenewAsync, context.Settings.Time);
    }

    protected Task IntendAsync(BlockWrite write) =>
        Retry.Transient.RunAsync(() => Graph.IntendAsync(write, context.Import), CancellationToken.None);

    /// <param name="rows">The values for each vertex number, from 0.</param>
    protected async Task<WrittenAttributes> WriteAttributesAsync(
        AttributeMerge merge, int numbers, IAsyncEnumerable<IEnumerable<(int, object)>> rows)
    {
        Dictionary<string, int> mostBlocks = new()
        {
            [AttributeManifest.ColumnName] = ColumnWriter.MostBlocks(numbers, merge.MostBytes),
            [Documents.ColumnName] = 1,
        };
        BlockWrite write = new(Guid.NewGuid(), mostBlocks);
        await context.Memory.GrowToPeakAsync(ColumnWriter.MostMemory(merge.MostBytes));
        await IntendAsync(write);
        await using ColumnWriter column = new(context.Blocks, new(write.Id, AttributeManifest.ColumnName));
        ArrayBufferWriter<byte> row = new();
        await foreach (IEnumerable<(int, object)> values in rows)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            row.ResetWrittenCount();
            AttributeRow.Write(values, row);
            if (row.WrittenCount > LongestAttributeRow)
            {
                throw new CoterieException(
                    ErrorCodes.LimitExceeded,
                    $"A vertex has more than {Quantities.FormatBytes(LongestAttributeRow)} of attributes, which is the limit; " +
                    "--attribute-types can skip some.");
            }

            await column.AddAsync(row.WrittenSpan);
        }

        Column written = await column.FinishAsync();
        AttributeManifest manifest = new(merge.Columns, written) { Sides = merge.Sides };
        await Documents.WriteAsync(context.Blocks, write.Id, manifest, () => GraphJson.Default.AttributeManifest);
        return new(write.Id, merge.Columns) { Bytes = written.Bytes };
    }

    protected void Report(string phase, double fraction)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        Progress = new(phase, fraction);
    }
}
