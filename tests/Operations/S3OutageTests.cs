using System.Net;
using Coterie.Tests.Http;

namespace Coterie.Tests.Operations;

/// <summary>While the S3 server fails, cached searches go on and writes get 503. Nothing that was acknowledged is lost.</summary>
public sealed class S3OutageTests : IDisposable
{
    private const string Edit = """{"addEdges":[{"source":"c","target":"lost"}]}""";

    private readonly ProcessCluster _cluster = new();
    private readonly string _address = S3Process.NewAddress();

    private ServerProcess Silo => _cluster.Silos[0];

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task Stopped_then_slow_then_damaging()
    {
        await using S3Process server = new();
        await server.InitializeAsync();
        await using S3Proxy proxy = await new S3Proxy(server).StartAsync();
        await StartAsync(proxy.Url);
        await Silo.InsistAsync("PUT cold?noIndex=true", "x y");

        server.Kill();
        await AssertOnlyWritesFailAsync("The S3 store cannot be used");
        await server.StartAsync();
        await Silo.AddEdgeAsync("kept", "c", "d");
        await SearchAsync();

        await server.SignalAsync("STOP");
        await AssertOnlyWritesFailAsync("does not answer in time");
        await server.SignalAsync("CONT");

        proxy.Choose = request => Task.FromResult(request.Method == "GET" ? S3Fault.DamagedAnswer : S3Fault.None);
        await HttpTests.AssertProblemAsync(Silo.SendAsync("POST cold/local", """{"seeds":["x"]}"""), 503, "unavailable", "damaged bytes");
        await AssertOnlyWritesFailAsync("damaged bytes");
        proxy.Make(S3Fault.None);

        // A silo with nothing cached starts even while the server is away.
        Assert.Equal(0, await Silo.StopAsync());
        server.Kill();
        await StartSiloAsync(server.Url);
        await HttpTests.AssertProblemAsync(Silo.SendAsync("POST cold/local", """{"seeds":["x"]}"""), 503, "unavailable", "nothing answers");
        await server.StartAsync();
        Assert.Equal("a b, b c, c d", await Silo.ListEdgesAsync("kept"));
        Assert.Equal("x y", await Silo.ListEdgesAsync("cold"));
        Assert.Equal(HttpStatusCode.NotFound, (await Silo.SendAsync("GET late")).StatusCode);
    }

    [Fact]
    public async Task Full_until_there_is_room_again()
    {
        await using S3Process server = new() { DiskMegabytes = 64 };
        await server.InitializeAsync();
        await StartAsync(server.Url);
        await Silo.InsistAsync("PUT doomed?noIndex=true", "x y");

        Outcome filling = await Shell.FinishAsync(Shell.Start("sh", ["-c", $"cat /dev/zero >'{server.FillerPath}'"]));
        Assert.Contains("No space left", filling.Errors);
        await AssertOnlyWritesFailAsync("The store is full");
        Assert.Equal(HttpStatusCode.NoContent, (await Silo.SendAsync("DELETE doomed")).StatusCode);

        File.Delete(server.FillerPath);
        await Silo.AddEdgeAsync("kept", "c", "d");
        Assert.Equal("a b, b c, c d", await Silo.ListEdgesAsync("kept"));
    }

    private async Task StartAsync(string endpoint)
    {
        await _cluster.Redis.StartAsync();
        await StartSiloAsync(endpoint);
        await Silo.InsistAsync("PUT kept", "a b\nb c");
        await SearchAsync();
    }

    private Task StartSiloAsync(string endpoint) => _cluster.StartSiloAsync(0, ["--blocks", _address], ("AWS_ENDPOINT_URL", endpoint));

    private async Task SearchAsync()
    {
        HttpResponseMessage answer = await Silo.SendAsync("POST kept/local", """{"seeds":["a"]}""");
        Assert.True(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync());
    }

    private async Task AssertOnlyWritesFailAsync(string cause)
    {
        Task writing = Task.WhenAll(
            HttpTests.AssertProblemAsync(Silo.SendAsync("PUT late", "a b"), 503, "unavailable", cause),
            HttpTests.AssertProblemAsync(Silo.SendAsync("POST kept/edits", Edit), 503, "unavailable", cause));
        await SearchAsync();
        await writing;
        await SearchAsync();
    }
}
