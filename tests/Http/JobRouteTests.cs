using System.Net;
using System.Text.Json;

namespace Coterie.Tests.Http;

public class JobRouteTests(HttpFixture api) : IClassFixture<HttpFixture>
{
    [Fact]
    public async Task A_job_is_started_once_awaited_read_in_each_format_and_deleted()
    {
        const string Start = "POST /v1/graphs/t/jobs";
        const string Body = """{"method":"louvain","resolution":2}""";
        await api.SendAsync("PUT /v1/graphs/t", "=a b\nb c\n=a c\nd e\ne f\nd f\nc d");
        HttpResponseMessage started = await api.SendAsync(Start, Body, ("Idempotency-Key", "k"));
        string job = started.Headers.Location!.ToString();
        Assert.Equal(HttpStatusCode.Accepted, started.StatusCode);
        Assert.Equal(job, (await api.SendAsync(Start, Body, ("Idempotency-Key", "k"))).Headers.Location!.ToString());
        Assert.StartsWith(
            $$"""{"id":"{{job[^16..]}}","graph":"t","version":1,"method":"louvain","state":"succeeded","progress":"""
            + """{"phase":"done","fraction":1},"resumes":0,""",
            await api.TextAsync($"GET {job}?wait=60"));

        JsonElement result = await api.JsonAsync($"GET {job}/result");
        Assert.Equal(-1.0 / 7, result.GetProperty("modularity").GetDouble(), 1e-12);
        const string Figures = "\"parent\":null,\"internalWeight\":3,\"boundaryWeight\":1,\"conductance\":0.14285714285714285";
        Assert.Contains("""{"resolution":2},""", result.GetRawText());
        Assert.EndsWith(
            $$"""
            "communities":[{"id":0,"size":3,"members":["=a","b","c"],{{Figures}}},
            """
            + $$"""{"id":1,"size":3,"members":["d","e","f"],{{Figures}}}],"unassigned":[]}""",
            result.GetRawText());
        Assert.Equal(
            "{\"id\":1,\"size\":3," + Figures + "}\n", await api.TextAsync($"GET {job}/result?format=jsonl&vertex=e&members=false"));
        Assert.Equal("vertex,community\n'=a,0\nb,0\nc,0\nd,1\ne,1\nf,1\n", await api.TextAsync($"GET {job}/result?format=csv"));
        Assert.Equal("community\tsize\n0\t3\n1\t3\n", await api.TextAsync($"GET {job}/result?format=tsv&members=false"));
        Assert.Contains("community 1", await api.TextAsync($"GET {job}/result?format=gml"));

        Assert.Equal(HttpStatusCode.NoContent, (await api.SendAsync($"DELETE {job}")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await api.SendAsync($"GET {job}")).StatusCode);
    }

    [Fact]
    public async Task Huge_integers_are_names_and_not_places_and_stay_whole_in_json()
    {
        JsonElement graph = await api.JsonAsync("PUT /v1/graphs/huge", "5 2000000000\n2000000000 9007199254740993");
        Assert.Equal(3, graph.GetProperty("vertices").GetInt32());
        string job = $"/v1/jobs/{(await api.JsonAsync("POST /v1/graphs/huge/jobs", """{"method":"louvain"}""")).GetProperty("id")}";
        await api.JsonAsync($"GET {job}?wait=60");
        Assert.Contains("""["5","2000000000","9007199254740993"]""", await api.TextAsync($"GET {job}/result"));
        Assert.Contains("""["9007199254740993"]""", await api.TextAsync("POST /v1/graphs/huge/local", """{"seeds":[9007199254740993]}"""));
    }

    [Fact]
    public async Task Options_for_the_objective_the_sizes_and_the_runs_reach_the_job_and_its_result()
    {
        const string Body = """{"method":"leiden","objective":"cpm","resolution":0.25,"maxSize":6,"minSize":3,"runs":5}""";
        JsonElement started = await api.JsonAsync("POST /v1/graphs/club/jobs", Body);
        string job = $"/v1/jobs/{started.GetProperty("id")}";
        JsonElement options = (await api.JsonAsync($"GET {job}?wait=60")).GetProperty("options");
        Assert.All(JsonElement.Parse(Body).EnumerateObject().Skip(1), asked =>
            Assert.Equal($"{asked.Value}", $"{options.GetProperty(asked.Name)}"));

        JsonElement result = await api.JsonAsync($"GET {job}/result");
        Assert.Equal(["agreement", "cpm", "resolution"], result.GetProperty("details").EnumerateObject().Select(one => one.Name).Order());
        Assert.All(result.GetProperty("communities").EnumerateArray(), community =>
        {
            Assert.InRange(community.GetProperty("confidences").GetArrayLength(), 3, 6);
            Assert.InRange(community.GetProperty("stability").GetDouble(), 0.1, 1);
        });
        string[] rows = (await api.TextAsync($"GET {job}/result?format=csv")).TrimEnd().Split('\n');
        Assert.Equal(("vertex,community,stability,confidence", 35), (rows[0], rows.Length));
    }

    [Theory]
    [InlineData("POST /v1/graphs/club/jobs", """{"method":"rnn"}""", 400, "choose one of auto,")]
    [InlineData("POST /v1/graphs/club/jobs", """{"resolution":2}""", 400, "which is for leiden, louvain")]
    [InlineData("POST /v1/graphs/club/jobs", """{"method":"leiden","resolution":-1}""", 400, "at least 0")]
    [InlineData("POST /v1/graphs/club/jobs", """{"minSize":6,"maxSize":5}""", 400, "no community could meet both")]
    [InlineData("POST /v1/graphs/club/jobs", """{"method":"infomap","maxSize":5}""", 400, "which is for auto, leiden, louvain")]
    [InlineData("POST /v1/graphs/club/jobs", """{"weights":"square"}""", 400, "one of auto, given, sqrt, log, none")]
    [InlineData("POST /v1/graphs/club/jobs", """{"seeds":[1]}""", 400, "'seeds' is unknown")]
    [InlineData("POST /v1/graphs/club/jobs", """{"version":7}""", 404, "no version 7")]
    [InlineData("POST /v1/graphs/club/jobs", """{"fromCommunities":[1,2]}""", 400, "is a list of lists of names")]
    [InlineData("POST /v1/graphs/club/jobs", """{"fromCommunities":"groups.csv"}""", 400, "is a list of lists of names")]
    [InlineData("POST /v1/graphs/club/jobs", """{"method":"bigclam","fromCommunities":[[1]]}""", 400, "does not take fromCommunities")]
    [InlineData("POST /v1/graphs/club/jobs", """{"within":"0"}""", 400, "JOB:ID")]
    [InlineData("GET /v1/jobs/0123456789abcdef/compare/0123456789abcdef", null, 404, "unknown-job")]
    [InlineData("GET /v1/jobs/0123456789abcdef/compare/0123456789abcdef?limit=1e9", null, 400, "limit")]
    [InlineData("POST /v1/graphs/none/jobs", "{}", 404, "unknown-graph")]
    [InlineData("GET /v1/jobs/0123456789abcdef/result", null, 404, "unknown-job")]
    [InlineData("POST /v1/jobs/x/cancel", null, 404, "unknown-job")]
    [InlineData("GET /v1/jobs/0123456789abcdef/result?format=xlsx", null, 400, "one of json,")]
    public async Task A_bad_request_is_a_problem_that_names_its_cause(string route, string? body, int status, string cause)
    {
        HttpResponseMessage response = await api.SendAsync(route, body);
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(cause, await response.Content.ReadAsStringAsync());
    }
}
