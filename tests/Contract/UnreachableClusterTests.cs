using Coterie.Client.Connecting;
using Coterie.Silo;
using Coterie.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace Coterie.Tests.Contract;

public class UnreachableClusterTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly FakeTimeProvider _time = new();
    private readonly int _port = Shell.FreePort();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_host_starts_and_stops_without_its_cluster_and_calls_fail_as_unavailable(bool throughRedis)
    {
        using IHost host = await StartHostAsync(throughRedis);
        ICoterie coterie = host.Services.GetRequiredService<ICoterie>();
        Task early = coterie.ListGraphsAsync();
        Assert.False(early.IsCompleted);

        _time.Advance(ClusterConnection.Grace);
        Task[] calls = [early, coterie.ImportAsync("g", [new("a", "b")]), coterie.EditAsync("g", new()), coterie.GetClusterAsync()];
        foreach (Task call in calls)
        {
            Assert.Equal(ErrorCodes.Unavailable, (await Assert.ThrowsAsync<CoterieException>(() => call.WaitAsync(Patience))).Code);
        }

        await host.StopAsync().WaitAsync(Patience);
    }

    [Fact]
    public async Task A_call_goes_through_when_the_cluster_comes_up_after_the_host()
    {
        using IHost host = await StartHostAsync(throughRedis: false);
        Task<Graph> import = host.Services.GetRequiredService<CoterieClient>().ImportAsync("g", [new("a", "b")]);

        using TempFolder data = new();
        ServerSettings settings = new() { Urls = "http://127.0.0.1:0", Data = data.Root, GatewayPort = _port };
        await using CoterieServer server = await InProcessServer.StartAsync(settings, new());
        Assert.Equal(2, (await import.WaitAsync(Patience)).Info.Vertices);
        await host.StopAsync();
    }

    private async Task<IHost> StartHostAsync(bool throughRedis)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddCoterieClient(options =>
        {
            options.Time = _time;
            if (throughRedis)
            {
                options.Redis = $"127.0.0.1:{_port},connectTimeout=200,connectRetry=1";
            }
            else
            {
                options.Gateways.Add($"localhost:{_port}");
            }
        });
        IHost host = builder.Build();
        await host.StartAsync().WaitAsync(Patience);
        return host;
    }
}
