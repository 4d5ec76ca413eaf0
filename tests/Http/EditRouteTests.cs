using System.Net;
using System.Text.Json;

namespace Coterie.Tests.Http;

public class EditRouteTests(HttpFixture api) : IClassFixture<HttpFixture>
{
    [Fact]
    public async Task An_edit_is_applied_once_honours_if_match_and_leaves_the_past_readable()
    {
        const string Route = "POST /v1/graphs/e/edits";
        const string Edit = """
            {"addEdges":[{"source":"a","target":7,"weight":2}],"removeEdges":[{"source":"b","target":"a"}],"removeVertices":["c"]}
            """;
        (string, string) first = ("If-Match", (await api.SendAsync("PUT /v1/graphs/e", "a b\nb c")).Headers.ETag!.Tag);
        HttpResponseMessage made = await api.SendAsync(Route, Edit, first, ("Idempotency-Key", "k"));
        Assert.StartsWith("""{"name":"e","version":2,"vertices":3,"edges":1,"weighted":true,""", await made.Content.ReadAsStringAsync());
        Assert.Equal(made.Headers.ETag, (await api.SendAsync(Route, Edit, first, ("Idempotency-Key", "k"))).Headers.ETag);
        Assert.Equal(HttpStatusCode.PreconditionFailed, (await api.SendAsync(Route, Edit, first)).StatusCode);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await api.SendAsync(Route, "{}", ("Idempotency-Key", "k"))).StatusCode);
        Assert.Equal(2, (await api.JsonAsync("GET /v1/graphs/e/versions")).GetArrayLength());
        Assert.Equal("a b\nb c\n", await api.TextAsync("GET /v1/graphs/e/export?format=edges&version=1"));
        JsonElement past = await api.JsonAsync("POST /v1/graphs/e/local", """{"seeds":["c"],"version":1}""");
        Assert.Equal(1, past.GetProperty("version").GetInt32());
        Assert.Contains("unknown-vertex", await api.TextAsync("POST /v1/graphs/e/local", """{"seeds":["c"]}"""));
    }

    [Theory]
    [InlineData("""{"add":[]}""", "'add' is unknown")]
    [InlineData("""{"addEdges":[["a","b"]]}""", "addEdges[0]: An edge is an object")]
    [InlineData("""{"addEdges":[{"source":1,"target":2},{"source":1,"target":3,"weight":-1}]}""",
        "addEdges[1]: A weight must be a finite positive number, not -1")]
    [InlineData("""{"addEdges":[{"source":1,"target":2,"weight":1e999}]}""", "not 1e999")]
    [InlineData("""{"addEdges":[{"source":1,"target":2,"weight":1e-999}]}""", "not 1e-999")]
    [InlineData("""{"removeVertices":[""]}""", "removeVertices[0] has an empty name")]
    [InlineData("""{"removeVertices":"1"}""", "must be an array")]
    public async Task A_bad_edit_names_its_place_and_makes_no_version(string body, string cause)
    {
        Assert.Contains(cause, (await api.JsonAsync("POST /v1/graphs/club/edits", body)).GetProperty("detail").GetString());
        Assert.Equal(1, (await api.JsonAsync("GET /v1/graphs/club/versions")).GetArrayLength());
    }
}
