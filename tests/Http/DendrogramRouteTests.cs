using System.Text.Json;

namespace Coterie.Tests.Http;

public class DendrogramRouteTests(HttpFixture api) : IClassFixture<HttpFixture>
{
    [Fact]
    public async Task SciPy_cuts_the_linkage_table_into_the_same_communities()
    {
        const string Script = """
            import json, numpy, sys
            from scipy.cluster.hierarchy import fcluster, is_monotonic, is_valid_linkage
            names, table = json.loads(sys.stdin.readline()[1:]), numpy.loadtxt(sys.stdin, ndmin=2)
            assert is_valid_linkage(table, throw=True) and is_monotonic(table)
            labels = fcluster(table, 6, "maxclust")
            print(json.dumps([[name for name, label in zip(names, labels) if label == wanted] for wanted in set(labels)]))
            """;
        await api.SendAsync("PUT /v1/graphs/apart", File.ReadAllText(Files.Sample("les-miserables.csv")) + "Zoë,東京,1\n10,9,1\n");
        string job = await RunAsync("apart", """{"method":"girvan-newman","communities":6}""");
        Outcome scipy = await Shell.FinishAsync(
            Shell.Start("/usr/bin/python3", ["-c", Script]), await api.TextAsync($"GET {job}/result?format=linkage"));
        JsonElement communities = (await api.JsonAsync($"GET {job}/result")).GetProperty("communities");
        Assert.Equal(
            Spell(communities.EnumerateArray().Select(community => community.GetProperty("members"))), Spell(scipy.Json.EnumerateArray()));

        static string[] Spell(IEnumerable<JsonElement> lists) =>
            [.. lists.Select(list => string.Join(' ', list.EnumerateArray())).Order(StringComparer.Ordinal)];
    }

    [Fact]
    public async Task The_route_and_the_command_write_the_same_newick_tree()
    {
        using TempFolder folder = new();
        await api.SendAsync("PUT /v1/graphs/path", "source,target,weight\na,b b,5\nb b,c,1\nd,d,1\n");
        string job = await RunAsync("path", """{"method":"greedy-modularity"}""");
        string served = await api.TextAsync($"GET {job}/result?format=newick");
        Assert.Equal("(d:4,(c:2,(a:1,'b b':1):1):2);\n", served);
        await Shell.RunAsync(
            "detect", "path", "--method", "greedy-modularity", "-o", folder["path.nwk"], "--server", $"{api.Http.BaseAddress}");
        Assert.Equal(served, File.ReadAllText(folder["path.nwk"]));
    }

    [Fact]
    public async Task A_method_without_a_dendrogram_names_those_that_have_one() => Assert.Contains(
        "makes no dendrogram; girvan-newman and greedy-modularity do",
        await api.TextAsync($"GET {await RunAsync("club", """{"method":"comtector"}""")}/result?format=newick"));

    [Theory]
    [InlineData("""{"method":"greedy-modularity","communities":35}""", ErrorCodes.InvalidOption, "to 34, its vertices, not 35")]
    [InlineData("""{"method":"comtector","maxCliques":5}""", ErrorCodes.LimitExceeded, "the limit --max-cliques of 5")]
    public async Task A_job_that_cannot_be_done_fails_with_its_cause(string request, string code, string cause)
    {
        JsonElement error = (await api.JsonAsync($"GET {await RunAsync("club", request)}")).GetProperty("error");
        Assert.Equal(code, error.GetProperty("code").GetString());
        Assert.Contains(cause, error.GetProperty("message").GetString());
    }

    /// <summary>The route of the job, once it has ended.</summary>
    private async Task<string> RunAsync(string graph, string request)
    {
        string job = (await api.SendAsync($"POST /v1/graphs/{graph}/jobs", request)).Headers.Location!.ToString();
        await api.SendAsync($"GET {job}?wait=90");
        return job;
    }
}
