using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>Jobs on one silo process and on three, with Redis. Everything runs on loopback and stops by itself.</summary>
internal static class JobCluster
{
    private static readonly string[] Methods = ["louvain", "leiden", "auto"];

    [Part("job-cluster")]
    public static async Task RunAsync()
    {
        using Redis redis = new();
        using Server first = await Server.StartAsync("--redis", redis.Address);
        await first.ImportAsync("large", await GeneratedAsync("large"));
        double edges = (await first.GetAsync("graphs/large")).Number("edges");
        Dictionary<string, FinishedJob> alone = [];
        foreach (string method in Methods)
        {
            alone[method] = await first.RunJobAsync(3, "large", method);
        }

        using Server second = await Server.StartAsync("--redis", redis.Address);
        using Server third = await Server.StartAsync("--redis", redis.Address);
        Header("On `large`", "One silo", "Three silos", "Ratio", "Bytes sent an edge", "Communities");
        foreach (string method in Methods)
        {
            FinishedJob shared = await first.RunJobAsync(3, "large", method);
            Row(method, $"{alone[method].Seconds:F2} s", $"{shared.Seconds:F2} s on {shared.Job.Number("silos")}",
                $"{shared.Seconds / alone[method].Seconds:F2}",
                $"{shared.Job.Number("bytesSent") / edges:F1}", await CompareAsync(alone[method].Id, shared.Id));
        }

        string job = await first.StartJobAsync("large", "leiden");
        JsonElement state;
        do
        {
            state = await first.GetAsync($"jobs/{job}?wait=0.05");
        }
        while (!state.Has("checkpoint"));

        third.Process.Kill();
        JsonElement resumed = default;
        double seconds = await TimeAsync(1, async () => resumed = await first.GetAsync($"jobs/{job}?wait=300"));
        Console.WriteLine($"\nAfter kill -9 of a silo at its first checkpoint, leiden ended {seconds:F1} s later "
            + $"with {resumed.Number("resumes")} resume, from \"{resumed.GetProperty("resumedFrom")}\". "
            + $"The communities were {await CompareAsync(alone["leiden"].Id, job)}.");

        async Task<string> CompareAsync(string one, string other) =>
            await ReadAsync(one) == await ReadAsync(other) ? "the same" : "DIFFERENT";

        async Task<string> ReadAsync(string id) => File.ReadAllText(await first.SaveResultAsync(id, "csv"));
    }
}
