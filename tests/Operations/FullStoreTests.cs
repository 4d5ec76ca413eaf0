using System.Diagnostics;
using System.Globalization;
using System.Net;
using Coterie.Tests.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Operations;

[Collection(nameof(Alone))]
public sealed class FullStoreTests
{
    // About 9 MB in the store.
    private static readonly string Large = string.Concat(Enumerable.Range(0, 180_000).Select(vertex => $"{vertex} {vertex + 1} 2\n"));

    [Fact]
    public async Task On_a_full_Redis_a_silo_starts_and_a_deletion_makes_room()
    {
        using ProcessCluster cluster = new();
        await cluster.StartAsync(1);
        await cluster.Silos[0].InsistAsync("PUT kept", "a b");
        await cluster.Silos[0].InsistAsync("PUT large", Large);
        string used = (await cluster.Redis.RunAsync("info", "memory")).Lines.Single(line =>
            line.StartsWith("used_memory:", StringComparison.Ordinal));
        await cluster.Redis.RunAsync(
            "config", "set", "maxmemory", $"{long.Parse(used["used_memory:".Length..], CultureInfo.InvariantCulture) / 2}");
        await HttpTests.AssertProblemAsync(cluster.Silos[0].SendAsync("PUT late", "a b"), 503, "unavailable", "The store is full");

        Assert.Equal(0, await cluster.Silos[0].StopAsync());
        await cluster.StartSiloAsync(0);
        CoterieClient client = (await cluster.ConnectAsync(
            options => options.Redis = cluster.Redis.Address)).Services.GetRequiredService<CoterieClient>();
        Job job = await (await client.GetGraphAsync("kept")).StartJobAsync();
        await FreeAndWriteAsync(cluster.Silos[0]);
        Assert.Equal(JobState.Succeeded, (await job.WaitAsync()).State);
    }

    [Fact]
    public async Task On_a_full_disk_a_server_starts_and_a_deletion_makes_room()
    {
        // A small disk of its own, which only this process and those that enter its namespace see.
        using TempFolder folder = new();
        string mount = $"mount -t tmpfs -o size=48m disk '{folder.Root}' && echo mounted && read line";
        using Process holder = Shell.Start("unshare", ["--map-root-user", "--mount", "sh", "-c", mount]);
        try
        {
            Assert.SkipUnless(await holder.StandardOutput.ReadLineAsync() == "mounted", "This machine lets no user mount a file system.");
            string[] inside = ["nsenter", "--target", $"{holder.Id}", "--user", "--mount", "--preserve-credentials"];
            string[] settings = ["--data", folder.Root, "--scratch", Path.GetTempPath()];
            using (ServerProcess server = await ServerProcess.StartUnderAsync(inside, settings))
            {
                await server.InsistAsync("PUT kept", "a b");
                await server.InsistAsync("PUT large", Large);
                await server.InsistAsync("PUT above", Large[..(Large.IndexOf("\n30000 ", StringComparison.Ordinal) + 1)]);
                Assert.Equal(0, await server.StopAsync());
            }

            await FillAsync();
            using ServerProcess again = await ServerProcess.StartUnderAsync(inside, settings);
            await HttpTests.AssertProblemAsync(again.SendAsync("PUT late", "a b"), 503, "unavailable", "The store is full");
            await FreeAndWriteAsync(again);

            // The reserve has been taken again, and serves a running server too.
            await FillAsync();
            await HttpTests.AssertProblemAsync(again.SendAsync("PUT refused", Large), 503, "unavailable", "The store is full");
            Assert.Equal(HttpStatusCode.NoContent, (await again.SendAsync("DELETE above")).StatusCode);

            async Task FillAsync() => Assert.Contains(
                "No space left",
                (await Shell.FinishAsync(
                    Shell.Start(inside[0], [.. inside[1..], "sh", "-c", $"cat /dev/zero >>'{folder["filler"]}'"]))).Errors);
        }
        finally
        {
            holder.Kill();
        }
    }

    private static async Task FreeAndWriteAsync(ServerProcess server)
    {
        Assert.Equal(HttpStatusCode.NoContent, (await server.SendAsync("DELETE large")).StatusCode);
        await server.AddEdgeAsync("kept", "b", "c");
        Assert.Equal("a b, b c", await server.ListEdgesAsync("kept"));
    }
}
