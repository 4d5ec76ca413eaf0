using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

internal static class SearchSpeed
{
    private static readonly (string Method, int Searches)[] Batches =
    [
        ("auto", 10_000), ("pagerank", 20_000), ("rnn", 100_000), ("rank-gain-plus", 100_000), ("quasi-clique", 5_000),
        ("alpha-beta", 10_000),
    ];

    [Part("searches")]
    public static async Task RunAsync()
    {
        string large = await GeneratedAsync("large");
        string medium = await GeneratedAsync("medium");
        JsonElement peer = await PeerAsync("pagerank", large, "1", "2", "3");
        double peerSearch = peer.Number("seconds") / peer.Number("queries");
        double import = Median(
            [await TimeFirstImportAsync(large), await TimeFirstImportAsync(large), await TimeFirstImportAsync(large)]);
        using Server server = await Server.StartAsync();
        await server.ImportAsync("large", large);
        await server.ImportAsync("medium", medium);
        Header("Work", "Coterie", "igraph", "Ratio");
        Row("Read and store `large`, first import of a new server, median of three", $"{import:F2} s",
            $"{peer.Number("readSeconds"):F1} s", $"{import / peer.Number("readSeconds"):F2}");

        Console.WriteLine($"\nigraph's PageRank with a sweep takes {peerSearch:F1} s a search on `large`.\n");
        Header("Method", "Searches a second on `large`", "Times igraph's rate",
            "Core time a search", "Cost over that on `medium`", "Allocated a search", "Mean F1");
        foreach ((string method, int searches) in Batches)
        {
            (double onMedium, _) = await TimeBatchAsync(server, "medium", 100_000, method, searches);
            (double each, double bytes) = await TimeBatchAsync(server, "large", 1_000_000, method, searches);
            double f1 = (await EvaluateAsync(Scratch("batch.jsonl"), TruthOf("large"))).Number("f1");
            Row(method, $"{1 / each:N0}", $"{peerSearch / each:N0}", $"{1000 * each * Environment.ProcessorCount:F2} ms",
                $"{each / onMedium:F2}", $"{bytes / 1000:F1} KB", $"{f1:F3}");
        }

        Console.WriteLine($"\nThe server then holds {server.Megabytes:F0} MB.");
    }

    private static async Task<double> TimeFirstImportAsync(string file)
    {
        using Server server = await Server.StartAsync();
        return await TimeAsync(1, () => server.RunAsync("graphs", "import", "large", file));
    }

    /// <summary>The wall time and the bytes allocated for each search, with the command's own start and its output.</summary>
    private static async Task<(double Seconds, double Bytes)> TimeBatchAsync(
        Server server, string graph, int vertices, string method, int searches)
    {
        Random random = new(1);
        string seeds = Seeds(Enumerable.Range(0, searches).Select(_ => random.Next(1, vertices)));
        double before = (await server.SilosAsync())[0].Number("allocatedBytes");
        double seconds = await TimeAsync(
            1, () => server.RunAsync("local", graph, "--each", seeds, "--method", method, "-o", Scratch("batch.jsonl")));
        return (seconds / searches, ((await server.SilosAsync())[0].Number("allocatedBytes") - before) / searches);
    }
}
