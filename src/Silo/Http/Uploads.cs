using System.Threading.Channels;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Json;
using Coterie.Engine.Import;
using Coterie.Formats;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

/// <summary>Makes a version, or a preview, of a request's body: a graph file, or a table of attributes.</summary>
internal static class Uploads
{
    private const int CopyBytes = 64 << 10;
    private const int PiecesHeld = 3;

    public delegate Task<Graph> Store<in TOptions>(
        string name,
        Stream content,
        TOptions options,
        IProgress<ImportProgress> progress,
        string? idempotencyKey,
        Precondition precondition,
        CancellationToken cancellation);

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route) => route.WithMetadata(new FileBody());

    public static async Task StoreAsync<TOptions>(
        Store<TOptions> store, string name, HttpContext context, ICoterie coterie, EngineSettings limits, ServerSettings server)
    {
        HttpRequest request = context.Request;
        TOptions options = request.ReadQuery<TOptions>();
        CheckBody(request, limits);
        await request.CheckPreconditionEarlyAsync(coterie, name);
        await ReserveAsync(context);

        // In a cluster, an import grain can be lost while silos come and go, and only a file that was kept can be sent again.
        await using ScratchStream? kept = server.Redis is null ? null : await KeepAsync(request, limits);
        LatestProgress progress = new();
        Task<Graph> import = store(
            name, kept ?? request.Body, options, progress, request.IdempotencyKey(), request.ReadPrecondition(), context.RequestAborted);
        if (request.Headers.Accept.ToString().Contains(CoterieJson.LinesType, StringComparison.OrdinalIgnoreCase))
        {
            using JsonLines lines = new(context.Response);
            await lines.WriteAllAsync(progress.ReadUntil(import), step => new { Progress = step });
            lines.Write(new { Graph = (await import).Info });
            return;
        }

        GraphInfo graph = (await import).Info;
        context.Response.StatusCode = graph.Version == 1 ? StatusCodes.Status201Created : StatusCodes.Status200OK;
        context.Response.Headers.ETag = EntityTags.Of(graph);
        await context.Response.WriteAsJsonAsync(graph, CoterieJson.Streaming);
    }

    public static async Task<FilePreview> PreviewAsync(HttpContext context, ICoterie coterie, EngineSettings limits)
    {
        ReadingOptions options = context.Request.ReadQuery<ReadingOptions>();
        CheckBody(context.Request, limits);
        await ReserveAsync(context);
        return await coterie.PreviewAsync(context.Request.Body, options, context.RequestAborted);
    }

    private static void CheckBody(HttpRequest request, EngineSettings limits)
    {
        limits.CheckUpload(request.ContentLength ?? 0);
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw Problems.Invalid("The body must be the file itself, not a form; with curl, use --data-binary or --upload-file.");
        }
    }

    /// <summary>An upload passes through in pieces, of which a few are in memory at once.</summary>
    private static async Task ReserveAsync(HttpContext context)
    {
        long pieceBytes = Math.Min(context.Request.ContentLength ?? long.MaxValue, IImportGrain.PieceBytes);
        await context.OpenMemory("The upload").GrowAsync(PiecesHeld * pieceBytes);
    }

    private static async Task<ScratchStream> KeepAsync(HttpRequest request, EngineSettings limits)
    {
        ScratchStream file = ScratchFolder.CreateFile(limits);
        try
        {
            byte[] buffer = new byte[CopyBytes];
            while (true)
            {
                int read = await request.Body.ReadAsync(buffer, request.HttpContext.RequestAborted);
                if (read == 0)
                {
                    break;
                }

                limits.CheckUpload(file.Position + read);
                ScratchFolder.Append(file, buffer.AsSpan(0, read));
            }

            file.Position = 0;
            return file;
        }
        catch
        {
            await file.DisposeAsync();
            throw;
        }
    }

    /// <summary>Marks a route whose body is a file.</summary>
    internal sealed record FileBody;

    /// <summary>Keeps only the newest report. The upload is left out, as most clients read nothing until they have sent all.</summary>
    private sealed class LatestProgress : IProgress<ImportProgress>
    {
        private readonly Channel<ImportProgress> _latest =
            Channel.CreateBounded<ImportProgress>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

        public void Report(ImportProgress value)
        {
            if (value.Phase != "uploading")
            {
                _latest.Writer.TryWrite(value);
            }
        }

        public IAsyncEnumerable<ImportProgress> ReadUntil(Task end)
        {
            end.ContinueWith(_ => _latest.Writer.Complete(), TaskScheduler.Default);
            return _latest.Reader.ReadAllAsync();
        }
    }
}
