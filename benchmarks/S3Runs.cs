using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>The same work with the blocks in Redis, and on an S3 server that is 20 ms away.</summary>
internal static class S3Runs
{
    private const int NewSilos = 3;
    private const int Edits = 50;

    [Part("s3")]
    public static async Task RunAsync()
    {
        string large = await GeneratedAsync("large");
        using S3Server s3 = await S3Server.StartAsync(TimeSpan.FromMilliseconds(20));
        Header("Blocks in", "Import `large`", "An edit, median", "A new silo's first `auto`", "Its first `pagerank`", "Redis's memory");
        await MeasureAsync("Redis", large, []);
        await MeasureAsync("S3, 20 ms away", large, ["--blocks", S3Server.Address]);
    }

    private static async Task MeasureAsync(string place, string large, string[] blocks)
    {
        using Redis redis = new();
        string[] settings = ["--redis", redis.Address, .. blocks];
        double import;
        double edit;
        using (Server first = await Server.StartAsync(settings))
        {
            import = await TimeAsync(1, () => first.RunAsync("graphs", "import", "large", large));
            await first.AwaitIndexAsync("large");
            await first.RunAsync("graphs", "import", "small", "samples/karate.txt", "--no-index");
            int edits = 0;
            edit = await TimeAsync(
                Edits, () => first.PostAsync("graphs/small/edits", $$"""{"addEdges":[{"source":"1","target":"new {{edits++}}"}]}"""));
            await first.StopAsync();
        }

        Row(
            place,
            $"{import:F1} s",
            $"{edit * 1000:F0} ms",
            await TimeFirstAnswersAsync(settings, "auto"),
            await TimeFirstAnswersAsync(settings, "pagerank"),
            $"{await redis.MeasureBytesAsync() / 1e6:F1} MB");
    }

    /// <summary>Each silo is alone, so no other has anything cached for it. The time is from when it is ready.</summary>
    private static async Task<string> TimeFirstAnswersAsync(string[] settings, string method)
    {
        List<double> times = [];
        while (times.Count < NewSilos)
        {
            using Server silo = await Server.StartAsync(settings);
            string search = $$"""{"seeds":["{{1 + (300_007 * times.Count)}}"],"method":"{{method}}"}""";
            times.Add(await TimeAsync(1, () => silo.PostAsync("graphs/large/local", search)));
            await silo.StopAsync();
        }

        return $"{times.Min():F2} to {times.Max():F2} s";
    }
}
