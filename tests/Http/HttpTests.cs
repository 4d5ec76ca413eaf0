using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Http;

public class HttpTests(HttpFixture api) : IClassFixture<HttpFixture>
{
    private const string Local = "POST /v1/graphs/club/local";

    [Fact]
    public async Task A_graph_is_stored_listed_exported_and_deleted()
    {
        const string Put = "PUT /v1/graphs/life?fileName=pay.csv&weightColumn=amount";
        const string Table = "from,to,amount\n=cmd,b,2\nb,c,3\nlone,lone,1";
        Assert.Equal(HttpStatusCode.Created, (await api.SendAsync(Put, Table, ("Idempotency-Key", "k"))).StatusCode);
        await api.SendAsync(Put, Table, ("Idempotency-Key", "k"));
        Assert.Equal(HttpStatusCode.OK, (await api.SendAsync("PUT /v1/graphs/life", "x y")).StatusCode);
        Assert.Equal(2, (await api.JsonAsync("GET /v1/graphs/life/versions")).GetArrayLength());
        Assert.StartsWith(
            """{"name":"life","version":1,"vertices":4,"edges":2,"weighted":true,"notes":[""",
            await api.TextAsync("GET /v1/graphs/life?version=1"));
        Assert.Equal("""["lone"]""", await api.TextAsync("GET /v1/graphs/life/vertices?prefix=l&version=1"));

        HttpResponseMessage export = await api.SendAsync("GET /v1/graphs/life/export?version=1");
        Assert.Equal("source,target,weight\n'=cmd,b,2\nb,c,3\n", await export.Content.ReadAsStringAsync());
        Assert.Contains("leaves out 1 vertex", export.Headers.GetValues("Coterie-Note").Single());
        Assert.Equal(4, PlainGraph.Read(await api.TextAsync("GET /v1/graphs/life/export?version=1&format=gml")).Count);

        Assert.Equal(HttpStatusCode.NoContent, (await api.SendAsync("DELETE /v1/graphs/life")).StatusCode);
        Assert.DoesNotContain("life", await api.TextAsync("GET /v1/graphs"));
    }

    [Fact]
    public async Task A_batch_has_the_same_lines_as_single_searches_and_goes_on_after_an_error()
    {
        string[] lines = (await api.TextAsync(
            Local + "/batch", """{"queries":[[1],["nobody"],["2",3]],"method":"rnn","alpha":0.75}""")).Split('\n');
        Assert.Equal(await api.TextAsync(Local, """{"seeds":["1"],"method":"rnn","alpha":"3/4"}"""), lines[0]);
        Assert.StartsWith("""{"seeds":["nobody"],"error":{"code":"unknown-vertex","message":""", lines[1]);
        Assert.StartsWith("""{"seeds":["2","3"],"method":"rnn",""", lines[2]);
        Assert.Equal(34, (await api.TextAsync(Local + "/batch", """{"eachVertex":true}""")).Count(c => c == '\n'));
        Assert.True((await api.JsonAsync("GET /v1/cluster")).GetProperty("silos")[0].GetProperty("searches").GetInt32() >= 38);
    }

    [Theory]
    [InlineData(Local, """{"seeds":["1"],"method":"rnn","alpha":2}""", 400, "invalid-option",
        "alpha must be a number above 0 and below 1, not 2.")]
    [InlineData(Local + "/batch", """{"eachVertex":true,"method":"rnn","alpha":"half"}""", 400, "invalid-option", "not \"half\"")]
    [InlineData(Local, """{"seeds":["1"],"gap":2}""", 400, "invalid-option", "which is for alpha-beta")]
    [InlineData(Local, """{"seeds":["1"],"colour":2}""", 400, "invalid-request", "'colour' is unknown")]
    [InlineData(Local, """{"seeds":["1"],"method":"magic"}""", 400, "invalid-option", "rank-gain-plus")]
    [InlineData(Local, """{"seeds":["35"]}""", 400, "unknown-vertex", "'34'")]
    [InlineData(Local, """{"seeds":[1.5]}""", 400, "invalid-request", "1.5")]
    [InlineData(Local, """{"seeds":["\ud800"]}""", 400, "invalid-request", "Unicode")]
    [InlineData(Local, """{"seeds":[]}""", 400, "invalid-request", "at least one seed")]
    [InlineData(Local, """{"seeds":["1"],""", 400, "invalid-request", "not valid JSON at line 1")]
    [InlineData(Local, """{"seeds":["1"]} 1""", 400, "invalid-request", "not valid JSON at line 1")]
    [InlineData(Local, """{"seeds":["1"],"seeds":["2"]}""", 400, "invalid-request", "'seeds' is given more than once")]
    [InlineData(Local, """{"seeds":"1"}""", 400, "invalid-request", "a list of names")]
    [InlineData(Local, """{"seeds":null}""", 400, "invalid-request", "The seeds of a search are")]
    [InlineData(Local, """{"method":"rnn"}""", 400, "invalid-request", "The body needs seeds")]
    [InlineData(Local + "/batch", """{"eachVertex":"yes"}""", 400, "invalid-request", "either")]
    [InlineData(Local, """["1"]""", 400, "invalid-request", "a JSON object")]
    [InlineData(Local + "/batch", """{"queries":[["1"],"2"]}""", 400, "invalid-request", "a list of names")]
    [InlineData(Local + "/batch", """{"queries":[["1"]],"eachVertex":true}""", 400, "invalid-request", "either")]
    [InlineData(Local, """{"seeds":["1"],"version":9}""", 404, "unknown-version", "no version 9")]
    [InlineData(Local + "/batch", "{}", 400, "invalid-request", "eachVertex")]
    [InlineData("POST /v1/graphs/nothing/local/batch", """{"eachVertex":true}""", 404, "unknown-graph", "'nothing'")]
    [InlineData("POST /v1/graphs/club/jobs", null, 400, "invalid-request", "has no body")]
    [InlineData("PUT /v1/graphs/club", "1 2\n3", 400, "invalid-file", "line 2")]
    [InlineData("PUT /v1/graphs/club?directed=true", "1 2", 400, "invalid-request", "'directed'")]
    [InlineData("PUT /v1/graphs/a%20b", "1 2", 400, "invalid-request", "name")]
    [InlineData("DELETE /v1/graphs/club?version=1", null, 400, "invalid-request", "'version'")]
    [InlineData("GET /v2/graphs", null, 404, "unknown-route", "/v2/graphs")]
    [InlineData("POST /v1/graphs", null, 405, "unknown-route", "POST")]
    public async Task A_bad_request_gets_a_problem_and_changes_nothing(string route, string? body, int status, string code, string detail)
    {
        await AssertProblemAsync(api.SendAsync(route, body), status, code, detail);
        Assert.Equal(1, (await api.JsonAsync("GET /v1/graphs/club")).GetProperty("version").GetInt32());
    }

