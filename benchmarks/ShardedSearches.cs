using System.Net.Http.Json;
using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>Searches on silos that each cache 40% of a graph, in turns with as many silos that cache all of it.</summary>
internal static class ShardedSearches
{
    // The columns of `social` take 61 MB in a cache, without its index.
    private const string SmallCache = "23MB";
    private const int WarmUps = 2;
    private const int Turns = 5;

    [Part("shards")]
    public static async Task RunAsync()
    {
        string social = await GeneratedAsync("social");
        Header("On `social`", "Method", $"Searches a second with caches of {SmallCache}", "With all cached", "Ratio", "Answers");
        using (Redis smallStore = new())
        using (Redis largeStore = new())
        {
            string[] small = ["--redis", smallStore.Address, "--cache-size", SmallCache];
            await CompareAsync("Four silos", social, silos: 4, small, ["--redis", largeStore.Address], seeds: 8000);
        }

        await CompareAsync("One silo on SQLite", social, silos: 1, ["--cache-size", SmallCache], [], seeds: 2000);
    }

    private static async Task CompareAsync(string title, string file, int silos, string[] smallSettings, string[] largeSettings, int seeds)
    {
        List<Server> servers = [];
        try
        {
            foreach (string[] settings in Enumerable.Repeat(smallSettings, silos).Concat(Enumerable.Repeat(largeSettings, silos)))
            {
                servers.Add(await Server.StartAsync(settings));
            }

            await servers[0].ImportAsync("g", file);
            await servers[^1].ImportAsync("g", file);
            string[] names = [.. File.ReadLines(file).SelectMany(line => line.Split()).Distinct()];
            await AwaitShardsAsync(servers[0], names[0]);
            Random random = new(1);
            foreach (string method in new[] { "auto", "pagerank" })
            {
                List<(double Small, double Large, bool Same)> turns = [];
                while (turns.Count < WarmUps + Turns)
                {
                    string[] some = random.GetItems(names, seeds);
                    (double small, byte[] answers) = await SearchAsync(servers[0], method, some);
                    (double large, byte[] expected) = await SearchAsync(servers[^1], method, some);
                    turns.Add((seeds / small, seeds / large, answers.AsSpan().SequenceEqual(expected)));
                }

                Row(
                    title,
                    method,
                    $"{Median(turns[WarmUps..].Select(turn => turn.Small)):N0}",
                    $"{Median(turns[WarmUps..].Select(turn => turn.Large)):N0}",
                    $"{Median(turns[WarmUps..].Select(turn => turn.Small / turn.Large)):F2}",
                    turns.TrueForAll(turn => turn.Same) ? "the same bytes" : "DIFFERENT");
            }
        }
        finally
        {
            servers.ForEach(server => server.Dispose());
        }
    }

    public static async Task AwaitShardsAsync(Server server, string seed)
    {
        JsonElement[] silos;
        do
        {
            await Task.Delay(200);
            await SearchAsync(server, "rank-gain-plus", [seed]);
            silos = await server.SilosAsync();
        }
        while (Array.Exists(silos, silo => silo.GetProperty("holds").GetArrayLength() == 0));
    }

    private static async Task<(double Seconds, byte[] Answers)> SearchAsync(Server server, string method, string[] seeds)
    {
        var request = new { method, queries = seeds.Select(seed => new[] { seed }) };
        byte[] answers = [];
        double seconds = await TimeAsync(1, async () =>
        {
            using HttpResponseMessage response = await Server.Http.PostAsJsonAsync($"{server.Url}/v1/graphs/g/local/batch", request);
            answers = await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
        });
        return (seconds, answers);
    }
}
