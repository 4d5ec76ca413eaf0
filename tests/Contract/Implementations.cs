using Coterie.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Coterie.Tests.Contract;

/// <summary>A server in this process, and a host whose client reaches it through its gateway.</summary>
public sealed class ServedCoterie : IAsyncLifetime
{
    private readonly string _data = Directory.CreateTempSubdirectory("coterie-test-").FullName;
    private CoterieServer _server = null!;
    private IHost _client = null!;

    public Uri Url => new(_server.Urls[0]);

    public ICoterie OverGrains => _client.Services.GetRequiredService<ICoterie>();

    public async ValueTask InitializeAsync()
    {
        int gateway = Shell.FreePort();
        _server = await InProcessServer.StartAsync(
            new() { Urls = "http://127.0.0.1:0", Data = _data, GatewayPort = gateway }, new());
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddCoterieClient(options => options.Gateways.Add($"127.0.0.1:{gateway}"));
        _client = builder.Build();
        await _client.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _client.StopAsync();
        _client.Dispose();
        await _server.DisposeAsync();
        Directory.Delete(_data, recursive: true);
    }
}

public sealed class EngineContractTests : ContractTests, IDisposable
{
    private readonly CoterieEngine _engine = new();

    protected override ICoterie Coterie => _engine;

    public void Dispose() => _engine.Dispose();
}

public sealed class GrainContractTests(ServedCoterie server) : ContractTests, IClassFixture<ServedCoterie>
{
    protected override ICoterie Coterie => server.OverGrains;
}

public sealed class HttpContractTests(ServedCoterie server) : ContractTests, IClassFixture<ServedCoterie>, IDisposable
{
    private readonly CoterieHttpClient _client = new(server.Url);

    protected override ICoterie Coterie => _client;

    public void Dispose() => _client.Dispose();
}
