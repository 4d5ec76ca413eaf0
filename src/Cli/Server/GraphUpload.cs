using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Contracts.Json;

namespace Coterie.Cli.Server;

internal static class GraphUpload
{
    /// <summary>Imports a file with a progress bar, then any table of attributes. Returns the graph, with the notes of both.</summary>
    public static async Task<JsonElement> ImportAsync(ApiClient api, string name, Stream file, ReadingOptions options, CancellationToken cancellation)
    {
        (string Path, AttributeOptions Options)? table = (options as FileReading)?.Table;
        await using Stream? tableFile = table is null ? null : InputPaths.Open(table.Value.Path);
        JsonElement graph = await SendAsync(api, $"graphs/{name}?{ApiClient.Query(options)}", file, cancellation);
        if (tableFile is null)
        {
            return graph;
        }

        JsonObject both = JsonObject.Create(await SetAttributesAsync(api, name, tableFile, table!.Value.Options, cancellation))!;
        both["notes"] = new JsonArray([.. graph.GetProperty("notes").Deserialize<string[]>()!.Concat(both["notes"].Deserialize<string[]>()!)]);
        return JsonSerializer.SerializeToElement(both, CoterieJson.Options);
    }

    public static Task<JsonElement> SetAttributesAsync(ApiClient api, string name, Stream table, AttributeOptions options, CancellationToken cancellation) =>
        SendAsync(api, $"graphs/{name}/attributes?{ApiClient.Query(options)}", table, cancellation);

    private static Task<JsonElement> SendAsync(ApiClient api, string route, Stream file, CancellationToken cancellation) =>
        ProgressBar.RunAsync(async report =>
        {
            using HttpRequestMessage request = new(HttpMethod.Put, route) { Content = new FileContent(file, report) };
            request.Headers.Accept.Add(new(CoterieJson.LinesType));
            request.Headers.ExpectContinue = !file.CanSeek || file.Length > ApiClient.AskFirstAbove;
            await foreach (ReadOnlyMemory<byte> line in api.ReadLinesAsync(request, cancellation))
            {
                JsonElement step = JsonElement.Parse(line.Span);
                if (step.TryGetProperty("graph", out JsonElement graph))
                {
                    return graph;
                }

                report(step.GetProperty("progress").GetProperty("phase").ToString(), step.GetProperty("progress").GetProperty("fraction").GetDouble());
            }

            throw new CoterieException(ErrorCodes.Unavailable, "The server ended its answer before the import had finished.");
        });

    private sealed class FileContent(Stream file, Action<string, double> report) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) => SerializeToStreamAsync(stream, context, default);

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            byte[] buffer = new byte[256 << 10];

            // A read of standard input cannot be cancelled, only left behind.
            while (await file.ReadAsync(buffer, cancellationToken).AsTask().WaitAsync(cancellationToken) is > 0 and int read)
            {
                await stream.WriteAsync(buffer.AsMemory(0, read), cancellationToken);
                report("uploading", file.CanSeek ? (double)file.Position / file.Length : 0);
            }
        }

        protected override bool TryComputeLength(out long length)
        {
            length = file.CanSeek ? file.Length : 0;
            return length > 0;
        }
    }
}
