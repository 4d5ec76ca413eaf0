using System.Diagnostics;
using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

internal static class JobSpeed
{
    [Part("jobs")]
    public static async Task RunAsync()
    {
        string large = await GeneratedAsync("large");
        using (Server server = await Server.StartAsync())
        {
            await server.ImportAsync("large", large);
            Header("On `large`", "Coterie", "Modularity", "igraph", "Modularity", "Times as fast");
            foreach (string method in new[] { "louvain", "leiden" })
            {
                FinishedJob own = await server.RunJobAsync(3, "large", method);
                JsonElement peer = await PeerAsync(method, large);
                Row(method, $"{own.Seconds:F2} s", $"{own.Modularity:F5}",
                    $"{peer.Number("seconds"):F1} s",
                    $"{peer.Number("modularity"):F5}",
                    $"{peer.Number("seconds") / own.Seconds:F1}");
            }

            Console.WriteLine();
            Header("Work", "Result");
            await SearchAndCancelAsync(server);
        }

        (double seconds, double megabytes) = await MeasureAsync(
            "detect", large, "--method", "louvain", "-o", Scratch("result.csv"));
        Row("`coterie detect large.edges --method louvain -o result.csv`", $"{seconds:F1} s, with a peak of {megabytes:F0} MB");
    }

    private static async Task SearchAndCancelAsync(Server server)
    {
        string job = await server.StartJobAsync("large", "leiden", ",\"iterations\":1000");
        List<double> times = [];
        for (int seed = 1; seed <= 1000; seed++)
        {
            times.Add(1000 * await TimeAsync(1, () => server.PostAsync("graphs/large/local", $"{{\"seeds\":[{997 * seed}]}}")));
        }

        times.Sort();
        Row("1,000 single auto searches while leiden runs", $"median {times[500]:F1} ms, p99 {times[990]:F1} ms");
        double cancelling = await TimeAsync(1, () => server.PostAsync($"jobs/{job}/cancel"));
        TimeSpan before = server.Process.TotalProcessorTime;
        await Task.Delay(1000);
        double busy = (server.Process.TotalProcessorTime - before).TotalSeconds;
        Row(
            "Cancelling that job",
            $"stopped and cleared away in {cancelling:F2} s; {busy:F2} s of processor time in the next second");
    }

    /// <summary>The time and peak memory of one command.</summary>
    public static async Task<(double Seconds, double Megabytes)> MeasureAsync(params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        long peak = 0;
        using Process process = Process.Start(Product, arguments);
        for (Task exit = process.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(20)) != exit; process.Refresh())
        {
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return process.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(start).TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException("The command failed.");
    }
}
