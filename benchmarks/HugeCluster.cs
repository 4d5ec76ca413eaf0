using System.Security.Cryptography;
using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>A graph that none of four small silos could hold, with the blocks in S3 and all other settings at their defaults.</summary>
internal sealed class HugeCluster(Redis redis) : IDisposable
{
    private const int Silos = 4;
    private const int Searches = 2000;
    private const long HeapBytes = 1536L << 20;

    private readonly List<Server> _silos = [];

    private Server First => _silos[0];

    [Part("huge-cluster")]
    public static async Task RunAsync()
    {
        string huge = await GeneratedAsync("huge");
        using S3Server s3 = await S3Server.StartAsync(TimeSpan.Zero);
        using Redis redis = new();
        using HugeCluster cluster = new(redis);
        await cluster.MeasureAsync(huge);
    }

    public void Dispose() => _silos.ForEach(silo => silo.Dispose());

    private async Task MeasureAsync(string huge)
    {
        while (_silos.Count < Silos)
        {
            _silos.Add(await StartSiloAsync());
        }

        Header("Work on `huge`", "Time", "The largest peak of a silo so far", "Outcome");
        await StepAsync("Import", async () =>
        {
            await First.RunAsync("graphs", "import", "g", huge);
            return $"{(await First.GetAsync("graphs/g")).Number("edges"):N0} edges";
        });
        await StepAsync("Then the index", async () =>
        {
            await First.AwaitIndexAsync("g");
            return $"{(await First.GetAsync("graphs/g/index")).GetProperty("state")}";
        });
        await StepAsync("Then the community shards", async () =>
        {
            await ShardedSearches.AwaitShardsAsync(First, seed: "1");
            return "held by every silo";
        });
        await StepAsync($"{Searches:N0} `auto` searches, from cold caches", () => SearchAsync(offset: 1));
        await StepAsync($"{Searches:N0} others", () => SearchAsync(offset: 2));

        FinishedJob calm = null!;
        await StepAsync("`leiden`", async () =>
        {
            calm = await First.RunJobAsync("g", "leiden");
            return $"modularity {calm.Modularity:F5}";
        });
        string disturbed = null!;
        await StepAsync("The same, with a silo killed at the first checkpoint and started again", async () =>
        {
            disturbed = await First.StartJobAsync("g", "leiden");
            JsonElement ended = await DisturbAsync(disturbed);
            return $"{ended.GetProperty("state")} after {ended.Number("resumes")} resume";
        });

        bool isSame = await HashResultAsync(calm.Id) == await HashResultAsync(disturbed);
        double redisMegabytes = await redis.MeasureBytesAsync("used_memory_peak") / 1e6;
        Console.WriteLine($"\nThe two results are {(isSame ? "the same" : "DIFFERENT")}. Redis's peak was {redisMegabytes:F1} MB.");
    }

    private Task<Server> StartSiloAsync() => Server.StartWithHeapAsync(HeapBytes, "--redis", redis.Address, "--blocks", S3Server.Address);

    private async Task StepAsync(string title, Func<Task<string>> work)
    {
        string outcome = "";
        double seconds = await TimeAsync(1, async () => outcome = await work());
        Row(title, $"{seconds:F0} s", $"{_silos.Max(silo => silo.PeakMegabytes):N0} MB", outcome);
    }

    private async Task<string> SearchAsync(int offset)
    {
        string answers = Scratch("batch.jsonl");
        await First.RunAsync("local", "g", "--each", Seeds(Enumerable.Range(0, Searches).Select(i => offset + (i * 4999))), "-o", answers);
        return $"{File.ReadLines(answers).Count(line => line.Contains("\"members\"", StringComparison.Ordinal)):N0} answers";
    }

    private async Task<JsonElement> DisturbAsync(string job)
    {
        JsonElement state;
        do
        {
            state = await First.GetAsync($"jobs/{job}?wait=0.2");
        }
        while (!state.Has("checkpoint") && !state.Has("finished"));

        _silos[^1].Dispose();
        _silos.RemoveAt(Silos - 1);
        _silos.Add(await StartSiloAsync());
        return await First.GetAsync($"jobs/{job}?wait=590");
    }

    private async Task<string> HashResultAsync(string job)
    {
        await using FileStream table = File.OpenRead(await First.SaveResultAsync(job, "csv"));
        return Convert.ToHexString(await SHA256.HashDataAsync(table));
    }
}
