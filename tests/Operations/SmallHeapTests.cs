using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using Coterie.Tests.Http;

namespace Coterie.Tests.Operations;

/// <summary>A server whose heap is 256 MB, with the graphs "club" and "wide", and a result of the latter.</summary>
public sealed class SmallHeapServer : IAsyncLifetime
{
    public const int WideVertices = 900_000;

    public static readonly (string, string) Heap = ("DOTNET_GCHeapHardLimit", $"{256 << 20:X}");

    private readonly string _data = Directory.CreateTempSubdirectory("coterie-test-").FullName;

    public HttpClient Http { get; } = new() { Timeout = TimeSpan.FromMinutes(3) };

    public string Job { get; private set; } = "";

    internal ServerProcess Server { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        // The small heap would refuse the job.
        Server = await ServerProcess.StartAsync(["--data", _data]);
        using (Server)
        {
            string triangles = string.Concat(
                Enumerable.Range(0, WideVertices / 3).Select(i => $"{3 * i} {(3 * i) + 1}\n{3 * i} {(3 * i) + 2}\n"));
            (await SendAsync("PUT graphs/club", File.ReadAllText(Files.Sample("karate.txt")))).EnsureSuccessStatusCode();
            (await SendAsync("PUT graphs/wide", triangles)).EnsureSuccessStatusCode();
            Job = (await JsonAsync("POST graphs/wide/jobs", """{"method":"louvain"}""")).GetProperty("id").ToString();
            Assert.Equal("succeeded", (await JsonAsync($"GET jobs/{Job}?wait=170")).GetProperty("state").ToString());
        }

        Server = await ServerProcess.StartAsync(["--data", _data], Heap);
    }

    public Task<HttpResponseMessage> SendAsync(string route, string body) => SendAsync(route, Encoding.UTF8.GetBytes(body));

    public Task<HttpResponseMessage> SendAsync(string route, byte[]? body = null) => Http.SendAsync(
        new(
            new(route.Split(' ')[0]),
            $"{Server.Url}/v1/{route.Split(' ')[1]}")
        { Content = body is null ? null : new ByteArrayContent(body) },
        HttpCompletionOption.ResponseHeadersRead);

    public async Task<JsonElement> JsonAsync(string route, string? body = null)
    {
        using HttpResponseMessage response = await SendAsync(route, body is null ? null : Encoding.UTF8.GetBytes(body));
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return JsonElement.Parse(text);
    }

    public ValueTask DisposeAsync()
    {
        Http.Dispose();
        Server.Dispose();
        Directory.Delete(_data, recursive: true);
        return default;
    }
}

