using Coterie.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Operations;

/// <summary>The background work in a whole server, whose guard stands between a grain and its own timers.</summary>
public class UpkeepTests
{
    [Fact]
    public async Task A_guarded_server_merges_edits_and_collects_what_is_dropped_or_deleted()
    {
        using TempFolder folder = new();
        TestClock clock = new();
        await using CoterieServer server = await InProcessServer.StartAsync(
            new() { Urls = "http://127.0.0.1:0", Data = folder.Root, ApiKey = "key" },
            new() { KeepVersions = 1, SmallestMerge = 0, CacheSize = 0, Time = clock });
        CoterieClient client = server.Services.GetRequiredService<CoterieClient>();
        await client.ImportAsync("g", Files.Stream("a b"));
        string[] imported = await ListBlocksAsync();
        await client.EditAsync("g", new() { AddEdges = [new("b", "c")] });
        await clock.RunUntilAsync(async () => !(await ListBlocksAsync()).Intersect(imported).Any(), "the merge has replaced the import");
        Assert.Equal(2, await (await client.GetGraphAsync("g")).ReadEdgesAsync().CountAsync());
        Assert.NotEmpty(await ListBlocksAsync());
        await client.DeleteGraphAsync("g");
        await clock.RunUntilAsync(async () => await ListBlocksAsync() is [], "the graph is collected");

        async Task<string[]> ListBlocksAsync() =>
            (await Shell.FinishAsync(
                Shell.Start("sqlite3", [folder["coterie.db"], "SELECT key FROM items WHERE key LIKE 'shard/%'"]))).Lines;
    }
}
