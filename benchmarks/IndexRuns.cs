using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>What the community index costs, and how it bears crashes and edits.</summary>
internal static class IndexRuns
{
    [Part("index-cost")]
    public static async Task CostAsync()
    {
        Header("Graph", "Import", "The baseline's", "Then the index", "It adds to the store");
        foreach (string name in new[] { "large", "social", "web" })
        {
            string file = await GeneratedAsync(name);
            List<(double Own, double Other, double Index, double Growth)> turns = [];
            while (turns.Count < 3)
            {
                using Server server = await Server.StartAsync();
                using Server baseline = await Server.StartBaselineAsync();
                double other = await TimeAsync(1, () => baseline.ImportAsync("g", file));
                double own = await TimeAsync(1, () => server.RunAsync("graphs", "import", "g", file));
                double index = await TimeAsync(1, () => server.AwaitIndexAsync("g"));
                turns.Add((own, other, index, await server.MeasureStoreAsync() / await baseline.MeasureStoreAsync()));
            }

            Row(name, $"{Median(turns.Select(turn => turn.Own)):F2} s", $"{Median(turns.Select(turn => turn.Other)):F2} s",
                $"{Median(turns.Select(turn => turn.Index)):F1} s", $"{Median(turns.Select(turn => turn.Growth)) - 1:P1}");
        }
    }

    [Part("index-faults")]
    public static async Task FaultsAsync()
    {
        string social = await GeneratedAsync("social");
        string expected;
        Header("1,000 answers on `social`", "Beside one silo's, asked at once after the import");
        using (Server lone = await Server.StartAsync())
        {
            await lone.RunAsync("graphs", "import", "g", social);
            expected = await AskAsync(lone);
            Report("Asked later", await AskAsync(lone));
        }

        using Redis redis = new();
        using (Server doomed = await Server.StartAsync("--redis", redis.Address))
        {
            await doomed.RunAsync("graphs", "import", "g", social);
            JsonElement status;
            do
            {
                await Task.Delay(20);
                status = await doomed.GetAsync("graphs/g/index");
            }
            while (status.Number("fraction") < 0.3);
            Row("The index when its silo gets kill -9", $"{status.GetProperty("state")}, {status.Number("fraction"):P0}");
        }

        using Server first = await Server.StartAsync("--redis", redis.Address);
        using Server second = await Server.StartAsync("--redis", redis.Address, "--threads", "1");
        using Server third = await Server.StartAsync("--redis", redis.Address, "--threads", "3");
        Report("Three new silos after that", await AskAsync(third));

        void Report(string title, string answers) => Row(title, answers == expected ? "the same bytes" : "DIFFERENT");

        static Task<string> AskAsync(Server server) =>
            server.RunAsync("local", "g", "--each", Seeds(Enumerable.Range(1, 1000)), "--format", "jsonl");
    }

    /// <summary>Each edit takes one vertex out of its group, and gives it as many neighbours in another.</summary>
    [Part("index-edits")]
    public static async Task EditsAsync()
    {
        string medium = await GeneratedAsync("medium");
        using Server server = await Server.StartAsync();
        await server.ImportAsync("g", medium);
        Dictionary<string, string> groupOf = File.ReadLines(TruthOf("medium")).Select(line => line.Split('\t'))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        ILookup<string, string> neighbours = File.ReadLines(medium).Select(line => line.Split())
            .SelectMany(ends => new[] { ends, [ends[1], ends[0]] }).ToLookup(ends => ends[0], ends => ends[1]);
        Random random = new(1);
        string[] vertices = [.. neighbours.Select(row => row.Key)];
        random.Shuffle(vertices);
        string[] moved = vertices[..1000];
        string[] stayed = vertices[1000..];
        ILookup<string, string> members = stayed.ToLookup(vertex => groupOf[vertex]);
        List<double> times = [];
        foreach (string vertex in moved)
        {
            string[] left = [.. neighbours[vertex].Where(other => groupOf[other] == groupOf[vertex])];
            groupOf[vertex] = groupOf[stayed[random.Next(stayed.Length)]];
            string edit = JsonSerializer.Serialize(new
            {
                removeEdges = left.Select(other => new { source = vertex, target = other }),
                addEdges = members[groupOf[vertex]].OrderBy(_ => random.Next()).Take(left.Length)
                    .Select(other => new { source = vertex, target = other }),
            });
            times.Add(1000 * await TimeAsync(1, async () =>
            {
                await server.PostAsync("graphs/g/edits", edit);
                await server.PostAsync("graphs/g/local", $$"""{"seeds":["{{vertex}}"]}""");
            }));
        }

        File.WriteAllLines(Scratch("moved.tsv"), groupOf.Select(pair => $"{pair.Key}\t{pair.Value}"));
        await server.RunAsync("graphs", "export", "g", "-o", Scratch("moved.edges"));
        await server.ImportAsync("fresh", Scratch("moved.edges"));
        Header("After 1,000 edits that each move a vertex of `medium`", "Edited", "Imported afresh");
        Row("Mean F1 from the moved vertices", await ScoreAsync("g", moved), await ScoreAsync("fresh", moved));
        Row("From 1,000 others", await ScoreAsync("g", stayed[..1000]), await ScoreAsync("fresh", stayed[..1000]));
        Console.WriteLine($"\nAn edit and a search from its vertex take {Median(times):F1} ms at the median.");

        async Task<string> ScoreAsync(string graph, string[] seeds)
        {
            await server.RunAsync("local", graph, "--each", Seeds(seeds), "-o", Scratch("batch.jsonl"));
            return $"{(await EvaluateAsync(Scratch("batch.jsonl"), Scratch("moved.tsv"))).Number("f1"):F3}";
        }
    }
}