public sealed class SmallHeapTests(SmallHeapServer api) : IClassFixture<SmallHeapServer>, IDisposable
{
    [Fact]
    public async Task Six_long_batches_at_once_are_all_answered()
    {
        byte[] body = Encoding.UTF8.GetBytes($$"""{"queries":[{{Repeat("[1],", 1_000_000)}}[1]],"method":"rnn"}""");
        HttpResponseMessage[] batches =
            await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => api.SendAsync("POST graphs/club/local/batch", body)));
        foreach (HttpResponseMessage batch in batches)
        {
            using StreamReader lines = new(await batch.Content.ReadAsStreamAsync());
            Assert.StartsWith("""{"seeds":["1"],"method":"rnn",""", await lines.ReadLineAsync());
            batch.Dispose();
        }
    }

    [Fact]
    public async Task Too_many_seeds_are_refused_before_they_are_held_and_fail_alone_in_a_batch()
    {
        string seeds = $"[{Repeat("\"1234567\",", 3_000_000)}1]";
        await HttpTests.AssertProblemAsync(
            api.SendAsync("POST graphs/club/local", $$"""{"seeds":{{seeds}}}"""), 413, "limit-exceeded", "--max-seeds");
        using HttpResponseMessage batch = await api.SendAsync("POST graphs/club/local/batch", $$"""{"queries":[{{seeds}},[2]]}""");
        string[] lines = (await batch.Content.ReadAsStringAsync()).Split('\n');
        Assert.Contains("--max-seeds", JsonElement.Parse(lines[0]).GetProperty("error").GetProperty("message").ToString());
        Assert.StartsWith("""{"seeds":["2"],"method":""", lines[1]);
    }

    [Fact]
    public async Task The_largest_edit_that_the_default_allows_is_made_and_one_more_change_is_refused()
    {
        string help = (await Shell.FinishAsync(Shell.Start(Shell.Coterie, ["serve", "--help"], SmallHeapServer.Heap))).Output;
        int most = int.Parse(help.Split("--max-edit")[1].Split("default:")[1].Split(']')[0], provider: null);
        await api.JsonAsync("PUT graphs/edited", "a b");
        await HttpTests.AssertProblemAsync(
            api.SendAsync("POST graphs/edited/edits", NewEdges(most + 1)), 413, "limit-exceeded", "--max-edit");
        Assert.Equal(2 + (2 * most), (await api.JsonAsync("POST graphs/edited/edits", NewEdges(most))).GetProperty("vertices").GetInt32());

        static string NewEdges(int count) =>
            JsonSerializer.Serialize(
                new { addEdges = Enumerable.Range(0, count).Select(i => new { source = $"s{i}", target = $"t{i}", weight = 2 }) });
    }

    [Theory]
    [InlineData("", "{0} {0}b\n", 4000, 30_000)]
    [InlineData("<graphml><graph>", "<node id='{0}'/>", 8, 1_500_000)]
    [InlineData("<graphml><graph>", "<{0}/>", 8, 3_000_000)]
    [InlineData("graph {{\na", "\n-- a", 0, 3_000_000)]
    [InlineData("graph [ node [ id 1\n", "tag \"{0}\"\n", 8, 4_000_000)]
    public async Task A_file_that_cannot_fit_is_refused_by_name(string opening, string item, int nameLength, int items)
    {
        MemoryStream file = new();
        using (StreamWriter writer = new(new GZipStream(file, CompressionLevel.Fastest)))
        {
            writer.Write(opening, 0);
            for (int i = 0; i < items; i++)
            {
                writer.Write(item, $"v{i}".PadRight(nameLength, 'x'));
            }
        }

        await HttpTests.AssertProblemAsync(api.SendAsync("PUT graphs/large", file.ToArray()), 413, "limit-exceeded", "--request-memory");
    }

    [Fact]
    public async Task A_table_of_attributes_is_stored_if_it_fits_and_else_refused_by_name()
    {
        await HttpTests.AssertProblemAsync(
            api.SendAsync("PUT graphs/wide/attributes", Table(100_000, 1500)), 413, "limit-exceeded", "the limit --");
        using HttpResponseMessage stored = await api.SendAsync("PUT graphs/wide/attributes", Table(200_000, 74));
        Assert.Contains("""attributes":[{"name":"remark",""", await stored.Content.ReadAsStringAsync());

        static byte[] Table(int rows, int width) => Files.Gzip(Encoding.UTF8.GetBytes(
            "vertex,remark\n" + string.Concat(Enumerable.Range(0, rows).Select(row => $"{row},".PadRight(width, 'r') + "\n"))));
    }

    [Fact]
    public async Task Three_results_as_graph_files_at_once_are_all_whole()
    {
        int[] nodes = await Task.WhenAll(
            CountNodesAsync("graphml", "<node "), CountNodesAsync("graphml", "<node "), CountNodesAsync("gml", "node ["));
        Assert.All(nodes, count => Assert.Equal(SmallHeapServer.WideVertices, count));

        async Task<int> CountNodesAsync(string format, string mark)
        {
            using HttpResponseMessage result = await api.SendAsync($"GET jobs/{api.Job}/result?format={format}");
            Assert.Equal(HttpStatusCode.OK, result.StatusCode);
            using StreamReader lines = new(await result.Content.ReadAsStreamAsync());
            int count = 0;
            while (await lines.ReadLineAsync() is { } line)
            {
                count += line.Contains(mark) && line.Contains("community") ? 1 : 0;
            }

            return count;
        }
    }

    [Fact]
    public Task A_job_that_the_heap_cannot_hold_is_refused_by_name() =>
        HttpTests.AssertProblemAsync(api.SendAsync("POST graphs/wide/jobs", "{}"), 413, "limit-exceeded", "--job-memory is 160MB");

    [Fact]
    public async Task With_a_budget_larger_than_the_heap_running_out_is_a_refusal_and_a_log_line()
    {
        using TempFolder data = new();
        using ServerProcess server =
            await ServerProcess.StartAsync(["--data", data.Root, "--request-memory", "100GB", "--max-line", "1GB"], SmallHeapServer.Heap);
        byte[] megabyte = Files.Gzip(Encoding.UTF8.GetBytes(new string('a', 1 << 20)));
        ByteArrayContent endlessLine = new([.. Enumerable.Repeat(megabyte, 300).SelectMany(bytes => bytes)]);
        await HttpTests.AssertProblemAsync(api.Http.PutAsync($"{server.Url}/v1/graphs/g", endlessLine), 429, "busy", "ran out of memory");
        await Eventually.HoldsAsync(() => server.Log.Contains("Ran out of memory"), "it is logged");
        Assert.Equal(HttpStatusCode.Created, (await api.Http.PutAsync($"{server.Url}/v1/graphs/g", new StringContent("a b"))).StatusCode);
    }

    public void Dispose()
    {
        Assert.False(api.Server.Process.HasExited, api.Server.Log);
        Assert.DoesNotContain("OutOfMemory", api.Server.Log);
    }

    private static string Repeat(string text, int times) => new StringBuilder().Insert(0, text, times).ToString();
}
