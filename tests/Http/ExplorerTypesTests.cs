using System.Text.Json.Nodes;

namespace Coterie.Tests.Http;

public class ExplorerTypesTests(HttpFixture api) : IClassFixture<HttpFixture>
{
    [Fact]
    public async Task The_types_of_the_explorer_are_those_of_the_OpenApi_document()
    {
        string path = Path.Combine(Files.Root, "src", "Explorer", "src", "api", "schema.ts");
        string types = TypeScriptWriter.Write(JsonNode.Parse(await api.TextAsync("GET /openapi/v1.json"))!);
        if (Environment.GetEnvironmentVariable("COTERIE_ACCEPT") == "true")
        {
            File.WriteAllText(path, types);
        }

        Assert.True(types == File.ReadAllText(path), "schema.ts is out of date. Run this test with COTERIE_ACCEPT=true to write it anew.");
    }
}
