using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>What Leiden on three million vertices adds to the memory of new silos, beside one silo of the baseline.</summary>
internal static class JobMemory
{
    [Part("job-memory")]
    public static async Task RunAsync()
    {
        using Redis redis = new();
        string[] settings = ["--redis", redis.Address];
        using (Server importer = await Server.StartBaselineAsync(settings))
        {
            await importer.ImportAsync("g", await GeneratedAsync("three-million"));
            await importer.ImportAsync("karate", "samples/karate.txt");
            await importer.StopAsync();
        }

        Header("`leiden` on", "Time", "Peak above the idle process, on the fullest silo", "On the emptiest");
        await MeasureAsync("One silo of the baseline", silos: 1, () => Server.StartBaselineAsync(settings));
        await MeasureAsync("One silo", silos: 1, () => Server.StartAsync(settings));
        await MeasureAsync("Four silos", silos: 4, () => Server.StartAsync(settings));
    }

    private static async Task MeasureAsync(string title, int silos, Func<Task<Server>> start)
    {
        List<Server> servers = [];
        try
        {
            while (servers.Count < silos)
            {
                servers.Add(await start());
            }

            await servers[0].RunJobAsync("karate", "leiden");
            double[] idle = [.. servers.Select(server => server.Megabytes)];
            FinishedJob job = await servers[0].RunJobAsync("g", "leiden");
            double[] peaks = [.. servers.Zip(idle, (server, before) => server.PeakMegabytes - before)];
            Row(title, $"{job.Seconds:F1} s", $"{peaks.Max():N0} MB", $"{peaks.Min():N0} MB");
            await Task.WhenAll(servers.Select(server => server.StopAsync()));
        }
        finally
        {
            servers.ForEach(server => server.Dispose());
        }
    }
}
