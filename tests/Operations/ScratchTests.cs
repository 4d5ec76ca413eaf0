using System.IO.Compression;
using System.Net;
using System.Text;
using Coterie.Engine.Import;
using Coterie.Formats;
using Coterie.Silo.Hosting;
using Coterie.Tests.Http;
using Microsoft.Extensions.DependencyInjection;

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

    [Fact]
    public async Task Scratch_files_are_counted_and_capped_together_and_every_byte_is_given_back()
    {
        using TempFolder folder = new();
        await using CoterieServer server =
            await InProcessServer.StartAsync(new() { Urls = "http://127.0.0.1:0", Data = folder.Root }, new() { MaxScratch = 1 << 20 });
        using HttpClient http = new() { BaseAddress = new(server.Urls[0]) };
        ScratchSpace space = ScratchFolder.Of(server.Services.GetRequiredService<EngineSettings>());
        using (ScratchStream other = space.CreateFile())
        {
            other.Write(new byte[1_000_000]);
            Assert.Matches(@"coterie_scratch_size_bytes\S* 1000000\b", await http.GetStringAsync("metrics"));
            await HttpTests.AssertProblemAsync(PutAsync(Edges(10_000)), 503, "unavailable", "--max-scratch of 1MB");
        }

        Assert.Equal(HttpStatusCode.Created, (await PutAsync(Edges(10_000))).StatusCode);
        await HttpTests.AssertProblemAsync(PutAsync(Edges(200_000)), 413, "limit-exceeded", "--max-scratch of 1MB");

        // These files are small. It is the edges being sorted, and the parts being joined, that are not.
        await HttpTests.AssertProblemAsync(PutAsync(Zip(Edges(200_000), "a.txt")), 503, "unavailable", "--max-scratch");
        await HttpTests.AssertProblemAsync(PutAsync(Zip(Edges(100_000), "part-0.csv", "part-1.csv")), 503, "unavailable", "--max-scratch");
        await Eventually.HoldsAsync(() => space.Bytes == 0, "no scratch file is left");

        Task<HttpResponseMessage> PutAsync(byte[] file) => http.PutAsync("v1/graphs/g", new ByteArrayContent(file));
    }

    private static byte[] Edges(int count) =>
        Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, count).Select(edge => $"{edge % 500},{500 + (edge / 500)}\n")));

    private static byte[] Zip(byte[] content, params string[] names)
    {
        using MemoryStream bytes = new();
        using (ZipArchive archive = new(bytes, ZipArchiveMode.Create))
        {
            foreach (string name in names)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
