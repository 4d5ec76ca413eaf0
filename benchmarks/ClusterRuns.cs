using System.Diagnostics;
using System.Net;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>Silo processes on Redis, under faults and load. Everything runs on loopback and stops by itself.</summary>
internal static class ClusterRuns
{
    private const string Rnn = "rnn";

    [Part("cluster")]
    public static async Task RunAsync()
    {
        string large = await GeneratedAsync("large");
        Header("Work", "Result");
        await FailAsync(large);
        await LoadAsync(large);
    }

    private static async Task FailAsync(string large)
    {
        using Redis redis = new();
        Random random = new(1);
        int[] seeds = [.. Enumerable.Range(0, 100_000).Select(_ => random.Next(1, 1_000_000))];
        string[] whole;
        long graphBytes;
        using (Server first = await Server.StartAsync("--redis", redis.Address))
        using (Server second = await Server.StartAsync("--redis", redis.Address))
        using (Server third = await Server.StartAsync("--redis", redis.Address))
        {
            // The building of an index, and later of community shards, would slow what is measured next.
            double importing = await TimeAsync(1, () => first.RunAsync("graphs", "import", "large", large, "--no-index"));
            Row("Import `large` into three silos", $"{importing:F1} s");
            await BatchAsync(first, seeds[..30_000]);
            double seconds = await TimeAsync(1, async () => await BatchAsync(first, seeds[..30_000]));
            graphBytes = (long)(await first.SilosAsync()).Max(silo => silo.Number("cacheBytes"));
            Row("rnn on three silos, the graph cached", $"{30_000 / seconds:N0} searches a second");
            (whole, double stall) = await BatchAsync(first, seeds, midway: third.Process.Kill);
            bool inOrder = whole.Length == seeds.Length
                && whole.Zip(seeds)
                    .All(pair => pair.First.StartsWith($"{{\"seeds\":[\"{pair.Second}\"],\"method\"", StringComparison.Ordinal));
            Row(
                "kill -9 of a silo in a batch of 100,000",
                $"longest stall {stall:F1} s; {(inOrder ? "all answered once, in order" : "ANSWERS WERE LOST")}");
        }

        redis.Restart();
        string[] small = ["--redis", redis.Address, "--cache-size", $"{graphBytes / 10}"];
        long start = Stopwatch.GetTimestamp();
        using Server one = await Server.StartAsync(small);
        Row("A new silo after kill -9 of all silos and Redis", $"ready in {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s");
        using Server two = await Server.StartAsync(small);
        using Server three = await Server.StartAsync(small);
        string[] lines = [];
        double time = await TimeAsync(1, async () => lines = (await BatchAsync(one, seeds[..1500])).Lines);
        double fullest = (await one.SilosAsync()).Max(silo => silo.Number("cacheBytes"));
        string same = lines.SequenceEqual(whole.Take(1500)) ? "the same bytes" : "OTHER ANSWERS";
        Row($"rnn on three silos with caches of {graphBytes / 1e7:F1} MB, a tenth of the graph, and no community shards",
            $"{1500 / time:N0} searches a second; {same}; fullest cache {fullest / 1e6:F1} MB");
    }

    private static async Task LoadAsync(string large)
    {
        using Server server = await Server.StartAsync();
        await server.ImportAsync("large", large);
        using (CancellationTokenSource stop = new())
        {
            Task batch = BatchAsync(server, [.. Enumerable.Range(1, 999_999)], cancellation: stop.Token);
            await Task.Delay(4000);
            List<double> times = [];
            for (int seed = 1; seed <= 1000; seed++)
            {
                times.Add(
                    1000 * await TimeAsync(1, () => SearchAsync(server, $"{{\"seeds\":[{997 * seed}],\"method\":\"{Rnn}\"}}")));
            }

            times.Sort();
            Row("1,000 single rnn searches during a batch of a million", batch.IsCompleted
                ? "THE BATCH ENDED FIRST"
                : $"median {times[500]:F1} ms, p99 {times[990]:F1} ms");
            await stop.CancelAsync();
            await batch.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // Each request is several searches' work, so that making the load leaves the cores to the server.
        double capacity = 400 / await TimeAsync(
            1, () => Task.WhenAll(Enumerable.Range(0, 400).Select(seed => SearchAsync(server, Heavy(seed)))));
        List<Task<HttpStatusCode>> requests = [];
        List<double> memory = [];
        for (Stopwatch clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 60; await Task.Delay(10))
        {
            while (requests.Count < 5 * capacity * clock.Elapsed.TotalSeconds)
            {
                requests.Add(SearchAsync(server, Heavy(requests.Count)));
            }

            if (clock.Elapsed.TotalSeconds >= 14.9 * (memory.Count + 1))
            {
                memory.Add(server.Megabytes);
            }
        }

        string statuses = string.Join(
            ", ",
            (await Task.WhenAll(requests)).CountBy(status => (int)status)
                .OrderBy(pair => pair.Key)
                .Select(pair => $"{pair.Value:N0} × {pair.Key}"));
        Row($"A minute at five times the {capacity:F0} requests a second that it can serve",
            $"{statuses}; memory each 15 s: {string.Join(", ", memory.Select(size => $"{size:F0}"))} MB");

        static string Heavy(int seed) => $"{{\"seeds\":[{seed + 1}],\"runs\":10}}";
    }

    private static async Task<HttpStatusCode> SearchAsync(Server server, string body)
    {
        using HttpResponseMessage response =
            await Server.Http.PostAsync(server.Url + "/v1/graphs/large/local", new StringContent(body));
        return response.StatusCode;
    }

    /// <summary>The lines, and the longest wait for one in the second half, in seconds.</summary>
    private static async Task<(string[] Lines, double Stall)> BatchAsync(
        Server server, int[] seeds, Action? midway = null, CancellationToken cancellation = default)
    {
        using HttpRequestMessage request = new(HttpMethod.Post, server.Url + "/v1/graphs/large/local/batch")
        {
            Content = new StringContent($"{{\"method\":\"{Rnn}\",\"queries\":[[{string.Join("],[", seeds)}]]}}"),
        };
        using HttpResponseMessage response =
            await Server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        using StreamReader reader = new(await response.Content.ReadAsStreamAsync(cancellation));
        List<string> lines = [];
        double stall = 0;
        Stopwatch wait = Stopwatch.StartNew();
        for (; await reader.ReadLineAsync(cancellation) is { } line; wait.Restart())
        {
            lines.Add(line);
            stall = lines.Count > seeds.Length / 2 ? Math.Max(stall, wait.Elapsed.TotalSeconds) : 0;
            if (lines.Count == seeds.Length / 2)
            {
                midway?.Invoke();
            }
        }

        return ([.. lines], stall);
    }
}
