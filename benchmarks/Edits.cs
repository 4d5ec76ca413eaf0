using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>
/// Edits of `large`, and jobs that start from an earlier result. Half of each edit removes edges, and half adds random
/// ones.
/// </summary>
internal static class Edits
{
    private const int Vertices = 1_000_000;

    [Part("edits")]
    public static async Task OnSqliteAsync()
    {
        using Server server = await Server.StartAsync("--keep-versions", "1");
        using Server twin = await Server.StartAsync();
        await MeasureAsync(server, server, twin, () => Task.FromResult(server.StoredBytes));
    }

    [Part("edit-cluster")]
    public static async Task OnRedisAsync()
    {
        using Redis redis = new();
        using Redis twinRedis = new();
        using Server first = await StartAsync(redis);
        using Server second = await StartAsync(redis);
        using Server third = await StartAsync(redis);
        using Server firstTwin = await StartAsync(twinRedis);
        using Server secondTwin = await StartAsync(twinRedis);
        using Server thirdTwin = await StartAsync(twinRedis);
        await MeasureAsync(first, third, thirdTwin, () => redis.MeasureBytesAsync());

        static Task<Server> StartAsync(Redis store) => Server.StartAsync("--redis", store.Address, "--keep-versions", "1");
    }

    [Part("updates")]
    public static async Task UpdateAsync()
    {
        string large = await GeneratedAsync("large");
        RandomEdits edits = new(large);
        using Server server = await Server.StartAsync();
        await server.ImportAsync("large", large);
        int changes = (int)(await server.GetAsync("graphs/large")).Number("edges") / 1000;
        await server.PostAsync("graphs/large/edits", edits.Next(changes));
        Header(
            $"After {changes:N0} changes to `large`",
            "Fresh run",
            "Modularity",
            "`--from`",
            "Modularity",
            "Times as fast",
            "Vertices that keep their id");
        foreach (string method in new[] { "louvain", "leiden", "auto" })
        {
            FinishedJob before = await server.RunJobAsync("large", method, ",\"version\":1");
            FinishedJob fresh = await server.RunJobAsync(7, "large", method);
            FinishedJob update = await server.RunJobAsync(7, "large", method, $",\"from\":\"{before.Id}\"");
            HashSet<string> earlier = [.. File.ReadLines(await server.SaveResultAsync(before.Id, "csv"))];
            double kept = File.ReadLines(await server.SaveResultAsync(update.Id, "csv"))
                .Skip(1)
                .Average(line => earlier.Contains(line) ? 1 : 0);
            Row(method, $"{fresh.Seconds:F2} s", $"{fresh.Modularity:F5}", $"{update.Seconds:F2} s", $"{update.Modularity:F5}",
                $"{fresh.Seconds / update.Seconds:F1}", $"{kept:P2}");
        }
    }

    /// <param name="twin">The same kind of service, which gets no edits. The machine's speed drifts, and the twin's
    /// rate shows by how much.</param>
    private static async Task MeasureAsync(Server writer, Server reader, Server twin, Func<Task<long>> measureStore)
    {
        string large = await GeneratedAsync("large");
        RandomEdits edits = new(large);
        await writer.ImportAsync("large", large);
        await twin.ImportAsync("large", large);
        await RateInTurnsAsync(reader, twin, runs: 3);
        Rates before = await RateInTurnsAsync(reader, twin);
        long firstSize = await measureStore();
        List<double> times = [];
        while (times.Count < 1000)
        {
            string edit = edits.Next(100);
            string search = $$"""{"seeds":[{{edits.LastVertex}}]}""";
            times.Add(1000 * await TimeAsync(1, async () =>
            {
                JsonElement made = await writer.PostAsync("graphs/large/edits", edit);
                JsonElement found = await reader.PostAsync("graphs/large/local", search);
                if (found.Number("version") != made.Number("version"))
                {
                    throw new InvalidOperationException("A search missed the edit before it.");
                }
            }));
        }

        long size = await measureStore();
        Rates after = await RateInTurnsAsync(reader, twin);
        times.Sort();
        Header("1,000 edits of 100 edges on `large`", "Result");
        Row("An edit, and then a search that sees it", $"median {times[500]:F1} ms, p99 {times[990]:F1} ms");
        Row("Growth of the store, before old versions are collected",
            $"{(size - firstSize) / 1e6:F1} KB an edit, to {(double)size / firstSize:F2} times its first size");
        Row("`auto` searches a second", $"{before.Own:N0} before and {after.Own:N0} after, or {after.Own / before.Own:P0}");
        Row(
            "The same on the unedited twin",
            $"{before.Twins:N0} before and {after.Twins:N0} after, or {after.Twins / before.Twins:P0}");
        Row("The rate over the twin's in the same turn", $"{before.Ratio:P0} before and {after.Ratio:P0} after");
    }

    private static async Task<Rates> RateInTurnsAsync(Server server, Server twin, int runs = 11)
    {
        const int Searches = 4000;
        string seeds = Seeds(Enumerable.Range(0, Searches).Select(seed => 1 + (seed * (Vertices / Searches))));
        List<(double Own, double Twins)> rates = [];
        while (rates.Count < runs)
        {
            rates.Add((await RateAsync(server), await RateAsync(twin)));
        }

        return new(
            Median(rates.Select(pair => pair.Own)),
            Median(rates.Select(pair => pair.Twins)),
            Median(rates.Select(pair => pair.Own / pair.Twins)));

        async Task<double> RateAsync(Server one) =>
            Searches / await TimeAsync(1, () => one.RunAsync("local", "large", "--each", seeds, "-o", Scratch("batch.jsonl")));
    }

    private sealed record Rates(double Own, double Twins, double Ratio);

    private sealed class RandomEdits(string file)
    {
        private readonly Random _random = new(1);
        private readonly Queue<string[]> _edges = new(
            from line in File.ReadLines(file).Where((_, place) => place % 97 == 0).Index()
            orderby line.Index * 7919L % 10_007
            select line.Item.Split());

        public int LastVertex { get; private set; }

        public string Next(int changes) => JsonSerializer.Serialize(new
        {
            addEdges = Enumerable.Range(0, changes / 2)
                .Select(_ => new { source = _random.Next(1, Vertices), target = DrawTarget() }),
            removeEdges = Enumerable.Range(0, changes / 2)
                .Select(_ => _edges.Dequeue())
                .Select(ends => new { source = ends[0], target = ends[1] }),
        });

        private int DrawTarget()
        {
            LastVertex = _random.Next(1, Vertices);
            return LastVertex;
        }
    }
}
