using Coterie.Silo.Hosting;
using Coterie.Silo.Keys;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Coterie.Tests.Sharing;

/// <summary>A server in this process with named keys, and its clients.</summary>
internal sealed class SharedServer : IAsyncDisposable
{
    public const string Full = "COTERIE_API_KEY";
    public const string FullKey = "the-full-secret";

    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, string> _secrets = new() { [Full] = FullKey };
    private readonly List<IDisposable> _clients = [];
    private readonly int _gateway = Shell.FreePort();

    public CoterieServer Server { get; private set; } = null!;

    public ServerLog Log { get; } = new("server");

    public string KeysPath => _folder["keys.json"];

    public IEnumerable<string> Secrets => _secrets.Values;

    public ICoterie Admin => field ??= OverHttp(Full);

    public static async Task<SharedServer> StartAsync(KeyInfo[] keys, EngineSettings? engine = null)
    {
        SharedServer shared = new();
        foreach (KeyInfo key in keys)
        {
            shared._secrets[key.Name!] = await KeyFile.AddAsync(shared.KeysPath, key, CancellationToken.None);
        }

        await shared.ServeAsync(engine);
        return shared;
    }

    public async Task RestartAsync()
    {
        int port = new Uri(Server.Urls[0]).Port;
        await Server.DisposeAsync();
        await ServeAsync(engine: null, port);
    }

    public HttpClient Raw(string key) => Own(
        new HttpClient { BaseAddress = new(Server.Urls[0]), DefaultRequestHeaders = { Authorization = new("Bearer", _secrets[key]) } });

    public ICoterie OverHttp(string key) => Own(new CoterieHttpClient(new Uri(Server.Urls[0]), _secrets[key]));

    public async Task<IGrainFactory> ConnectAsync(string key)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddCoterieClient(options =>
        {
            options.Gateways.Add($"127.0.0.1:{_gateway}");
            options.Key = _secrets[key];
        });
        IHost host = Own(builder.Build());
        await host.StartAsync();
        return host.Services.GetRequiredService<IGrainFactory>();
    }

    public async Task<ICoterie> OpenAsync(string key, bool overGrains) =>
        overGrains ? new CoterieClient(await ConnectAsync(key)) : OverHttp(key);

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_clients.OfType<IHost>().Select(host => host.StopAsync()));
        _clients.ForEach(client => client.Dispose());
        await Server.DisposeAsync();
        _folder.Dispose();
    }

    private async Task ServeAsync(EngineSettings? engine, int port = 0) => Server = await CoterieServer.StartAsync(
        new()
        {
            Urls = $"http://127.0.0.1:{port}",
            Data = _folder["data"],
            GatewayPort = _gateway,
            Keys = KeysPath,
            ApiKey = FullKey,
            Dashboard = true,
            Log = Log,
        },
        engine ?? new(),
        CancellationToken.None);

    private T Own<T>(T client)
        where T : IDisposable
    {
        _clients.Add(client);
        return client;
    }
}
