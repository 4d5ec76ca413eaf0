using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>
/// Girvan-Newman, greedy modularity and ComTector beside igraph, and on three silo processes of which one is killed.
/// </summary>
internal static class ClassicMethods
{
    [Part("classic")]
    public static async Task RunAsync()
    {
        using Server server = await Server.StartAsync();
        Header("Work", "Coterie", "Result", "igraph", "Result", "Times as fast");
        foreach ((string method, string file) in new[] { ("girvan-newman", "jazz.graph"), ("greedy-modularity", "astro-ph.graph.gz") })
        {
            string name = file.Split('.')[0];
            string edges = await PlainEdgesAsync(file);
            await server.ImportAsync(name, edges);
            FinishedJob own = await server.RunJobAsync(3, name, method);
            JsonElement peer = await PeerAsync(method, edges);
            Compare($"{method} on {name}", own, $"Q {own.Modularity:F5}", peer, $"Q {peer.Number("modularity"):F5}");
        }

        string medium = await GeneratedAsync("medium");
        await server.ImportAsync("medium", medium);
        FinishedJob all = await server.RunJobAsync(3, "medium", "comtector");
        JsonElement cliques = await PeerAsync("cliques", medium);
        Compare("All of comtector on `medium`, and igraph's cliques alone",
            all, $"{CliquesOf(all):N0} cliques", cliques, $"{cliques.Number("cliques"):N0} cliques");

        static void Compare(string work, FinishedJob own, string result, JsonElement peer, string peerResult) =>
            Row(
                work,
                $"{own.Seconds:F2} s",
                result,
                $"{peer.Number("seconds"):F2} s",
                peerResult,
                $"{peer.Number("seconds") / own.Seconds:F1}");
    }

    [Part("classic-large")]
    public static async Task RunLargeAsync()
    {
        using Server server = await Server.StartAsync();
        await server.ImportAsync("large", await GeneratedAsync("large"));
        await server.ImportAsync("facebook", DataSets.Find("data/graphs/facebook_combined.txt"));
        Header("Work", "Time", "Result");
        FinishedJob large = await server.RunJobAsync("large", "comtector");
        Row("comtector on `large`", $"{large.Seconds:F1} s", $"{CliquesOf(large):N0} cliques, Q {large.Modularity:F5}");
        JsonElement refused = default;
        double seconds = await TimeAsync(
            1,
            async () => refused = await server.GetAsync($"jobs/{await server.StartJobAsync("facebook", "comtector")}?wait=590"));
        Row("comtector on facebook_combined", $"{seconds:F1} s", refused.GetProperty("error").GetProperty("message").ToString());
    }

    [Part("classic-cluster")]
    public static async Task RunClusterAsync()
    {
        using Redis redis = new();
        SortedDictionary<string, Server> silos = new(StringComparer.Ordinal);
        try
        {
            Server first = await AddSiloAsync();
            await first.ImportAsync("ca-GrQc", DataSets.Find("data/graphs/ca-GrQc.txt"));
            await first.ImportAsync("medium", await GeneratedAsync("medium"));
            (string Graph, string Method, string Options)[] runs =
                [("ca-GrQc", "girvan-newman", ",\"samples\":160"), ("medium", "greedy-modularity", ""), ("medium", "comtector", "")];
            List<FinishedJob> alone = [];
            foreach ((string graph, string method, string options) in runs)
            {
                alone.Add(await first.RunJobAsync(graph, method, options));
            }

            Header("Work", "One silo", "Three silos", "Result", "After kill -9 of the leading silo");
            foreach (((string graph, string method, string options), FinishedJob expected) in runs.Zip(alone))
            {
                while (silos.Count < 3)
                {
                    await AddSiloAsync();
                }

                // The silo with the lowest address leads.
                string leader = silos.Keys.First();
                Server survivor = silos.Values.Last();
                FinishedJob shared = await survivor.RunJobAsync(graph, method, options);
                string job = await survivor.StartJobAsync(graph, method, options);
                JsonElement state;
                do
                {
                    state = await survivor.GetAsync($"jobs/{job}?wait=0.02");
                }
                while (!state.Has("checkpoint") && !state.Has("finished"));

                silos[leader].Dispose();
                silos.Remove(leader);
                JsonElement resumed = await survivor.GetAsync($"jobs/{job}?wait=300");
                Row(
                    $"{method} on {graph}",
                    $"{expected.Seconds:F1} s",
                    $"{shared.Seconds:F1} s on {shared.Job.Number("silos")}",
                    await CompareAsync(shared.Id),
                    $"{await CompareAsync(job)}, with {resumed.Number("resumes")} resume from \"{resumed.GetProperty("resumedFrom")}\"");

                async Task<string> CompareAsync(string other) =>
                    await ReadAsync(expected.Id) == await ReadAsync(other) ? "the same" : "DIFFERENT";

                async Task<string> ReadAsync(string id) =>
                    File.ReadAllText(await survivor.SaveResultAsync(id, method == "comtector" ? "csv" : "linkage"));
            }
        }
        finally
        {
            silos.Values.ToList().ForEach(silo => silo.Dispose());
        }

        async Task<Server> AddSiloAsync()
        {
            Server added = await Server.StartAsync("--redis", redis.Address);
            IEnumerable<string> addresses = (await added.SilosAsync()).Select(silo => silo.GetProperty("address").ToString());
            silos[addresses.Except(silos.Keys).Single()] = added;
            return added;
        }
    }

    private static double CliquesOf(FinishedJob job) => job.Summary.GetProperty("details").Number("cliques");
}
