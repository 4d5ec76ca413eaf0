using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text.Json;
using Coterie.Formats;
using Coterie.Grains;
using Coterie.Grains.Graphs;
using Coterie.Grains.Storage;
using Coterie.Silo.Http;
using Microsoft.AspNetCore.Hosting;
using Orleans.Configuration;

namespace Coterie.Silo;

/// <summary>
/// A server for this process alone: in memory, silent, on a free loopback port, with a random key. It has nothing to save, and ends with the process.
/// Its port is open at once, and requests wait there while the silo starts, so that the caller's own start overlaps with it.
/// </summary>
public sealed class PrivateServer
{
    public PrivateServer(EngineSettings engine)
    {
        Socket listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        listener.Listen();
        Url = new($"http://{listener.LocalEndPoint}");
        Started = Task.Run(() => StartAsync(listener, engine));
    }

    public Uri Url { get; }

    public string Key { get; } = RandomNumberGenerator.GetHexString(32);

    public Task Started { get; }

    /// <summary>Runs what the first requests will need, so that the runtime compiles it on another core meanwhile.</summary>
    private static void WarmUp(WebApplication app)
    {
        SHA256.HashData([]);
        _ = ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).ToList();
        using (EdgeSorter edges = new(scratch: null))
        {
            GraphReader.Read(new(new MemoryStream("a 1\n1 2\n"u8.ToArray()), null, new()), new(), edges);
            edges.Deal(_ => { });
        }

        _ = (StoredJson.Default.GraphRecord, StoredJson.Default.Manifest);
        GraphInfo graph = new("", 1, 0, 0, false, [], new(0, 0, 0, 0, 0), default, default);
        JsonSerializer.Serialize(graph, ApiJson.Options);
        JsonSerializer.Serialize(new SearchResult([], "", 1, default, 0, [], true, 0, 0, 0, 0, new AutoDetails(0, [])), ApiJson.Options);
    }

    private async Task StartAsync(Socket listener, EngineSettings engine)
    {
        ServerSettings settings = new() { ApiKey = Key };
        WebApplicationBuilder builder = CoterieServer.CreateBuilder(settings, engine, silo => silo.RunAlone(settings)
            .AddMemoryGrainStorageAsDefault((MemoryGrainStorageOptions options) => options.GrainStorageSerializer = new RawStorageSerializer()));
        builder.WebHost.UseKestrelCore().UseUrls(Url.OriginalString).UseSockets(sockets => sockets.CreateBoundListenSocket = _ => listener);
        WebApplication app = builder.Build();
        app.MapCoterieApi();
        await Task.WhenAll(Task.Run(() => WarmUp(app)), app.StartAsync());
    }
}
