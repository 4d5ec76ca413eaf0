using System.Text.Json;

namespace Coterie.Tests.Http;

public class PictureRouteTests(HttpFixture api) : IClassFixture<HttpFixture>
{
    private const string Triangles = "a b\nb c\na c\nd e\ne f\nd f\nc d";

    [Fact]
    public async Task A_subgraph_and_the_degrees_follow_the_version()
    {
        await api.SendAsync("PUT /v1/graphs/edited", Triangles);
        await api.SendAsync(
            "POST /v1/graphs/edited/edits", """{"addEdges":[{"source":"A","target":"c","weight":2}],"removeVertices":["b"]}""");
        Assert.Equal(
            """[{"degree":2,"vertices":4},{"degree":3,"vertices":2}]""", await api.TextAsync("GET /v1/graphs/edited/degrees?version=1"));
        Assert.Equal(
            "a b c | d: a-b a-c b-c c-d",
            await DescribeAsync("POST /v1/graphs/edited/subgraph", """{"vertices":["c","a","b"],"fringe":5,"version":1}"""));
        Assert.Equal(
            "A c | a d: A-c c-a c-d",
            await DescribeAsync("POST /v1/graphs/edited/subgraph", """{"vertices":["c"],"seeds":["A"],"fringe":5}"""));
        Assert.Equal("d e f | : d-e d-f e-f", await DescribeAsync("POST /v1/graphs/edited/subgraph", """{"seeds":["f"],"limit":3}"""));
    }

    [Fact]
    public async Task Edges_come_as_triples_for_a_caller_that_prefers_them()
    {
        await api.SendAsync("PUT /v1/graphs/weighed", "a b 0.5\nb c 2");
        HttpResponseMessage response = await api.SendAsync("POST /v1/graphs/weighed/subgraph", "{}", ("Prefer", "wait=1, edges=triples"));
        Assert.EndsWith("""[[0,1,0.5],[1,2,2]]}""", await response.Content.ReadAsStringAsync());
        Assert.Equal(["edges=triples"], response.Headers.GetValues("Preference-Applied"));
        Assert.Equal(["Prefer"], response.Headers.Vary);
    }

    [Fact]
    public async Task A_plot_is_a_page_with_its_data_in_which_names_stay_text()
    {
        await api.SendAsync("PUT /v1/graphs/plotted", Triangles + "\na </script>");
        string job = (await api.SendAsync("POST /v1/graphs/plotted/jobs", """{"method":"girvan-newman"}""")).Headers.Location!.ToString();
        await api.SendAsync($"GET {job}?wait=60");
        JsonElement ofJob = DataOf(await api.TextAsync($"GET {job}/plot?level=0"));
        Assert.Equal(7, ofJob.GetProperty("map").GetProperty("communities").GetArrayLength());
        JsonElement ofSearch = DataOf(await api.TextAsync("POST /v1/graphs/plotted/local/plot", """{"seeds":["</script>"]}"""));
        Assert.Equal("</script>", ofSearch.GetProperty("searches")[0].GetProperty("result").GetProperty("seeds")[0].GetString());

        static JsonElement DataOf(string page) => JsonElement.Parse(page.Split("id=\"plot\">")[1].Split("</script>")[0]);
    }

    [Fact]
    public async Task A_map_has_the_links_and_the_dendrogram_and_its_communities_open()
    {
        await api.SendAsync("PUT /v1/graphs/mapped", Triangles);
        string job = (await api.SendAsync("POST /v1/graphs/mapped/jobs", """{"method":"girvan-newman"}""")).Headers.Location!.ToString();
        await api.SendAsync($"GET {job}?wait=60");
        JsonElement map = await api.JsonAsync($"GET {job}/map");
        JsonElement survey = map.GetProperty("survey");
        Assert.Equal((4, 6), (map.GetProperty("level").GetInt32(), map.GetProperty("levels").GetArrayLength()));
        Assert.Equal("""[{"source":0,"target":1,"edges":1,"shared":0}]""", survey.GetProperty("links").GetRawText());
        Assert.Equal(
            [0, 0, 0, 1, 1, 1],
            survey.GetProperty("tree").GetProperty("leaves").EnumerateArray().Select(leaf => leaf.GetProperty("community").GetInt32()));
        Assert.Equal("d e f | c: d-e d-f d-c e-f", await DescribeAsync($"GET {job}/subgraph?community=1&fringe=1"));
        Assert.Equal("f | : ", await DescribeAsync($"GET {job}/subgraph?community=1&limit=1&around=f"));
        Assert.Equal("d | : ", await DescribeAsync($"GET {job}/subgraph?community=1&limit=1&around=a"));
        Assert.Contains("no community 2", await api.TextAsync($"GET {job}/subgraph?community=2"));
        Assert.Contains("no level 9", await api.TextAsync($"GET {job}/map?level=9"));

        // The result outlives its graph, but its edges do not, and another graph of that name is not taken for it.
        await api.SendAsync("DELETE /v1/graphs/mapped");
        await api.SendAsync("PUT /v1/graphs/mapped", "x y");
        Assert.Contains("deleted", await api.TextAsync($"GET {job}/map"));
    }

    [Theory]
    [InlineData("""{"limit":2001}""", "at most 2000")]
    [InlineData("""{"vertices":"1"}""", "a list of names")]
    [InlineData("""{"vertices":["99"]}""", "unknown-vertex")]
    [InlineData("""{"members":[]}""", "'members' is unknown")]
    public async Task A_bad_request_is_a_problem_that_names_its_cause(string body, string cause)
    {
        HttpResponseMessage response = await api.SendAsync("POST /v1/graphs/club/subgraph", body);
        Assert.Equal(400, (int)response.StatusCode);
        Assert.Contains(cause, await response.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("plot.png", "must end in .html")]
    [InlineData("missing/plot.html", "missing")]
    public async Task A_plot_that_cannot_be_written_is_refused_before_any_work(string file, string cause)
    {
        using TempFolder folder = new();
        Outcome outcome = await Shell.RunAsync("detect", Files.Sample("karate.txt"), "--plot", folder[file]);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(cause, outcome.Errors);
    }

    /// <summary>As "members | fringe: edges".</summary>
    private async Task<string> DescribeAsync(string route, string? body = null)
    {
        JsonElement subgraph = await api.JsonAsync(route, body);
        string[] names = [.. subgraph.GetProperty("vertices").EnumerateArray().Select(vertex => vertex.GetProperty("name").ToString())];
        int members = subgraph.GetProperty("members").GetInt32();
        IEnumerable<string> edges = subgraph.GetProperty("edges").EnumerateArray()
            .Select(edge => $"{names[edge.GetProperty("source").GetInt32()]}-{names[edge.GetProperty("target").GetInt32()]}");
        return $"{string.Join(' ', names[..members])} | {string.Join(' ', names[members..])}: {string.Join(' ', edges)}";
    }
}
