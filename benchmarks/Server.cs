using System.Diagnostics;
using System.Text.Json;

namespace Coterie.Benchmarks;

internal sealed record FinishedJob(JsonElement Job, JsonElement Summary, double Seconds)
{
    public string Id => Job.GetProperty("id").ToString();

    public double Modularity => Summary.Number("modularity");

    public int Communities => Summary.GetProperty("levels")[(int)Summary.Number("level")].GetProperty("communities").GetInt32();

    public double Detail(string name) => Summary.GetProperty("details").Number(name);
}

/// <summary><c>coterie serve</c> on a free loopback port.</summary>
internal sealed class Server(string program, Process process, string url, string data, bool ownsData) : IDisposable
{
    private static readonly TextWriter Warnings =
        TextWriter.Synchronized(new StreamWriter(Bench.Scratch("servers.log")) { AutoFlush = true });

    public static HttpClient Http { get; } = new() { Timeout = TimeSpan.FromMinutes(10) };

    public string Url => url;

    public Process Process => process;

    /// <summary>The size of the SQLite file. Its log is left out, as it keeps the size that it once had.</summary>
    public long StoredBytes => new DirectoryInfo(data).GetFiles("*.db").Sum(file => file.Length);

    public double Megabytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 / 1e6;
        }
    }

    public double PeakMegabytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    public static Task<Server> StartAsync(params string[] settings) => StartOnAsync(null, settings);

    /// <param name="kept">A data folder that outlives the server. Null for an empty one that does not.</param>
    public static Task<Server> StartOnAsync(string? kept, params string[] settings) => LaunchAsync(Bench.Product, kept, settings);

    /// <summary>With the limit on its heap that a container would set.</summary>
    public static Task<Server> StartWithHeapAsync(long bytes, params string[] settings) =>
        LaunchAsync(Bench.Product, kept: null, settings, heapBytes: bytes);

    /// <summary>A server of the build that <c>COTERIE_BASELINE</c> names, which its own command then asks.</summary>
    public static Task<Server> StartBaselineAsync(params string[] settings) => LaunchAsync(
        Environment.GetEnvironmentVariable("COTERIE_BASELINE") ?? "artifacts/upgrade/0.1.109/coterie", kept: null, settings);

    private static async Task<Server> LaunchAsync(string program, string? kept, string[] settings, long? heapBytes = null)
    {
        string data = kept ?? Bench.Scratch($"data-{Guid.NewGuid():N}");
        string[] arguments = ["serve", "--urls", "http://127.0.0.1:0", "--data", data, .. settings];
        ProcessStartInfo start = new(program, arguments) { RedirectStandardError = true };
        if (heapBytes is not null)
        {
            start.Environment["DOTNET_GCHeapHardLimit"] = $"0x{heapBytes:X}";
        }

        Process process = Process.Start(start)!;
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            if (line.Split("listening on ") is [_, string rest])
            {
                _ = KeepWarningsAsync(process.StandardError);
                return new(program, process, rest.Split(' ')[0], data, ownsData: kept is null);
            }
        }

        throw new InvalidOperationException("The server did not start.");
    }

    public Task<string> RunAsync(params string[] arguments) => Bench.RunAsync(program, [.. arguments, "--server", url]);

    /// <summary>Also waits for the graph's index, whose building would slow what is measured next.</summary>
    public async Task ImportAsync(string graph, string file, params string[] flags)
    {
        await RunAsync(["graphs", "import", graph, file, .. flags]);
        await (program == Bench.Product ? AwaitIndexAsync(graph) : Task.CompletedTask);
    }

    public async Task AwaitIndexAsync(string graph)
    {
        while ($"{(await GetAsync($"graphs/{graph}/index")).GetProperty("state")}" is "pending" or "building")
        {
            await Task.Delay(50);
        }
    }

    /// <summary>The bytes of the SQLite store, with what is still in its log.</summary>
    public Task<double> MeasureStoreAsync() => QueryStoreAsync("select page_count * page_size from pragma_page_count, pragma_page_size");

    /// <summary>The same without its free pages, which later writes will use.</summary>
    public Task<double> MeasureUsedStoreAsync() => QueryStoreAsync(
        "select (page_count - freelist_count) * page_size from pragma_page_count, pragma_freelist_count, pragma_page_size");

    public async Task<JsonElement> GetAsync(string route) => JsonElement.Parse(await Http.GetStringAsync($"{url}/v1/{route}"));

    public async Task<JsonElement> PostAsync(string route, string body = "")
    {
        using HttpResponseMessage response = await Http.PostAsync($"{url}/v1/{route}", new StringContent(body));
        string answer = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode
            ? JsonElement.Parse(answer)
            : throw new InvalidOperationException($"{route}: {answer}");
    }

    /// <param name="options">More fields of the request, each after a comma.</param>
    public async Task<string> StartJobAsync(string graph, string method, string options = "") =>
        (await PostAsync($"graphs/{graph}/jobs", $"{{\"method\":\"{method}\"{options}}}")).GetProperty("id").ToString();

    /// <summary>The time is from the request until the job is known to have succeeded.</summary>
    public async Task<FinishedJob> RunJobAsync(string graph, string method, string options = "")
    {
        long start = Stopwatch.GetTimestamp();
        JsonElement job = await GetAsync($"jobs/{await StartJobAsync(graph, method, options)}?wait=590");
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return new(job, await GetAsync($"jobs/{job.GetProperty("id")}/result?maxCommunities=0&members=false"), seconds);
    }

    /// <summary>The run of median time.</summary>
    public async Task<FinishedJob> RunJobAsync(int runs, string graph, string method, string options = "")
    {
        List<FinishedJob> jobs = [];
        while (jobs.Count < runs)
        {
            jobs.Add(await RunJobAsync(graph, method, options));
        }

        return jobs.OrderBy(job => job.Seconds).ElementAt(runs / 2);
    }

    /// <summary>Saves a job's result, and returns the file.</summary>
    public async Task<string> SaveResultAsync(string job, string format = "json")
    {
        await RunAsync("jobs", "result", job, "-o", Bench.Scratch($"result.{format}"));
        return Bench.Scratch($"result.{format}");
    }

    public async Task<JsonElement[]> SilosAsync() => [.. (await GetAsync("cluster")).GetProperty("silos").EnumerateArray()];

    /// <summary>Lets it leave its cluster, so that the next silo need not wait to find it dead.</summary>
    public async Task StopAsync()
    {
        await Bench.RunAsync("/bin/sh", "-c", $"kill {process.Id}");
        await process.WaitForExitAsync();
    }

    /// <summary>When a part fails, the cause is often only in a server's log.</summary>
    private static async Task KeepWarningsAsync(StreamReader log)
    {
        while (await log.ReadLineAsync() is { } line)
        {
            await (line.Contains(" info: ", StringComparison.Ordinal) ? Task.CompletedTask : Warnings.WriteLineAsync(line));
        }
    }

    private async Task<double> QueryStoreAsync(string query)
    {
        const string Script = "import sqlite3, sys; print(*sqlite3.connect(sys.argv[1]).execute(sys.argv[2]).fetchone())";
        return double.Parse(await Bench.RunAsync("/usr/bin/python3", "-c", Script, Path.Combine(data, "coterie.db"), query), null);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        if (ownsData && Directory.Exists(data))
        {
            Directory.Delete(data, recursive: true);
        }
    }
}
