using System.Net;
using Coterie.Silo.Hosting;

namespace Coterie.Tests.Operations;

public class ScratchTests
{
    [Theory, InlineData(false), InlineData(true)]
    public async Task An_upload_that_the_scratch_folder_cannot_hold_is_refused_with_the_remedy(bool inCluster)
    {
        using TempFolder folder = new();
        using RedisProcess? redis = inCluster ? await new RedisProcess().StartAsync() : null;
        await using CoterieServer server = await InProcessServer.StartAsync(
            new() { Urls = "http://127.0.0.1:0", Data = folder.Root, Redis = redis?.Address }, new() { Scratch = folder["missing"] });
        using HttpClient http = new();
        HttpResponseMessage response = await http.PutAsync(server.Urls[0] + "/v1/graphs/g", new StringContent("a b"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
        Assert.Contains("--scratch chooses another", await response.Content.ReadAsStringAsync());
    }
}
