using System.Buffers;
using System.IO.Pipelines;
using Coterie.Contracts.Calls;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Jobs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;
using Orleans.Placement;

namespace Coterie.Grains.Graphs;

/// <summary>Runs one export into a pipe, from which its caller reads. The export goes on only as fast as it is read.</summary>
[GrainType("export"), PreferLocalPlacement]
internal sealed class ExportGrain(EngineServices engine) : Grain, IExportGrain, IDisposable
{
    private const int PieceBytes = 1 << 20;

    private static readonly TimeSpan ReadTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Unread = TimeSpan.FromMinutes(1);

    private readonly Pipe _pipe = new(new(pauseWriterThreshold: PieceBytes, resumeWriterThreshold: PieceBytes / 2));
    private readonly CancellationTokenSource _stop = new(Unread);
    private Task<IReadOnlyList<string>>? _export;

    public Task BeginGraphAsync(GraphInfo version, string format) => Begin(version, new() { Format = format }, ofAttributes: false);

    public Task BeginAttributesAsync(GraphInfo version, string format) => Begin(version, new() { Format = format }, ofAttributes: true);

    public Task BeginVerbatimAsync(GraphInfo version, string format, bool ofAttributes) =>
        Begin(version, new() { Format = format, Verbatim = true }, ofAttributes);

    public Task BeginResultAsync(string job, string format, ResultOptions options) => Begin(async output =>
    {
        JobInfo info = await engine.Context.Peers.Job(JobId.Checked(job)).GetAsync(TimeSpan.Zero);
        return await engine.Open(info).ExportAsync(output, format, options, _stop.Token);
    });

    public async Task<ExportPiece> ReadAsync()
    {
        Task<IReadOnlyList<string>> export = _export ?? throw new TransientException("The export has not begun, or its silo was lost.");
        _stop.CancelAfter(Unread);
        using CancellationTokenSource moment = new(ReadTime);
        using CancellationTokenRegistration waking = moment.Token.Register(_pipe.Reader.CancelPendingRead);
        ReadResult read = await _pipe.Reader.ReadAsync();
        ReadOnlySequence<byte> piece = read.Buffer.Slice(0, Math.Min(PieceBytes, read.Buffer.Length));
        bool isLast = read.IsCompleted && piece.Length == read.Buffer.Length;
        byte[] bytes = piece.ToArray();
        _pipe.Reader.AdvanceTo(piece.End);
        if (!isLast)
        {
            return new(bytes, Notes: null);
        }

        DeactivateOnIdle();
        return new(bytes, [.. await export]);
    }

    public Task CancelAsync()
    {
        DeactivateOnIdle();
        return _stop.CancelAsync();
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await _stop.CancelAsync();
        await Task.WhenAny(_export ?? Task.CompletedTask).WaitAsync(cancellationToken);
    }

    public void Dispose() => _stop.Dispose();

    /// <summary>The sizes decide how much memory is reserved, so they come from the graph and not from the caller.</summary>
    private async Task<Graph> FindAsync(GraphInfo version)
    {
        IGraphOwner graph = engine.Context.Peers.Graph(GraphName.Checked(version.Name));
        LeaseKeeper.Checked(await graph.LeaseAsync(version.Id, version.Version), version);
        return engine.Open(await graph.GetAsync(version.Version));
    }

    private Task Begin(GraphInfo version, ExportOptions options, bool ofAttributes) => Begin(async output =>
    {
        Graph graph = await FindAsync(version);
        if (!ofAttributes)
        {
            return await graph.ExportAsync(output, options, _stop.Token);
        }

        await graph.ExportAttributesAsync(output, options, _stop.Token);
        return [];
    });

    private Task Begin(Func<Stream, Task<IReadOnlyList<string>>> export)
    {
        _export ??= Task.Run(async () =>
        {
            await using Stream output = _pipe.Writer.AsStream();
            return await export(output);
        });
        _export.Forget();
        return Task.CompletedTask;
    }
}
