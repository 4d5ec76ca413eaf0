using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>The default search on graphs with hubs, with groups at two scales, and with weights that matter.</summary>
internal static class AutoSearches
{
    private const int Turns = 3;
    private const int SingleSearches = 1000;
    private const double SecondsForBatch = 3;

    [Part("auto-speed")]
    public static async Task SpeedAsync()
    {
        Header("Graph", "Searches a second", "The baseline's", "Ratio", "Mean size", "The baseline's", "Median of one search", "p99");
        await CompareAsync("social", await GeneratedAsync("social"));
        await CompareAsync("web", await GeneratedAsync("web"));
        await CompareAsync("lastfm", DataSets.Find("data/real/lastfm.edges"));
        await CompareAsync("fb-pages", DataSets.Find("data/real/fb-pages.edges"));
        await CompareAsync("large", await GeneratedAsync("large"));

        Console.WriteLine();
        Header("Graph", "NetworKit's PageRank-Nibble");
        foreach (string name in new[] { "lastfm", "fb-pages" })
        {
            string file = DataSets.Find($"data/real/{name}.edges");
            string seeds = Seeds(DrawSeeds(file, SingleSearches));
            Row(name, $"{1000 * await SearchWithNetworKitAsync("nibble", file, Scratch("batch.jsonl"), seeds):F1} ms");
        }
    }

    [Part("auto-scales")]
    public static async Task ScalesAsync()
    {
        using Server server = await Server.StartAsync();
        await server.ImportAsync("g", await GeneratedAsync("social"));
        ILookup<string, string> circles = ReadGroups(Scratch("social.circles.tsv"));
        ILookup<string, string> regions = ReadGroups(Scratch("social.regions.tsv"));
        List<(double Circle, double Region, double Default)> scores = [];
        foreach (string seed in DrawSeeds(await GeneratedAsync("social"), 300))
        {
            JsonElement answer = await server.PostAsync("graphs/g/local", $$"""{"seeds":["{{seed}}"]}""");
            List<JsonElement> scales = [];
            foreach (JsonElement scale in answer.GetProperty("details").GetProperty("scales").EnumerateArray())
            {
                scales.Add(await server.PostAsync("graphs/g/local", $$"""{"seeds":["{{seed}}"],"scale":{{scale.GetProperty("scale")}}}"""));
            }

            HashSet<string> circle = [.. circles.First(group => group.Contains(seed))];
            HashSet<string> region = [.. regions.First(group => group.Contains(seed))];
            scores.Add((scales.Max(scale => F1(scale, circle)), scales.Max(scale => F1(scale, region)), F1(answer, circle)));
        }

        Header("Mean F1 on `social`", "Result");
        Row("The best scale, with the seed's circle", $"{scores.Average(score => score.Circle):F3}");
        Row("The best scale, with its region", $"{scores.Average(score => score.Region):F3}");
        Row("The default answer, with its circle", $"{scores.Average(score => score.Default):F3}");
    }

    [Part("payments")]
    public static async Task RingsAsync()
    {
        using Server server = await Server.StartAsync();
        string[] columns = ["--source-column", "payer", "--target-column", "payee", "--weight-column", "amount"];
        await server.ImportAsync("g", await PaymentsAsync("payments.csv"), columns);
        await server.RunAsync("graphs", "attributes", "import", "g", await PaymentsAsync("accounts.csv"));
        Header("The flagged accounts' searches", "Mean F1 with their rings");
        await ScoreAsync("As they are");
        await ScoreAsync("`--exclude-where 'kind = merchant'`", "--exclude-where", "kind = merchant");

        async Task ScoreAsync(string title, params string[] flags)
        {
            await server.RunAsync(["local", "g", "--each", await PaymentsAsync("flagged.txt"), "-o", Scratch("batch.jsonl"), .. flags]);
            Row(title, $"{(await EvaluateAsync(Scratch("batch.jsonl"), await PaymentsAsync("rings.tsv"))).Number("f1"):F3}");
        }
    }

    private static async Task CompareAsync(string name, string file)
    {
        using Server server = await Server.StartAsync();
        using Server baseline = await Server.StartBaselineAsync();
        await server.ImportAsync("g", file);
        await baseline.ImportAsync("g", file);
        string[] seeds = DrawSeeds(file, 200_000);

        // The first two batches warm a server up, and say how many searches make the time of the command's start small.
        Batch own = await RunBatchAsync(server, seeds, await RunBatchAsync(server, seeds[..500]));
        Batch other = await RunBatchAsync(baseline, seeds, await RunBatchAsync(baseline, seeds[..50]));
        List<(Batch Own, Batch Other)> turns = [];
        while (turns.Count < Turns)
        {
            own = await RunBatchAsync(server, seeds, own);
            other = await RunBatchAsync(baseline, seeds, other);
            turns.Add((own, other));
        }

        List<double> times = [];
        foreach (string seed in seeds[^SingleSearches..])
        {
            times.Add(1000 * await TimeAsync(1, () => server.PostAsync("graphs/g/local", $$"""{"seeds":["{{seed}}"]}""")));
        }

        times.Sort();
        Row(name, $"{Median(turns.Select(turn => turn.Own.Rate)):N0}", $"{Median(turns.Select(turn => turn.Other.Rate)):N0}",
            $"{Median(turns.Select(turn => turn.Own.Rate / turn.Other.Rate)):F1}", $"{own.MeanSize:N0}", $"{other.MeanSize:N0}",
            $"{Median(times):F1} ms", $"{times[SingleSearches * 99 / 100]:F1} ms");
    }

    private static Task<Batch> RunBatchAsync(Server server, string[] seeds, Batch before) =>
        RunBatchAsync(server, seeds[..Math.Min(seeds.Length, (int)(SecondsForBatch * before.Rate))]);

    private static async Task<Batch> RunBatchAsync(Server server, string[] seeds)
    {
        string file = Seeds(seeds);
        double seconds = await TimeAsync(1, () => server.RunAsync("local", "g", "--each", file, "-o", Scratch("batch.jsonl")));
        double size = File.ReadLines(Scratch("batch.jsonl")).Take(2000).Average(line => JsonElement.Parse(line).Number("size"));
        return new(seeds.Length / seconds, size);
    }

    /// <summary>Random vertices of an edge list, each as likely as any other.</summary>
    private static string[] DrawSeeds(string file, int count) =>
        new Random(1).GetItems([.. File.ReadLines(file).SelectMany(line => line.Split()[..2]).Distinct()], count);

    private static ILookup<string, string> ReadGroups(string file) =>
        File.ReadLines(file).Select(line => line.Split('\t')).ToLookup(pair => pair[1], pair => pair[0]);

    private static double F1(JsonElement answer, HashSet<string> group)
    {
        int common = answer.GetProperty("members").EnumerateArray().Count(member => group.Contains($"{member}"));
        return 2.0 * common / (answer.Number("size") + group.Count);
    }

    private sealed record Batch(double Rate, double MeanSize);
}
