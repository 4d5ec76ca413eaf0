using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>The quasi-clique methods against independently computed optima, and the exact one on its hardest seeds.</summary>
internal static class QuasiCliques
{
    private static readonly string[] Heuristics = ["rnn", "rank-gain-plus"];

    [Part("quasi-cliques")]
    public static async Task RunAsync()
    {
        using Server server = await Server.StartAsync();
        Header("Graph", "α", "Seeds", "quasi-clique: optimum found", "proved", "rnn: share of the optimum", "rank-gain-plus");
        IEnumerable<string[]> optima =
            File.ReadLines(DataSets.Find("expected/largest-quasi-cliques.tsv")).Skip(1).Select(line => line.Split('\t'));
        foreach (IGrouping<(string Graph, string Alpha), string[]> rows in optima.GroupBy(row => (row[0], row[1])))
        {
            await server.ImportAsync("g", DataSets.Find("data/graphs/" + rows.Key.Graph));
            string seeds = Seeds(rows.Select(row => row[2]));
            string[] search = ["local", "g", "--each", seeds, "--alpha", rows.Key.Alpha, "--format", "json", "--method"];
            JsonElement[] exact = await SearchAsync("quasi-clique");
            List<string> shares = [];
            foreach (string method in Heuristics)
            {
                double members = (await SearchAsync(method)).Sum(result => result.Number("size"));
                shares.Add($"{members / rows.Sum(row => double.Parse(row[3], null)):F3}");
            }

            int found = exact.Zip(rows).Count(pair => $"{pair.First.Number("size")}" == pair.Second[3]);
            Row([rows.Key.Graph, rows.Key.Alpha, $"{exact.Length}", $"{found}", $"{exact.Count(IsProved)}", .. shares]);

            async Task<JsonElement[]> SearchAsync(string method) =>
                [.. JsonElement.Parse(await server.RunAsync([.. search, method])).EnumerateArray()];
        }

        Console.WriteLine();
        Header("Hard seeds at α = 0.5, one at a time", "Proved", "Slowest");
        await TimeHardSeedsAsync(
            server, "email-Eu-core.txt", "every 20th vertex", [.. Enumerable.Range(0, 50).Select(i => 20 * i)]);
        await TimeHardSeedsAsync(
            server, "facebook_combined.txt", "its ten ego vertices", [0, 107, 348, 414, 686, 698, 1684, 1912, 3437, 3980]);
    }

    private static bool IsProved(JsonElement result) => result.GetProperty("details").GetProperty("optimal").GetBoolean();

    private static async Task TimeHardSeedsAsync(Server server, string graph, string which, int[] seeds)
    {
        await server.ImportAsync("g", DataSets.Find("data/graphs/" + graph));
        int proved = 0;
        double slowest = 0;
        foreach (int seed in seeds)
        {
            string result = "";
            string[] search = ["local", "g", "--seed", $"{seed}", "--method", "quasi-clique", "--format", "json"];
            slowest = Math.Max(slowest, await TimeAsync(1, async () => result = await server.RunAsync(search)));
            proved += IsProved(JsonElement.Parse(result)) ? 1 : 0;
        }

        Row($"{graph}, {which}", $"{proved} of {seeds.Length}", $"{slowest:F2} s");
    }
}
