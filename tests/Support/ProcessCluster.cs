using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Coterie.Tests.Support;

/// <summary>Silos that are starved of the processor vote each other dead, so these tests run alone.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true), Trait("Runs", nameof(Alone))]
public sealed class Alone;

/// <summary>Silo processes on one Redis. Each place has its own gateway port, which it keeps when its silo is started again.</summary>
internal sealed class ProcessCluster : IDisposable
{
    private readonly int[] _gateways = [Shell.FreePort(), Shell.FreePort(), Shell.FreePort()];
    private readonly List<IDisposable> _started = [];

    public RedisProcess Redis { get; } = new();

    public ServerProcess[] Silos { get; } = new ServerProcess[3];

    public HttpClient Http { get; } = new() { Timeout = TimeSpan.FromMinutes(2) };

    public string Gateway(int place) => $"127.0.0.1:{_gateways[place]}";

    public async Task StartAsync(int count, params string[] arguments)
    {
        await Redis.StartAsync();
        await Task.WhenAll(Enumerable.Range(0, count).Select(place => StartSiloAsync(place, arguments)));
        await AwaitSilosAsync(0, count);
    }

    public async Task StartSiloAsync(int place, string[]? arguments = null, params (string, string)[] variables)
    {
        string[] joining = ["--redis", Redis.Address, "--gateway-port", $"{_gateways[place]}"];
        Silos[place] = Own(await ServerProcess.StartAsync([.. joining, .. arguments ?? []], variables));
    }

    public async Task<JsonElement[]> DescribeAsync(int place) =>
        [.. JsonElement.Parse(await Http.GetStringAsync(Silos[place].Url + "/v1/cluster")).GetProperty("silos").EnumerateArray()];

    public Task AwaitSilosAsync(int place, int count) =>
        Eventually.HoldsAsync(async () => (await DescribeAsync(place)).Length == count, $"{count} silos are live");

    public Task<HttpResponseMessage> PutAsync(int place, string name, string text) =>
        Http.PutAsync($"{Silos[place].Url}/v1/graphs/{name}", new StringContent(text));

    public Task<HttpResponseMessage> PostAsync(int place, string route, string json) => Http.SendAsync(
        new(HttpMethod.Post, $"{Silos[place].Url}/v1/graphs/{route}") { Content = new StringContent(json) },
        HttpCompletionOption.ResponseHeadersRead);

    public async Task<IHost> ConnectAsync(Action<CoterieClientOptions> configure)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddCoterieClient(configure).Configure<ConsoleLifetimeOptions>(console => console.SuppressStatusMessages = true);
        IHost host = Own(builder.Build());
        await host.StartAsync();
        return host;
    }

    public void Dispose()
    {
        _started.ForEach(started => started.Dispose());
        Http.Dispose();
        Redis.Dispose();
    }

    private T Own<T>(T started)
        where T : IDisposable
    {
        lock (_started)
        {
            _started.Insert(0, started);
            return started;
        }
    }
}
