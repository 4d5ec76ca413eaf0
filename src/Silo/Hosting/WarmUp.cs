using System.Security.Cryptography;
using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Engine.Graphs;
using Coterie.Engine.Import;
using Coterie.Engine.Versions;
using Coterie.Formats.Containers;
using Coterie.Formats.Registry;

namespace Coterie.Silo.Hosting;

internal static class WarmUp
{
    /// <summary>Runs what the first requests will need, so that the runtime compiles it on another core meanwhile.</summary>
    public static void Run(WebApplication app)
    {
        SHA256.HashData([]);
        _ = ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).ToList();
        using (EdgeSorter edges = new(scratch: null))
        {
            GraphReader.Read(new UnpackedFile(new MemoryStream("a 1\n1 2\n"u8.ToArray()), null, new()), new(), edges);
            edges.Deal(_ => { });
            _ = edges.SortAsync(weighted: false).ToBlockingEnumerable().Count();
        }

        _ = (VersionJson.Default.GraphRecord, GraphJson.Default.Manifest);
        GraphInfo graph = new("", 1, 0, 0, false, [], new(0, 0, 0, 0, 0), default, default, []);
        JsonSerializer.Serialize(graph, CoterieJson.Streaming);
        SearchResult result = new([], "", 1, default, 0, [], true, 0, 0, 0, 0, new AutoDetails(0, []));
        JsonSerializer.Serialize(result, CoterieJson.Streaming);
    }
}
