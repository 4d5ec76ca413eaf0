using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>The levels of <c>auto</c>, Infomap, CPM, limits on size and consensus.</summary>
internal static class HierarchyRuns
{
    [Part("real")]
    public static async Task RealAsync()
    {
        using Server server = await Server.StartAsync();
        Console.WriteLine("The graphs on which auto was designed:\n");
        Console.WriteLine(await ScoreRealGraphsAsync(server.Url, DataSets.FindGraphs("data/real/")));
        Console.WriteLine("The graphs that played no part in that:\n");
        Console.Write(await ScoreRealGraphsAsync(server.Url, DataSets.FindGraphs("data/unseen/")));
    }

    [Part("objectives")]
    public static async Task ObjectivesAsync()
    {
        using Server server = await Server.StartAsync();
        Header("Coterie (peer)", "Modularity, `--max-size 10`", "`--max-size 100`", "CPM at 0.05", "Codelength");
        foreach (string name in new[] { "lastfm", "fb-pages", "ca-GrQc" })
        {
            string file = name == "ca-GrQc" ? await PlainEdgesAsync("ca-GrQc.txt") : DataSets.Find($"data/real/{name}.edges");
            await server.ImportAsync("g", file);
            List<string> cells = [name];
            foreach (int size in new[] { 10, 100 })
            {
                FinishedJob limited = await server.RunJobAsync("g", "leiden", $",\"maxSize\":{size}");
                cells.Add($"{limited.Modularity:F4} ({(await CondaPeerAsync("limited", file, $"{size}")).Number("value"):F4})");
            }

            FinishedJob potts = await server.RunJobAsync("g", "leiden", ",\"objective\":\"cpm\",\"resolution\":0.05");
            cells.Add($"{potts.Detail("cpm"):N0} ({(await CondaPeerAsync("cpm", file, "0.05")).Number("value"):N0})");
            FinishedJob coded = await server.RunJobAsync("g", "infomap");
            cells.Add($"{coded.Detail("codelength"):F4} ({(await CondaPeerAsync("infomap", file)).Number("value"):F4})");
            Row([.. cells]);
        }
    }

    [Part("hubs")]
    public static async Task HubsAsync()
    {
        Header("Graph", "louvain", "leiden", "auto", "infomap", "Infomap", "Times as fast");
        foreach (string name in new[] { "large", "social", "web" })
        {
            string file = await GeneratedAsync(name);
            using Server server = await Server.StartAsync();
            await server.ImportAsync("g", file);
            FinishedJob louvain = await server.RunJobAsync(3, "g", "louvain");
            FinishedJob leiden = await server.RunJobAsync(3, "g", "leiden");
            FinishedJob chosen = await server.RunJobAsync(3, "g", "auto");
            FinishedJob coded = await server.RunJobAsync(3, "g", "infomap");
            JsonElement peer = await CondaPeerAsync("infomap", file);
            Row(name,
                $"{louvain.Seconds:F2} s, Q {louvain.Modularity:F5}",
                $"{leiden.Seconds:F2} s, Q {leiden.Modularity:F5}",
                $"{chosen.Seconds:F2} s, or {chosen.Seconds / leiden.Seconds:F1} leiden runs",
                $"{coded.Seconds:F2} s, {coded.Detail("codelength"):F3} bits",
                $"{peer.Number("seconds"):F0} s, {peer.Number("value"):F3} bits",
                $"{peer.Number("seconds") / coded.Seconds:F0}");
        }
    }

    [Part("levels")]
    public static async Task LevelsAsync()
    {
        using Server server = await Server.StartAsync();
        await server.ImportAsync("g", await GeneratedAsync("social"));
        FinishedJob job = await server.RunJobAsync("g", "auto");
        Header("Level of `social`", "Communities", "NMI with the circles", "With the regions");
        foreach ((int level, JsonElement figures) in job.Summary.GetProperty("levels").EnumerateArray().Index())
        {
            string result = Scratch("level.csv");
            await server.RunAsync("jobs", "result", job.Id, "--level", $"{level}", "-o", result);
            Row(level == job.Summary.Number("level") ? $"{level}, the answer" : $"{level}",
                $"{figures.Number("communities"):N0}",
                $"{(await EvaluateAsync(result, Scratch("social.circles.tsv"))).Number("nmi"):F4}",
                $"{(await EvaluateAsync(result, Scratch("social.regions.tsv"))).Number("nmi"):F4}");
        }
    }

    [Part("consensus")]
    public static async Task ConsensusAsync()
    {
        using Server server = await Server.StartAsync();
        await server.ImportAsync("g", DataSets.Find("data/graphs/astro-ph.graph.gz"));
        Header("ARI of two random seeds on astro-ph, for five pairs", "One run", "Ten runs");
        foreach (string method in new[] { "auto", "leiden", "infomap" })
        {
            Row(method, await CompareSeedsAsync(server, method, runs: 1), await CompareSeedsAsync(server, method, runs: 10));
        }

        Console.WriteLine();
        await server.ImportAsync("g", await GeneratedAsync("mix6"));
        Header("Ten runs on `mix6`", "Misplaced vertices", "Of those, in the least confident tenth");
        foreach (string method in new[] { "auto", "leiden", "infomap" })
        {
            string result = await server.SaveResultAsync((await server.RunJobAsync("g", method, ",\"runs\":10")).Id, "csv");
            (int misplaced, int doubted) = CountMisplaced(result, TruthOf("mix6"));
            Row(method, $"{misplaced:N0}", $"{doubted:N0}");
        }
    }

    private static async Task<string> CompareSeedsAsync(Server server, string method, int runs)
    {
        List<double> scores = [];
        for (int seed = 0; seed < 10; seed += 2)
        {
            FinishedJob one = await server.RunJobAsync("g", method, $",\"runs\":{runs},\"randomSeed\":{seed}");
            FinishedJob other = await server.RunJobAsync("g", method, $",\"runs\":{runs},\"randomSeed\":{seed + 1}");
            scores.Add((await server.GetAsync($"jobs/{one.Id}/compare/{other.Id}?limit=1")).Number("ari"));
        }

        return $"{Median(scores):F3} ({scores.Min():F3} to {scores.Max():F3})";
    }

    /// <summary>A vertex is misplaced if it is not in the community that has most of its group.</summary>
    private static (int Misplaced, int Doubted) CountMisplaced(string result, string truth)
    {
        Dictionary<string, string> groupOf = ReadRows(truth, '\t').ToDictionary(row => row[0], row => row[1]);
        int confidence = Array.IndexOf(ReadRows(result, ',').First(), "confidence");
        string[][] rows = [.. ReadRows(result, ',').Skip(1).OrderBy(row => double.Parse(row[confidence], null))];
        Dictionary<string, string> homeOf = rows
            .GroupBy(row => groupOf[row[0]])
            .ToDictionary(group => group.Key, group => group.CountBy(row => row[1]).MaxBy(count => count.Value).Key);
        return (rows.Count(IsMisplaced), rows.Take(rows.Length / 10).Count(IsMisplaced));

        bool IsMisplaced(string[] row) => row[1] != homeOf[groupOf[row[0]]];
    }

    private static IEnumerable<string[]> ReadRows(string path, char separator) => File.ReadLines(path).Select(row => row.Split(separator));
}
