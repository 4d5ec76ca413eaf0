using Coterie.Stores.Sqlite;
using Microsoft.Data.Sqlite;

namespace Coterie.Tests.Http;

public class DamagedDownloadTests
{
    [Fact]
    public async Task A_missing_block_is_a_problem_before_the_first_byte_and_cuts_the_download_off_after_it_and_both_are_logged()
    {
        using TempFolder data = new();
        using HttpClient http = new();
        using ServerProcess server = await ServerProcess.StartAsync(["--data", data.Root]);
        string graphs = $"{server.Url}/v1/graphs";
        string path = string.Concat(Enumerable.Range(0, 400_000).Select(vertex => $"{vertex} {vertex + 1}\n"));

        // The building of an index would read the blocks into the cache before they are deleted.
        (await http.PutAsync($"{graphs}/path?noIndex=true", new StringContent(path))).EnsureSuccessStatusCode();

        Delete("%/rows/1/block-0");
        await Assert.ThrowsAsync<HttpRequestException>(() => http.GetAsync($"{graphs}/path/export"));
        await Eventually.HoldsAsync(
            () => server.Log.Contains("GET /v1/graphs/path/export was cut off: The stored item"), "the cut is logged");

        (await http.PutAsync($"{graphs}/rowless?noIndex=true", new StringContent(path))).EnsureSuccessStatusCode();
        Delete("%/rows/0/block-0");
        foreach (string format in new[] { "csv", "graphml", "metis", "parquet" })
        {
            await HttpTests.AssertProblemAsync(
                http.GetAsync($"{graphs}/rowless/export?format={format}"), 500, "damaged-data", "is missing");
        }

        (await http.PutAsync($"{graphs}/nameless?noIndex=true", new StringContent("a b"))).EnsureSuccessStatusCode();
        Delete("%/names/0/block-0");
        foreach (string route in new[] { "vertices", "attributes", "attributes?format=jsonl", "export?format=json" })
        {
            await HttpTests.AssertProblemAsync(http.GetAsync($"{graphs}/nameless/{route}"), 500, "damaged-data", "is missing");
        }

        await Eventually.HoldsAsync(
            () => server.Log.Contains("GET /v1/graphs/rowless/export failed: The stored item"), "the failure is logged");

        void Delete(string keys)
        {
            using SqliteConnection database = new($"Data Source={data[SqliteDatabase.FileName]};Pooling=false");
            database.Open();
            SqliteDatabase.Run(database, $"DELETE FROM items WHERE key LIKE '{keys}'");
        }
    }
}
