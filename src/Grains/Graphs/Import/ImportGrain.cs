using System.IO.Hashing;
using System.Text;
using Coterie.Formats;
using Coterie.Grains.Budget;
using Orleans.Placement;

namespace Coterie.Grains.Graphs;

[Alias("coterie.import-work")]
internal interface IImportWorkGrain : IGrainWithGuidKey
{
    /// <summary>False once no more blocks can come from this import.</summary>
    [Alias("is-working"), Orleans.Concurrency.AlwaysInterleave]
    Task<bool> IsWorkingAsync();
}

/// <summary>Spools an upload to disk and has it built off the grain's scheduler. It stores nothing itself: a lost import is sent again.</summary>
[GrainType("import"), PreferLocalPlacement]
internal sealed class ImportGrain(EngineSettings settings, ImportSlots slots, GraphOpener opener, MemoryBudget budget)
    : Grain, IImportGrain, IImportWorkGrain, IDisposable
{
    private static readonly TimeSpan WatchTime = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _cancellation = new();
    private readonly XxHash128 _fingerprint = new();
    private Spool? _spool;
    private Importer? _importer;
    private Task<GraphInfo>? _build;

    // An OrleansException tells the client that starting again may help.
    private Spool Begun => _spool ?? throw new OrleansException("The import has not begun, or its silo was lost.");

    public Task BeginAsync(string graph, ReadingOptions options, long? length, string? idempotencyKey, Precondition? precondition) =>
        Begin(graph, options, length, new(RequestKey.Of(idempotencyKey, ""), precondition));

    public Task BeginAttributesAsync(string graph, AttributeOptions options, long? length, string? idempotencyKey, Precondition? precondition)
    {
        // The same bytes as a graph file are another request.
        _fingerprint.Append("attributes\0"u8);
        return Begin(graph, options, length, new(RequestKey.Of(idempotencyKey, ""), precondition));
    }

    public Task AppendAsync(long offset, ReadOnlyMemory<byte> bytes)
    {
        FileStream file = Begun.File;
        if (_build is not null || offset != file.Position)
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, "The pieces of a file come in order, once each, and before it is built.");
        }

        settings.CheckUpload(offset + bytes.Length);
        _fingerprint.Append(bytes.Span);
        ScratchFolder.Append(file, bytes.Span);
        return Task.CompletedTask;
    }

    public Task BuildAsync()
    {
        if (_build is null)
        {
            _fingerprint.Append(Encoding.UTF8.GetBytes(string.Concat(OptionSet.Changed(Begun.Options).Select(o => $"\0{o.Option.Name}={o.Value}"))));
            WriteRequest request = Begun.Request with { Key = RequestKey.Of(Begun.Request.Key?.Key, Convert.ToHexString(_fingerprint.GetHashAndReset())) };
            Reservation memory = budget.Open("The import", Terms.Import, _cancellation.Token);
            ImportContext context = new(GrainFactory, settings, memory, Begun.Graph, this.GetPrimaryKey(), _cancellation.Token);
            _importer = Begun.Options is ReadingOptions reading
                ? new GraphImporter(context, reading)
                : new AttributeImporter(context, (AttributeOptions)Begun.Options, opener);
            _build = BuildAndTidyAsync(Begun, _importer, request, memory);
        }

        return Task.CompletedTask;
    }

    public async Task<ImportStatus> WatchAsync()
    {
        Task<GraphInfo> build = _build ?? throw new OrleansException("The import is not being built, or its silo was lost.");
        if (await Task.WhenAny(build, Task.Delay(WatchTime)) != build)
        {
            return new(_importer!.Progress, null);
        }

        DeactivateOnIdle();
        return new(_importer!.Progress, await build);
    }

    public Task CancelAsync()
    {
        DeactivateOnIdle();
        return _cancellation.CancelAsync();
    }

    public Task<bool> IsWorkingAsync() => Task.FromResult(_build is { IsCompleted: false });

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await _cancellation.CancelAsync();
        await Task.WhenAny(_build ?? Task.CompletedTask).WaitAsync(cancellationToken);
    }

    public void Dispose()
    {
        _spool?.File.Dispose();
        _cancellation.Dispose();
    }

    private Task Begin(string graph, object options, long? length, WriteRequest request)
    {
        OptionSet.Validate(options);
        settings.CheckUpload(length ?? 0);
        _spool ??= new(GraphName.Checked(graph), options, request, ScratchFolder.CreateFile(settings));
        return Task.CompletedTask;
    }

    private Task<GraphInfo> BuildAndTidyAsync(Spool spool, Importer importer, WriteRequest request, Reservation memory)
    {
        IGraphWriterGrain graph = GrainFactory.GetGrain<IGraphWriterGrain>(spool.Graph);
        Task<GraphInfo> build = Task.Run(async () =>
        {
            try
            {
                Reservation.Current = memory;
                return await Retry.RunAsync(() => graph.FindReceiptAsync(request), _cancellation.Token)
                    ?? await slots.RunAsync(() => importer.RunAsync(spool.File, request), _cancellation.Token);
            }
            catch (InputException error)
            {
                throw new CoterieException(error.OverLimit ? ErrorCodes.LimitExceeded : ErrorCodes.InvalidFile, error.Message);
            }
            catch (IOException error)
            {
                throw ScratchFolder.Explain(error);
            }
            finally
            {
                memory.Dispose();
            }
        });
        build.ContinueWith(_ => graph.TidyAsync().Ignore(), CancellationToken.None, TaskContinuationOptions.None, TaskScheduler.Default);
        build.Ignore();
        return build;
    }

    /// <param name="Options">Those of a graph file, or of a table of attributes.</param>
    private sealed record Spool(string Graph, object Options, WriteRequest Request, FileStream File);
}
