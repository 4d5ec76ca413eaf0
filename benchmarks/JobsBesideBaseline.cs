using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>The same jobs on this build and on the baseline, in turns, which evens out the machine's drift.</summary>
internal static class JobsBesideBaseline
{
    private const int Turns = 5;

    [Part("baseline-jobs")]
    public static async Task RunAsync()
    {
        Header("Job", "Time", "The baseline's", "Median ratio of a turn");
        using (Server server = await Server.StartAsync())
        using (Server baseline = await Server.StartBaselineAsync())
        {
            await ImportAsync(server, baseline, "large", "social", "medium", "overlap");
            foreach (string graph in new[] { "large", "social" })
            {
                await CompareAsync($"louvain on `{graph}`", server, baseline, graph, "louvain");
                await CompareAsync($"leiden on `{graph}`", server, baseline, graph, "leiden");
            }

            await CompareAsync("bigclam on `overlap`, K given", server, baseline, "overlap", "bigclam", ",\"communities\":520");
            foreach (string centrality in new[] { "degree", "pagerank", "eigenvector", "closeness", "betweenness" })
            {
                string options = $",\"describe\":true,\"centrality\":\"{centrality}\"";
                await CompareAsync($"leiden on `medium`, described by {centrality}", server, baseline, "medium", "leiden", options);
            }
        }

        await CompareClustersAsync();
    }

    private static async Task CompareClustersAsync()
    {
        using Redis redis = new();
        using Server first = await Server.StartAsync("--redis", redis.Address);
        using Server second = await Server.StartAsync("--redis", redis.Address);
        using Server third = await Server.StartAsync("--redis", redis.Address);
        using Redis redisOfBaseline = new();
        using Server firstOfBaseline = await Server.StartBaselineAsync("--redis", redisOfBaseline.Address);
        using Server secondOfBaseline = await Server.StartBaselineAsync("--redis", redisOfBaseline.Address);
        using Server thirdOfBaseline = await Server.StartBaselineAsync("--redis", redisOfBaseline.Address);
        await ImportAsync(first, firstOfBaseline, "large");
        await CompareAsync("leiden on `large`, on three silos", first, firstOfBaseline, "large", "leiden");
    }

    private static async Task ImportAsync(Server server, Server baseline, params string[] graphs)
    {
        foreach (string graph in graphs)
        {
            await server.ImportAsync(graph, await GeneratedAsync(graph));
            await baseline.ImportAsync(graph, await GeneratedAsync(graph));
        }
    }

    private static async Task CompareAsync(string title, Server server, Server baseline, string graph, string method, string options = "")
    {
        List<(double Own, double Other)> turns = [];
        while (turns.Count <= Turns)
        {
            FinishedJob own = await server.RunJobAsync(graph, method, options);
            FinishedJob other = await baseline.RunJobAsync(graph, method, options);
            turns.Add((own.Seconds, other.Seconds));
        }

        // The first turn only warms up.
        turns.RemoveAt(0);
        Row(title, $"{Median(turns.Select(turn => turn.Own)):F2} s", $"{Median(turns.Select(turn => turn.Other)):F2} s",
            $"{Median(turns.Select(turn => turn.Own / turn.Other)):F2}");
    }
}
