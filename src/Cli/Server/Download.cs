using System.Buffers;
using Coterie.Algorithms.Collections;
using Coterie.Cli.Output;
using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Registry;
using Coterie.Silo.Http;

namespace Coterie.Cli.Server;

internal static class Download
{
    public static string GraphRoute(string name, int? version, string format) =>
        $"graphs/{name}/export?format={format}{(version is null ? "" : $"&version={version}")}";

    public static async Task SaveAsync(ApiClient api, string route, Destination output, CancellationToken cancellation)
    {
        await ReadAsync(api, route, Save, cancellation);
        output.Commit();

        void Save(ReadOnlySpan<byte> bytes)
        {
            output.Buffer.Write(bytes);
            output.FlushIfDue();
        }
    }

    /// <summary>Reads a graph into a sink by way of a scratch file, since a reader passes over its input more than once.</summary>
    public static async Task ReadGraphAsync(OpenGraph graph, string format, IGraphSink sink, CancellationToken cancellation)
    {
        await using FileStream copy = InputPaths.CreateScratchFile();
        await ReadAsync(graph.Api, GraphRoute(graph.Name, graph.Version, format), copy.Write, cancellation);
        using UnpackedFile file = new(copy, null, new(long.MaxValue, NameBytes: int.MaxValue), cancellation);
        GraphReader.Read(file, new() { Format = format }, sink);
    }

    private static async Task ReadAsync(ApiClient api, string route, Action<ReadOnlySpan<byte>> take, CancellationToken cancellation)
    {
        using HttpResponseMessage response = await api.SendAsync(new(HttpMethod.Get, route), cancellation);
        Messages.Notes(response.Headers.TryGetValues(HttpExportTarget.NoteHeader, out IEnumerable<string>? notes) ? notes : []);
        Stream body = await response.Content.ReadAsStreamAsync(cancellation);
        byte[] buffer = new byte[64 << 10];
        while (await api.GuardAsync(() => body.ReadAsync(buffer, cancellation).AsTask()) is > 0 and int read)
        {
            take(buffer.AsSpan(0, read));
        }
    }
}
