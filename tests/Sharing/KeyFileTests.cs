using System.Net;
using Coterie.Silo.Keys;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Coterie.Tests.Sharing;

[Collection(nameof(Alone))]
public sealed class KeyFileTests : IDisposable
{
    private const string Hash = "0000000000000000000000000000000000000000000000000000000000000000";

    private readonly TempFolder _folder = new();

    private string Keys => _folder["keys.json"];

    [Fact]
    public async Task Every_silo_follows_the_file_and_a_removed_key_loses_even_its_requests_under_way()
    {
        string first = await AddAsync("first", "--role", "write", "--graphs", "a-*,b", "--max-stored", "10GB");
        using ProcessCluster cluster = new();
        await cluster.Redis.StartAsync();
        await Task.WhenAll(cluster.StartSiloAsync(0, ["--keys", Keys]), cluster.StartSiloAsync(1, ["--keys", Keys]));
        using IHost host = await cluster.ConnectAsync(options =>
        {
            options.Gateways.Add(cluster.Gateway(1));
            options.Key = first;
        });
        ICoterie overGrains = host.Services.GetRequiredService<ICoterie>();
        Job job = await (await overGrains.ImportTextAsync("a-1", "a b")).StartJobAsync(new Leiden { Iterations = 1_000_000 });
        Task<HttpStatusCode> waiting = GetAsync(0, first, $"jobs/{job.Id}?wait=100");

        string second = await AddAsync("second");
        await AwaitAsync(second, HttpStatusCode.OK);
        Assert.DoesNotContain(first, File.ReadAllText(Keys));
        Assert.Matches(@"first +write +a-\*, b +10GB +-\nsecond +read +\* ", (await Shell.RunAsync("keys", "list", "--keys", Keys)).Output);

        string sound = File.ReadAllText(Keys);
        File.WriteAllText(Keys, sound[..^10]);
        await Eventually.HoldsAsync(() => cluster.Silos[0].Log.Contains("The keys stay as they were"), "the slip is logged");
        Assert.Equal(HttpStatusCode.OK, await GetAsync(0, first, "graphs"));
        File.WriteAllText(Keys, sound);

        Assert.Equal(0, (await Shell.RunAsync("keys", "remove", "first", "--keys", Keys)).ExitCode);
        await AwaitAsync(first, HttpStatusCode.Unauthorized);
        Assert.Equal(ErrorCodes.Unauthorized, (await Assert.ThrowsAsync<CoterieException>(() => overGrains.ListGraphsAsync())).Code);
        await Assert.ThrowsAsync<HttpRequestException>(() => waiting);

        // Without its last key, the server is closed and not open.
        File.Delete(Keys);
        await AwaitAsync(second, HttpStatusCode.Unauthorized);
        await AwaitAsync("none", HttpStatusCode.Unauthorized);

        async Task<HttpStatusCode> GetAsync(int silo, string secret, string route)
        {
            using HttpRequestMessage request = new(HttpMethod.Get, $"{cluster.Silos[silo].Url}/v1/{route}");
            request.Headers.Authorization = new("Bearer", secret);
            using HttpResponseMessage response = await cluster.Http.SendAsync(request);
            return response.StatusCode;
        }

        Task AwaitAsync(string secret, HttpStatusCode status) => Eventually.HoldsAsync(
            async () => await GetAsync(0, secret, "key") == status && await GetAsync(1, secret, "key") == status, $"both say {status}");
    }

    [Fact]
    public async Task Keys_that_are_added_at_once_are_all_kept()
    {
        await Task.WhenAll(Enumerable.Range(0, 8).Select(
            i => Task.Run(() => KeyFile.AddAsync(Keys, new($"key{i}", KeyRole.Read, ["*"]), CancellationToken.None))));
        Assert.Equal((8, 1), (KeyFile.List(Keys).Length, Directory.GetFiles(_folder.Root).Length));
    }

    [Theory]
    [InlineData("taken", "*", "already a key called 'taken'")]
    [InlineData("COTERIE_API_KEY", "*", "the key in that variable")]
    [InlineData("two words", "*", "needs a name")]
    [InlineData("new", "a?", "no other wildcard")]
    [InlineData("new", "", "patterns of graph names")]
    public async Task A_bad_key_is_refused_and_changes_nothing(string name, string graphs, string expected)
    {
        await KeyFile.AddAsync(Keys, new("taken", KeyRole.Read, ["*"]), CancellationToken.None);
        Task adding = KeyFile.AddAsync(Keys, new(name, KeyRole.Read, [graphs]), CancellationToken.None);
        Assert.Contains(expected, (await Assert.ThrowsAsync<CoterieException>(() => adding)).Message);
        Assert.Equal((1, 1), (KeyFile.List(Keys).Length, Directory.GetFiles(_folder.Root).Length));
    }

    [Theory]
    [InlineData(null, "Cannot read the file of keys")]
    [InlineData("[]", "is not a file of keys")]
    [InlineData($$"""{"keys":[{"name":"a","role":"root","graphs":["*"],"sha256":"{{Hash}}"}]}""", "$.keys[0].role")]
    [InlineData($$"""{"keys":[{"name":"a","role":"read","graphs":["*"],"sha256":"{{Hash}}","maxStore":1}]}""", "is not a file of keys")]
    [InlineData("""{"keys":[{"name":"a","role":"read","graphs":["*"],"sha256":"secret"}]}""", "needs a sha256")]
    public async Task A_server_does_not_start_with_a_bad_file(string? text, string expected)
    {
        string path = text is null ? Keys : _folder.Write("keys.json", text);
        Task start = InProcessServer.StartAsync(new() { Urls = "http://127.0.0.1:0", Data = _folder["data"], Keys = path }, new());
        CoterieException refusal = await Assert.ThrowsAsync<CoterieException>(() => start);
        Assert.Equal(ErrorCodes.InvalidOption, refusal.Code);
        Assert.Contains(expected, refusal.Message);
    }

    public void Dispose() => _folder.Dispose();

    private async Task<string> AddAsync(string name, params string[] flags) =>
        Assert.Single((await Shell.RunAsync(["keys", "add", name, "--keys", Keys, .. flags])).Lines);
}
