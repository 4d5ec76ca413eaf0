using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Coterie.Engine.Storage;
using Coterie.Silo.Hosting;
using Coterie.Silo.Http;
using Microsoft.AspNetCore.Hosting;

namespace Coterie.Silo;

/// <summary>
/// A server for this process alone: in memory, silent, on a free loopback port, with a random key. It has nothing to
/// save, and ends with the process. Its port is open at once, and requests wait there while the silo starts, so that
/// the caller's own start overlaps with it.
/// </summary>
internal sealed class PrivateServer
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

    private async Task StartAsync(Socket listener, EngineSettings engine)
    {
        ServerSettings settings = new() { ApiKey = Key };
        WebApplicationBuilder builder = CoterieServer.CreateBuilder(settings, engine, silo => silo.RunAlone(settings)
            .Services.AddSingleton<IRecordStore>(new MemoryRecordStore()));
        builder.WebHost.UseKestrelCore().UseUrls(Url.OriginalString).UseSockets(sockets => sockets.CreateBoundListenSocket = _ => listener);
        WebApplication app = builder.Build();
        app.MapCoterieApi();
        await Task.WhenAll(Task.Run(() => WarmUp.Run(app)), app.StartAsync());
    }
}
