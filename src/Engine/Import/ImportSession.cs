using Coterie.Contracts.Calls;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Hosting;
using Coterie.Engine.Storage;
using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>
/// One import: begin it, append the file, build, and watch until there is a graph. The file is spooled to disk,
/// because a reader passes over it more than once. It has one caller.
/// </summary>
public class ImportSession(Guid id, EngineContext engine, ImportSlots slots) : IDisposable
{
    private static readonly TimeSpan WatchTime = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _cancellation = new();

    // Null if there is no idempotency key.
    private UploadFingerprint? _fingerprint;
    private Spool? _spool;
    private bool _appends;
    private Importer? _importer;
    private Task<GraphInfo>? _build;

    public Guid Id => id;

    /// <summary>False once no more blocks can come from this import.</summary>
    public bool IsWorking => _build is { IsCompleted: false };

    /// <summary>Whether a watch has answered with the graph or the failure, so that nothing more will be asked.</summary>
    protected bool HasReportedItsEnd { get; private set; }

    private Spool Begun => _spool ?? throw new TransientException("The import has not begun, or its silo was lost.");

    public Task BeginAsync(string graph, ReadingOptions options, long? length, string? idempotencyKey, Precondition? precondition) =>
        Begin(graph, options, length, new(RequestKey.Of(idempotencyKey, ""), precondition));

    public Task BeginAttributesAsync(
        string graph, AttributeOptions options, long? length, string? idempotencyKey, Precondition? precondition)
    {
        Task begun = Begin(graph, options, length, new(RequestKey.Of(idempotencyKey, ""), precondition));
        _fingerprint?.MarkAsAttributes();
        return begun;
    }

    /// <summary>For an append: the file is more rows for a graph that exists.</summary>
    public Task BeginRowsAsync(string graph, ReadingOptions options, long? length, string? idempotencyKey, Precondition? precondition)
    {
        engine.Store.DemandFormat(Envelope.FormatWithEvents, "appends");
        Task begun = Begin(graph, options, length, new(RequestKey.Of(idempotencyKey, ""), precondition));
        _appends = true;
        _fingerprint?.MarkAsAppend();
        return begun;
    }

    public Task AppendAsync(long offset, ReadOnlyMemory<byte> bytes)
    {
        ScratchStream file = Begun.File;
        if (_build is not null || offset != file.Position)
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, "The pieces of a file come in order, once each, and before it is built.");
        }

        engine.Settings.CheckUpload(offset + bytes.Length);
        _fingerprint?.Add(bytes.Span);
        ScratchFolder.Append(file, bytes.Span);
        return Task.CompletedTask;
    }

    public Task BuildAsync(KeyInfo caller)
    {
        if (_build is null)
        {
            RequestKey? key = _fingerprint?.Finish(Begun.Request.Key?.Key, Begun.Options);
            WriteRequest request = Begun.Request with { Key = key, Owner = caller.Name, MaxStored = caller.MaxStored };
            Reservation memory = engine.Budget.Open("The import", AdmissionPolicy.Import, _cancellation.Token);
            ImportContext context = new(engine, memory, Begun.Graph, id, _cancellation.Token);
            _importer = Begun.Options switch
            {
                ReadingOptions reading when _appends => new RowImporter(context, reading, slots),
                ReadingOptions reading => new GraphImporter(context, reading),
                _ => new AttributeImporter(context, (AttributeOptions)Begun.Options, engine.Opener),
            };
            _build = BuildAndTidyAsync(Begun, _importer, request, memory);
        }

        return Task.CompletedTask;
    }

    /// <summary>Instead of building: says how the file would be read. The name of the graph plays no part.</summary>
    public async Task<FilePreview> PreviewAsync()
    {
        if (_build is not null || Begun.Options is not ReadingOptions options)
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, "Only a graph file that is not being built can be previewed.");
        }

        using Reservation memory = engine.Budget.Open("The preview", AdmissionPolicy.Import, _cancellation.Token);
        try
        {
            return await slots.RunBesideAsync(
                () => Task.Run(() => FilePreviewer.Run(Begun.File, options, engine.Settings, memory, _cancellation.Token)),
                _cancellation.Token);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            throw Importer.Explain(error);
        }
    }

    public async Task<ImportStatus> WatchAsync()
    {
        Task<GraphInfo> build = _build ?? throw new TransientException("The import is not being built, or its silo was lost.");
        if (await Task.WhenAny(build, Task.Delay(WatchTime)) != build)
        {
            return new(_importer!.Progress, null);
        }

        HasReportedItsEnd = true;
        return new(_importer!.Progress, await build);
    }

    /// <summary>Cancels the import if it has not ended, and returns when it writes no more.</summary>
    public async Task StopAsync()
    {
        await _cancellation.CancelAsync();
        await Task.WhenAny(_build ?? Task.CompletedTask);
    }

    public void Dispose()
    {
        _spool?.File.Dispose();
        _cancellation.Dispose();
        GC.SuppressFinalize(this);
    }

    private Task Begin(string graph, object options, long? length, WriteRequest request)
    {
        OptionSet.Validate(options);
        if (OptionSet.ChangedAndNewer(options).FirstOrDefault() is { } newer)
        {
            engine.Store.DemandFormat(Envelope.FormatWithEvents, newer.Flag);
        }

        engine.Settings.CheckUpload(length ?? 0);
        _fingerprint ??= request.Key is null ? null : new();
        _spool ??= new(GraphName.Checked(graph), options, request, ScratchFolder.CreateFile(engine.Settings));
        return Task.CompletedTask;
    }

    private Task<GraphInfo> BuildAndTidyAsync(Spool spool, Importer importer, WriteRequest request, Reservation memory)
    {
        IGraphOwner graph = engine.Peers.Graph(spool.Graph);
        Task<GraphInfo> build = Task.Run(async () =>
        {
            try
            {
                Reservation.Current = memory;
                if (_appends)
                {
                    return await importer.RunAsync(spool.File, request);
                }

                return await Retry.Transient.RunAsync(() => graph.FindReceiptAsync(request), _cancellation.Token)
                    ?? await slots.RunAsync(() => importer.RunAsync(spool.File, request), _cancellation.Token);
            }
            catch (Exception error) when (error is InputException or IOException)
            {
                throw Importer.Explain(error);
            }
            finally
            {
                memory.Dispose();
            }
        });

        // The graph's owner writes the blocks of an append, and tidies up after it.
        if (!_appends)
        {
            TidyAfterAsync(build, graph).Forget();
        }

        build.Forget();
        return build;
    }

    /// <summary>
    /// A failed import may have left blocks, and a later version may have made old ones needless. A first version has
    /// neither.
    /// </summary>
    private static async Task TidyAfterAsync(Task<GraphInfo> build, IGraphOwner graph)
    {
        await ((Task)build).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (build is not { IsCompletedSuccessfully: true, Result.Version: 1 })
        {
            await graph.TidyAsync();
        }
    }

    /// <param name="Options">Those of a graph file, or of a table of attributes.</param>
    private sealed record Spool(string Graph, object Options, WriteRequest Request, ScratchStream File);
}
