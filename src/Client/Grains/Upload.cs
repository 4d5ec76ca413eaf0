using System.Buffers;
using Coterie.Contracts.Calls;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Options;
using Coterie.Grains.Interfaces;

namespace Coterie.Client.Grains;

/// <summary>
/// Sends a file to an import grain and waits for the graph. If the grain's silo dies, a stream that can seek is sent
/// again.
/// </summary>
/// <param name="options"><see cref="ReadingOptions"/> for a graph file, or <see cref="AttributeOptions"/> for a table.</param>
internal sealed class Upload(
    IGrainFactory grains,
    string name,
    Stream content,
    object options,
    IProgress<ImportProgress>? progress,
    string? idempotencyKey,
    Precondition? precondition)
{
    private readonly string _key = idempotencyKey ?? Guid.NewGuid().ToString();
    private readonly long _start = content.CanSeek ? content.Position : 0;
    private bool _hasRead;

    // What has been read from the stream in order to see whether it is short.
    private ReadOnlyMemory<byte> _head;

    /// <summary>Whether the file is more rows for a graph that exists.</summary>
    public bool Appends { get; init; }

    public async Task<GraphInfo> RunAsync(CancellationToken cancellation)
    {
        GraphInfo? appended = Appends ? await TryShortAppendAsync(cancellation) : null;
        return appended ?? await RunAsync(import => BuildAsync(import, cancellation), cancellation);
    }

    /// <summary>Sends the file only to hear how it would be read.</summary>
    public Task<FilePreview> PreviewAsync(CancellationToken cancellation) =>
        RunAsync(import => import.AsReference<IPreviewGrain>().PreviewAsync().WaitAsync(cancellation), cancellation);

    private Task<T> RunAsync<T>(Func<IImportGrain, Task<T>> finish, CancellationToken cancellation)
    {
        OptionSet.Validate(options);
        return GrainCalls.Retry.RunAsync(() => TryAsync(finish, cancellation), cancellation);
    }

    /// <summary>Null if the table is long, or if the call fails without a refusal. The key makes it safe to go on the long way.</summary>
    private async Task<GraphInfo?> TryShortAppendAsync(CancellationToken cancellation)
    {
        OptionSet.Validate(options);
        byte[] head = ArrayPool<byte>.Shared.Rent(IShortAppendGrain.MostBytes + 1);
        int read = await content.ReadAtLeastAsync(head, IShortAppendGrain.MostBytes + 1, throwOnEndOfStream: false, cancellation);
        _head = head.AsSpan(0, read).ToArray();
        ArrayPool<byte>.Shared.Return(head);

        GraphInfo? made = null;
        if (read <= IShortAppendGrain.MostBytes)
        {
            IShortAppendGrain graph = grains.GetGrain<IShortAppendGrain>(name);
            await NewerCalls.TryAsync(
                async () => made = await graph.AppendAsync(_head, (ReadingOptions)options, _key, precondition).WaitAsync(cancellation));
            cancellation.ThrowIfCancellationRequested();
        }

        return made;
    }

    private async Task<GraphInfo> BuildAsync(IImportGrain import, CancellationToken cancellation)
    {
        await import.BuildAsync().WaitAsync(cancellation);
        while (true)
        {
            ImportStatus status = await import.WatchAsync().WaitAsync(cancellation);
            if (status.Graph is { } graph)
            {
                return graph;
            }

            progress?.Report(status.Progress);
        }
    }

    private async Task<T> TryAsync<T>(Func<IImportGrain, Task<T>> finish, CancellationToken cancellation)
    {
        IImportGrain import = grains.GetGrain<IImportGrain>(Guid.NewGuid());
        try
        {
            await SendAsync(import, cancellation);
            return await finish(import);
        }
        catch (Exception error)
        {
            import.CancelAsync().Ignore();
            if (GrainCalls.Retry.Covers(error, cancellation) && !cancellation.IsCancellationRequested && _hasRead && !content.CanSeek)
            {
                throw Retry.GiveUp(error);
            }

            throw;
        }
    }

    private Task BeginAsync(IImportGrain import, long? length) => options switch
    {
        AttributeOptions table => import.BeginAttributesAsync(name, table, length, _key, precondition),
        _ when Appends => import.AsReference<IEventTableGrain>().BeginRowsAsync(name, (ReadingOptions)options, length, _key, precondition),
        _ when OptionSet.ChangedAndNewer(options).Any() =>
            import.AsReference<IEventTableGrain>().BeginAsync(name, (ReadingOptions)options, length, _key, precondition),
        _ => import.BeginAsync(name, (ReadingOptions)options, length, _key, precondition),
    };

    private async Task SendAsync(IImportGrain import, CancellationToken cancellation)
    {
        long? length = null;
        if (content.CanSeek)
        {
            content.Position = _start + _head.Length;
            length = content.Length - _start;
        }

        await BeginAsync(import, length).WaitAsync(cancellation);
        if (!_head.IsEmpty)
        {
            await import.AppendAsync(0, _head).WaitAsync(cancellation);
        }

        byte[] piece = new byte[(int)Math.Min(IImportGrain.PieceBytes, (length ?? IImportGrain.PieceBytes) + 1)];
        _hasRead = true;
        long sent = _head.Length;
        while (true)
        {
            int read = await content.ReadAtLeastAsync(piece, piece.Length, throwOnEndOfStream: false, cancellation);
            if (read == 0)
            {
                return;
            }

            await import.AppendAsync(sent, piece.AsMemory(0, read)).WaitAsync(cancellation);
            sent += read;
            progress?.Report(new("uploading", length > 0 ? (double)sent / length.Value : 0));
        }
    }
}