    [Fact]
    public async Task Limits_stale_tags_and_foreign_pages_are_refused()
    {
        await AssertProblemAsync(api.SendAsync(Local, new string(' ', 10_001)), 413, "limit-exceeded", "--max-request");
        await AssertProblemAsync(api.SendAsync("PUT /v1/graphs/big", new string(' ', 20_001)), 413, "limit-exceeded", "--max-upload");
        await AssertProblemAsync(api.SendAsync(Local, """{"seeds":[1]}""", ("If-Match", "\"old\"")), 412, "graph-changed", "If-Match");
        await AssertProblemAsync(api.SendAsync("DELETE /v1/graphs/club", null, ("If-Match", "\"old\"")), 412, "graph-changed", "If-Match");
        await AssertProblemAsync(
            api.SendAsync("PUT /v1/graphs/club", "a b", ("If-None-Match", "*")), 412, "graph-changed", "If-None-Match");
        await AssertProblemAsync(
            api.SendAsync("GET /v1/graphs", null, ("Origin", "https://elsewhere.example")), 403, "forbidden", "without a key");
        await AssertProblemAsync(api.SendAsync("GET /v1/graphs", null, ("Host", "elsewhere.example")), 403, "forbidden", "without a key");
    }

    [Theory]
    [InlineData("/v1/graphs", "cross-site", "image", HttpStatusCode.Forbidden)]
    [InlineData("/v1/graphs", "same-site", "script", HttpStatusCode.Forbidden)]
    [InlineData("/v1/graphs/club/export", "cross-site", "document", HttpStatusCode.Forbidden)]
    [InlineData("/", "cross-site", "iframe", HttpStatusCode.Forbidden)]
    [InlineData("/?from=elsewhere", "cross-site", "document", HttpStatusCode.OK)]
    [InlineData("/v1/graphs", "same-origin", "empty", HttpStatusCode.OK)]
    [InlineData("/v1/graphs", "none", "document", HttpStatusCode.OK)]
    public async Task Without_a_key_another_site_may_only_link_to_the_page(
        string path, string site, string destination, HttpStatusCode expected) =>
        Assert.Equal(
            expected, (await api.SendAsync($"GET {path}", null, ("Sec-Fetch-Site", site), ("Sec-Fetch-Dest", destination))).StatusCode);

    [Fact]
    public async Task Every_route_but_the_page_refuses_an_unknown_query_parameter()
    {
        string[] routes =
        [
            .. from route in api.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
               where route.RoutePattern.RawText != "/"
               let method = route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods[0] ?? "GET"
               select $"{method} {route.RoutePattern.RawText!.Replace("{", "").Replace("}", "")}",
        ];
        Assert.Superset(new HashSet<string> { "GET /v1/jobs", "GET /metrics", "POST /v1/graphs/name/edits" }, routes.ToHashSet());
        foreach (string route in routes)
        {
            await AssertProblemAsync(api.SendAsync($"{route}?bogus=1"), 400, "invalid-request", "'bogus' is unknown");
        }
    }

    [Fact]
    public async Task The_OpenApi_document_has_every_method_with_its_ranges()
    {
        JsonElement route = (await api.JsonAsync("GET /openapi/v1.json")).GetProperty("paths")
            .GetProperty("/v1/graphs/{name}/local")
            .GetProperty("post");
        Dictionary<string, JsonElement> methods = route.GetProperty("requestBody")
            .GetProperty("content")
            .GetProperty("application/json")
            .GetProperty("schema")
            .GetProperty("oneOf")
            .EnumerateArray()
            .ToDictionary(schema => schema.GetProperty("title").ToString(), schema => schema.GetProperty("properties"));
        Assert.Equal(
            (await api.JsonAsync("GET /v1/methods/local")).EnumerateArray().Select(method => method.GetProperty("name").ToString()),
            methods.Keys);
        Assert.Equal(1, methods["rnn"].GetProperty("alpha").GetProperty("exclusiveMaximum").GetDouble());
        Assert.Equal(1.2, methods["l-shell"].GetProperty("alpha").GetProperty("default").GetDouble());
    }

    internal static async Task AssertProblemAsync(Task<HttpResponseMessage> request, int status, string code, string detail)
    {
        using HttpResponseMessage response = await request;
        JsonElement problem = JsonElement.Parse(await response.Content.ReadAsStringAsync());
        Assert.Equal((status, "application/problem+json", code),
            ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType, problem.GetProperty("code").ToString()));
        Assert.Contains(detail, problem.GetProperty("detail").ToString());
    }
}
