using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>
/// `large` beside `huge`, which is ten times its size. Each run gets a new server, so that its peak of memory is its
/// own.
/// </summary>
internal static class Scale
{
    private const int Searches = 5000;
    private const int Runs = 3;

    [Part("scale")]
    public static async Task RunAsync()
    {
        Subject[] graphs =
            [new("large", 1_000_000, await GeneratedAsync("large")), new("huge", 10_000_000, await GeneratedAsync("huge"))];
        Header("Work", "`large`", "`huge`", "Ratio", "Peak on `large`", "on `huge`", "Ratio");
        await CompareAsync(
            "import",
            graphs,
            (server, graph) => TimeAsync(1, () => server.RunAsync("graphs", "import", graph.Name, graph.File)),
            empty: true);
        string stored = string.Join(", and ", graphs.Select(graph => $"`{graph.Name}` takes {graph.StoredBytes / 1e6:N0} MB"));
        await CompareAsync($"{Searches:N0} `auto` searches", graphs, async (server, graph) =>
        {
            // The first batch fills the cache.
            await SearchAsync(server, graph, 1);
            return await TimeAsync(1, () => SearchAsync(server, graph, 2));
        });
        foreach (string method in new[] { "louvain", "leiden" })
        {
            await CompareAsync(method, graphs, async (server, graph) =>
            {
                await SearchAsync(server, graph, 1);
                return (await server.RunJobAsync(graph.Name, method)).Seconds;
            });
        }

        Console.WriteLine($"\nIn the store, {stored}.");
        Array.ForEach(graphs, graph => graph.DeleteData());
    }

    /// <summary>The machine's speed drifts, so the graphs take turns.</summary>
    private static async Task CompareAsync(
        string work, Subject[] graphs, Func<Server, Subject, Task<double>> time, bool empty = false)
    {
        List<(Subject Graph, double Seconds, double Megabytes)> costs = [];
        foreach (Subject graph in Enumerable.Range(0, Runs).SelectMany(_ => graphs))
        {
            if (empty)
            {
                graph.DeleteData();
            }

            using Server server = await Server.StartOnAsync(graph.Data, "--cache-size", "2GB", "--job-memory", "8GB");
            double seconds = await time(server, graph);
            costs.Add((graph, seconds, server.PeakMegabytes));
        }

        double[] times = [.. costs.GroupBy(cost => cost.Graph, cost => cost.Seconds).Select(Median)];
        double[] peaks = [.. costs.GroupBy(cost => cost.Graph, cost => cost.Megabytes).Select(Median)];
        Row(
            work,
            $"{times[0]:F2} s",
            $"{times[1]:F2} s",
            $"{times[1] / times[0]:F1}",
            $"{peaks[0]:N0} MB",
            $"{peaks[1]:N0} MB",
            $"{peaks[1] / peaks[0]:F1}");
    }

    private static Task<string> SearchAsync(Server server, Subject graph, int offset) => server.RunAsync(
        "local",
        graph.Name,
        "--each",
        Seeds(Enumerable.Range(0, Searches).Select(seed => offset + (seed * (graph.Vertices / Searches)))),
        "-o", Scratch("batch.jsonl"));

    private sealed record Subject(string Name, int Vertices, string File)
    {
        public string Data { get; } = Scratch($"data-{Guid.NewGuid():N}");

        public long StoredBytes => new DirectoryInfo(Data).GetFiles("coterie.db*").Sum(file => file.Length);

        public void DeleteData() => Directory.CreateDirectory(Data).Delete(recursive: true);
    }
}
