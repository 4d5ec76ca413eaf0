using System.Text;
using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Contracts.Methods;

namespace Coterie.Tests.Http;

/// <summary>The typed client against a real server, with an engine in this process as the oracle.</summary>
public sealed class HttpClientTests(HttpFixture api) : IClassFixture<HttpFixture>, IDisposable
{
    private readonly CoterieHttpClient _client = new(api.Http.BaseAddress!);

    public static TheoryData<string> SearchMethods => [.. MethodCatalog.Searches.All.Select(method => method.Method!.Name)];

    public static TheoryData<string> JobMethods => [.. MethodCatalog.Jobs.All.Select(method => method.Method!.Name)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(SearchMethods))]
    public async Task A_search_has_the_details_of_its_method_and_is_written_as_it_was_sent(string name)
    {
        SearchMethod method = (SearchMethod)MethodCatalog.Searches.Get(name).Create() with { Runs = 2 };
        await using CoterieEngine engine = new();
        SearchResult expected = await (await ImportClubAsync(engine, "club")).FindCommunityAsync("1", method, Cancellation);
        Graph club = await _client.GetGraphAsync("club", null, Cancellation);
        SearchResult result = await club.FindCommunityAsync("1", method, Cancellation);
        string sent = await api.TextAsync("POST /v1/graphs/club/local", $$"""{"seeds":[1],"method":"{{name}}","runs":2}""");

        Assert.IsType(expected.Details.GetType(), result.Details);
        Assert.Equal(sent, Json(result));
        Assert.Equal(sent, Json(expected));
        Assert.Equal(sent, Json(JsonSerializer.Deserialize<SearchResult>(sent, CoterieJson.Options)));
    }

    [Theory]
    [MemberData(nameof(JobMethods))]
    public async Task A_job_has_the_options_of_its_method_and_is_written_as_it_was_sent(string name)
    {
        JobMethod method = (JobMethod)MethodCatalog.Jobs.Get(name).Create() with { RandomSeed = long.MaxValue, Describe = true };
        Graph club = await _client.GetGraphAsync("club", null, Cancellation);
        Job job = await club.StartJobAsync(method, null, Cancellation);
        await job.WaitAsync(null, Cancellation);

        Assert.Equal(method, job.Info.Options);
        Assert.Equal(await api.TextAsync($"GET /v1/jobs/{job.Id}"), Json(job.Info));
        Assert.Equal(await api.TextAsync($"GET /v1/jobs/{job.Id}/result"), Json(await job.GetResultAsync(null, Cancellation)) + "\n");
        Assert.Equal(await api.TextAsync($"GET /v1/jobs/{job.Id}/map"), Json(await job.GetMapAsync(null, Cancellation)));
    }

    [Fact]
    public async Task Names_weights_attributes_and_joins_are_those_of_the_engine()
    {
        await using CoterieEngine engine = new();
        object[] expected = await ReadAllAsync(engine);
        Assert.Equivalent(expected, await ReadAllAsync(_client), strict: true);

        static async Task<object[]> ReadAllAsync(ICoterie coterie)
        {
            Edge[] edges = [new("007", "a \"b\"\n", 0.1 + 0.2), new("=é😀", "007", 1e-300), new("x", "007"), new("y", "z")];
            await coterie.ImportAsync("odd", edges, "clé", new(null, ["*"]), Cancellation);
            await coterie.EditAsync("odd", new() { AddVertices = ["alone"], AddEdges = [new("x", "y", 2.5)] }, null, null, Cancellation);
            using MemoryStream table = new("id,age,town,tags\nx,3,Ur,a;b\ny,4.5,Kish,b\n"u8.ToArray());
            AttributeOptions options = new() { AttributeTypes = "age=numeric,tags=terms" };
            Graph graph = await coterie.SetAttributesAsync("odd", table, options, cancellation: Cancellation);
            Job job = await graph.StartJobAsync(new GreedyModularity(), null, Cancellation);
            await job.WaitAsync(null, Cancellation);
            VertexAttributes[] attributes = await graph.ReadAttributesAsync(Cancellation).ToArrayAsync(Cancellation);
            using MemoryStream file = new();
            return
            [
                Json(await graph.ReadEdgesAsync(Cancellation).ToArrayAsync(Cancellation)),
                Json(await graph.ReadVerticesAsync("", Cancellation).ToArrayAsync(Cancellation)),
                Json(await job.ReadDendrogramAsync(Cancellation).ToArrayAsync(Cancellation)),
                Json(await graph.GetSubgraphAsync(new() { Seeds = ["x"] }, Cancellation)),
                Json(await graph.CountDegreesAsync(Cancellation)),
                Json(await graph.ExportAsync(file, "csv", Cancellation)),
                Encoding.UTF8.GetString(file.ToArray()),
                Json(attributes),
                string.Join(' ', attributes.SelectMany(vertex => vertex.Values.Values).Select(value => value.GetType().Name)),
            ];
        }
    }

    [Fact]
    public async Task An_endless_batch_is_taken_as_it_is_needed_and_a_failed_search_keeps_its_place()
    {
        Graph club = await _client.GetGraphAsync("club", null, Cancellation);
        SearchOutcome[] outcomes =
            await club.FindCommunitiesAsync(Endless(), new LShell(), Cancellation).Take(2).ToArrayAsync(Cancellation);

        Assert.Equal(["1"], outcomes[0].Result!.Seeds);
        Assert.Equal(["nobody"], outcomes[1].Seeds);
        Assert.Equal(ErrorCodes.UnknownVertex, outcomes[1].Error!.Code);

        static IEnumerable<string> Endless()
        {
            while (true)
            {
                yield return "1";
                yield return "nobody";
            }
        }
    }

    [Fact]
    public async Task A_graph_is_not_mistaken_for_another_that_has_taken_its_name()
    {
        Graph first = await ImportClubAsync(_client, "taken");
        await _client.DeleteGraphAsync("taken", null, Precondition.IsLatest(first.Info), Cancellation);
        await ImportClubAsync(_client, "taken");

        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => first.CountDegreesAsync(Cancellation));
        Assert.Equal(ErrorCodes.UnknownGraph, error.Code);
    }

    public void Dispose() => _client.Dispose();

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, CoterieJson.Options);

    private static async Task<Graph> ImportClubAsync(ICoterie coterie, string name)
    {
        await using FileStream file = File.OpenRead(Files.Sample("karate.txt"));
        return await coterie.ImportAsync(name, file, cancellation: Cancellation);
    }
}
