using System.Diagnostics;
using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>What one team notices of another's load, and what long lists cost.</summary>
internal static class Sharing
{
    private const int Flooders = 64;
    private const int Many = 10_000;
    private const string Karate = "samples/karate.txt";

    [Part("fair-turns")]
    public static async Task TurnsAsync()
    {
        string keys = Scratch("keys.json");
        File.Delete(keys);
        string noisySecret = await AddKeyAsync(keys, "noisy");
        string quietSecret = await AddKeyAsync(keys, "quiet");
        using Server server = await Server.StartAsync("--keys", keys);
        using Team noisy = new(server, noisySecret);
        using Team quiet = new(server, quietSecret);
        await noisy.ImportAsync("noisy-facebook", DataSets.Find("data/graphs/facebook_combined.txt"));
        await quiet.ImportAsync("quiet-karate", Karate);
        Header("The other key", "Its searches a second", "Slowest of 5 jobs", "Median search", "99th percentile");
        await MeasureAsync("Is idle", flood: null);
        await noisy.SendAsync(HttpMethod.Post, "graphs/noisy-facebook/jobs", """{"method":"girvan-newman"}""");
        await MeasureAsync("Floods with single searches", () => SearchAsync(noisy, "noisy-facebook", Random.Shared.Next(1, 4000)));
        await MeasureAsync("Floods with batches of `pagerank`", () => SearchManyAsync(noisy));

        async Task MeasureAsync(string load, Func<Task>? flood)
        {
            using CancellationTokenSource stop = new();
            Task[] flooding = flood is null ? [] : [.. Enumerable.Range(0, Flooders).Select(_ => RepeatAsync(flood, stop.Token))];
            await Task.Delay(3000);
            double before = await CountSearchesAsync(quiet);
            long start = Stopwatch.GetTimestamp();
            double[] jobs = await TimesAsync(5, _ => quiet.RunJobAsync("quiet-karate"));
            double[] searches = await TimesAsync(500, turn => SearchAsync(quiet, "quiet-karate", 1 + (turn % 34)));
            double rate = (await CountSearchesAsync(quiet) - before - searches.Length) / Stopwatch.GetElapsedTime(start).TotalSeconds;
            Row(load, $"{rate:N0}", $"{jobs[^1] / 1000:F2} s", $"{Median(searches):F1} ms", $"{searches[494]:F1} ms");
            await stop.CancelAsync();
            noisy.Abandon();
            await Task.WhenAll(flooding);
        }
    }

    [Part("long-lists")]
    public static async Task ListsAsync()
    {
        string keys = Scratch("keys.json");
        File.Delete(keys);
        string secret = await AddKeyAsync(keys, "team");
        using Server small = await Server.StartOnAsync(Scratch("short-lists"), "--keys", keys);
        using Server large = await Server.StartOnAsync(Scratch("long-lists"), "--keys", keys);
        using Team few = new(small, secret);
        using Team many = new(large, secret);
        double[] first = await TimesAsync(1, _ => many.SendAsync(HttpMethod.Get, "jobs?limit=100"));
        Console.WriteLine($"The first page after the start, on what the last run has stored: {first[0]:F0} ms\n");
        await FillAsync(few, 10);
        await FillAsync(many, Many);

        // Both servers are equally warm, and are measured in turns. Each job is deleted again, so that the lists keep their lengths.
        List<double>[] starts = [[], []];
        for (int turn = 0; turn < 1000; turn++)
        {
            Team team = turn % 2 == 0 ? few : many;
            long start = Stopwatch.GetTimestamp();
            string id = await team.StartJobAsync("team-0");
            starts[turn % 2].Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            await team.SendAsync(HttpMethod.Get, $"jobs/{id}?wait=60");
            await team.SendAsync(HttpMethod.Delete, $"jobs/{id}");
        }

        Header("Request", "With 10 graphs and jobs", $"With {Many:N0}", "Slowest of those");
        Row("Start a job", $"{Median(starts[0][300..]):F2} ms", $"{Median(starts[1][300..]):F2} ms", $"{starts[1][300..].Max():F1} ms");
        string[] pages =
            ["graphs?limit=100&after=team-5", "jobs?limit=100&newestFirst=true", "jobs?limit=100&graph=team-7*", "jobs?limit=1000"];
        foreach (string page in pages)
        {
            double[] ofFew = await TimesAsync(50, _ => few.SendAsync(HttpMethod.Get, page));
            double[] ofMany = await TimesAsync(50, _ => many.SendAsync(HttpMethod.Get, page));
            Row($"`{page}`", $"{Median(ofFew):F2} ms", $"{Median(ofMany):F2} ms", $"{ofMany[^1]:F1} ms");
        }
    }

