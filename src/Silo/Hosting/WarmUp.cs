using System.Security.Cryptography;
using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Engine.InProcess;

namespace Coterie.Silo.Hosting;

internal static class WarmUp
{
    /// <summary>Runs what the first requests will need, so that the runtime compiles it on another core meanwhile.</summary>
    public static void Run(WebApplication app)
    {
        SHA256.HashData([]);
        _ = ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).ToList();
        EngineWarmUp.Run();
        EngineWarmUp.PrepareManifest();
        GraphInfo graph = new("", 1, 0, 0, false, [], new(0, 0, 0, 0, 0), default, default, []);
        JsonSerializer.Serialize(graph, CoterieJson.Streaming);
        SearchResult result = new([], "", 1, default, 0, [], true, 0, 0, 0, 0, new AutoDetails(0, []));
        JsonSerializer.Serialize(result, CoterieJson.Streaming);
    }
}