    /// <summary>Gives each of so many graphs one job. The store is kept for the next run, since this takes minutes.</summary>
    private static async Task FillAsync(Team team, int count)
    {
        JsonElement jobs = JsonElement.Parse(await team.SendAsync(HttpMethod.Get, "jobs"));
        IEnumerable<string> done = jobs.EnumerateArray().Select(job => job.GetProperty("graph").ToString());
        await Parallel.ForEachAsync(
            Enumerable.Range(0, count).Select(number => $"team-{number}").Except(done),
            new ParallelOptions { MaxDegreeOfParallelism = 8 },
            async (graph, _) =>
            {
                await team.SendAsync(HttpMethod.Put, $"graphs/{graph}?noIndex=true", "a b\nb c\nc a\nc d\n");
                await team.RunJobAsync(graph);
            });
    }

    private static async Task<string> AddKeyAsync(string file, string name)
    {
        string[] rights = ["--role", "write", "--graphs", $"{name}-*", "--max-stored", "1GB"];
        return (await RunAsync(Product, ["keys", "add", name, "--keys", file, .. rights])).Trim();
    }

    private static Task<string> SearchAsync(Team team, string graph, int seed) =>
        team.SendAsync(HttpMethod.Post, $"graphs/{graph}/local", $$"""{"seeds":["{{seed}}"]}""");

    private static Task<string> SearchManyAsync(Team team) =>
        team.SendAsync(HttpMethod.Post, "graphs/noisy-facebook/local/batch", """{"eachVertex":true,"method":"pagerank"}""");

    private static async Task<double> CountSearchesAsync(Team team) =>
        JsonElement.Parse(await team.SendAsync(HttpMethod.Get, "cluster")).GetProperty("silos")[0].Number("searches");

    private static async Task RepeatAsync(Func<Task> request, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await request();
            }
            catch (Exception) when (stop.IsCancellationRequested)
            {
                // The flood is over.
            }
        }
    }

    /// <summary>In milliseconds, rising.</summary>
    private static async Task<double[]> TimesAsync(int runs, Func<int, Task> request)
    {
        double[] times = new double[runs];
        for (int run = 0; run < runs; run++)
        {
            long start = Stopwatch.GetTimestamp();
            await request(run);
            times[run] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        return [.. times.Order()];
    }

    /// <summary>One key's connections to a server.</summary>
    private sealed class Team(Server server, string secret) : IDisposable
    {
        private readonly HttpClient _http = new()
        {
            BaseAddress = new($"{server.Url}/v1/"),
            DefaultRequestHeaders = { Authorization = new("Bearer", secret) },
        };

        public async Task<string> SendAsync(HttpMethod method, string route, string? body = null)
        {
            using HttpRequestMessage request = new(method, route) { Content = body is null ? null : new StringContent(body) };
            using HttpResponseMessage response = await _http.SendAsync(request);
            string answer = await response.Content.ReadAsStringAsync();
            return response.IsSuccessStatusCode ? answer : throw new InvalidOperationException($"{route}: {answer}");
        }

        public async Task ImportAsync(string graph, string file) =>
            await SendAsync(HttpMethod.Put, $"graphs/{graph}", await File.ReadAllTextAsync(file));

        public async Task<string> StartJobAsync(string graph)
        {
            string job = await SendAsync(HttpMethod.Post, $"graphs/{graph}/jobs", """{"method":"leiden"}""");
            return JsonElement.Parse(job).GetProperty("id").ToString();
        }

        public async Task RunJobAsync(string graph)
        {
            string job = await SendAsync(HttpMethod.Get, $"jobs/{await StartJobAsync(graph)}?wait=60");
            if (JsonElement.Parse(job).GetProperty("state").ToString() != "succeeded")
            {
                throw new InvalidOperationException(job);
            }
        }

        public void Abandon() => _http.CancelPendingRequests();

        public void Dispose() => _http.Dispose();
    }
}
