using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;
using Coterie.Engine.Storage;
using Coterie.Silo.Hosting;

namespace Coterie.Tests.Release;

/// <summary>
/// Each folder of stores/ holds what a release wrote, and the answers that it gave. Those files never change; a new
/// format adds a folder.
/// </summary>
public class StoreTests
{
    private const string WindowOptions = "weightColumn=amount&timeColumn=time&window=12d";

    private static readonly string Stores = Path.Combine(Files.Root, "tests", "Release", "stores");

    public static TheoryData<string> Recorded => [.. Directory.GetDirectories(Stores).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Recorded))]
    public async Task A_released_store_opens_whole_and_its_work_goes_on(string name)
    {
        using RedisProcess redis = new();
        bool isRedis = name.EndsWith("redis", StringComparison.Ordinal);
        ZipFile.ExtractToDirectory(Path.Combine(Stores, name, "store.zip"), redis.Folder.Root);
        _ = isRedis ? await redis.StartAsync("--appendonly", "no") : null;
        JsonNode recorded = JsonNode.Parse(File.ReadAllText(Path.Combine(Stores, name, "answers.json")))!;

        // The keys of edits last for a day, so the store is opened an hour after it was written.
        DateTimeOffset written = (DateTimeOffset)recorded["answers"]!.AsObject().First().Value!["created"]!;
        ShiftedClock clock = new(written.AddHours(1) - DateTimeOffset.UtcNow);
        await using OpenStore server = await OpenStore.StartAsync(isRedis, redis, new() { Time = clock });
        foreach ((string route, JsonNode? answer) in recorded["answers"]!.AsObject())
        {
            Assert.True(Holds(await server.CallAsync(route), answer), $"{route} was {answer?.ToJsonString()}");
        }

        // A stored index is read, and a graph without one is searched until it gets one.
        bool isIndexed = (bool)(await server.CallAsync("GET graphs/plain"))["indexed"]!;
        Assert.Equal(name[0] - '0' >= Envelope.FormatWithIndexes, isIndexed);
        Assert.Equal(isIndexed, await SearchesWithIndexAsync("plain"));
        await server.CallAsync("POST graphs/merged/index");
        Assert.True(await SearchesWithIndexAsync("merged", seed: "a"));

        // The key of an edit is still known, a running job resumes from its checkpoint, and a queued one starts from an old result.
        Assert.Equal(2, (int)(await server.CallAsync("POST graphs/plain/edits", Edit(0), key: "edit 0"))["version"]!);
        await Eventually.HoldsAsync(
            async () => (await server.CallAsync($"GET jobs/{recorded["running"]}"))["resumedFrom"] is not null, "the job resumes");
        await Eventually.HoldsAsync(
            async () => (await server.CallAsync($"GET jobs/{recorded["running"]}"))["progress"]!["phase"]!.ToString()
                .StartsWith("iteration", StringComparison.Ordinal),
            "the job works");
        Assert.Equal("cancelled", $"{(await server.CallAsync($"POST jobs/{recorded["running"]}/cancel"))["state"]}");
        await server.CallAsync($"GET jobs/{recorded["queued"]}?wait=60");
        Assert.Equal(0, (int)(await server.CallAsync($"GET jobs/{recorded["queued"]}/result"))["details"]!["changes"]!["changedVertices"]!);

        // Any stored graph takes more rows. The edge of a and c has weighed 1.
        await server.CallAsync("POST graphs/merged/append", "a c 2.5");
        Assert.Contains("a,c,3.5", await server.ExportAsync("merged"));
        if (name[0] - '0' >= Envelope.FormatWithEvents)
        {
            // The key of an append is still known, and the stored rows leave the window in their turn.
            Assert.Equal(2, (int)(await server.CallAsync("POST graphs/window/append", Payments(300, 310), key: "append"))["version"]!);
            await server.CallAsync("POST graphs/window/append", Payments(310, 590));
            await server.CallAsync($"PUT graphs/whole?{WindowOptions}", Payments(0, 590));
            Assert.Equal(await server.ExportAsync("whole"), await server.ExportAsync("window"));
            await server.CallAsync("POST graphs/sides/append", "3,1");
            Assert.Contains("item:1,user:3", await server.ExportAsync("sides"));
        }

        async Task<bool> SearchesWithIndexAsync(string graph, string seed = "1") =>
            (bool)(await server.CallAsync($"POST graphs/{graph}/local", $$"""{"seeds":["{{seed}}"]}"""))["details"]!["indexed"]!;
    }

    [Theory(Explicit = true)]
    [InlineData("sqlite")]
    [InlineData("redis")]
    public async Task Record(string kind)
    {
        using RedisProcess redis = new();
        bool isRedis = kind == "redis";
        JsonObject recorded = [];
        _ = isRedis ? await redis.StartAsync("--appendonly", "no") : null;
        await using (OpenStore merging = await OpenStore.StartAsync(isRedis, redis, new() { SmallestMerge = 0, CacheSize = 0 }))
        {
            await merging.CallAsync("PUT graphs/merged", "a b 0.5\nb c 2\na c 1\nc Zoë 1\n007 7 3\n7 Zoë 1");
            await merging.CallAsync(
                "PUT graphs/merged/attributes", "name,side,age,tags\na,left,3,x;y\nb,left,4.5,x\nc,right,,y\n007,right,7,");
            await merging.CallAsync(
                "POST graphs/merged/edits", """{"addEdges":[{"source":"0","target":"a","weight":4}],"removeVertices":["b"]}""");
            await Eventually.HoldsAsync(merging.HasMergedAsync, "the edit is merged");
        }

        await using (OpenStore server = await OpenStore.StartAsync(isRedis, redis, new()))
        {
            await server.CallAsync("PUT graphs/plain", File.ReadAllText(Files.Sample("karate.txt")));
            for (int edit = 0; edit < 3; edit++)
            {
                await server.CallAsync("POST graphs/plain/edits", Edit(edit), $"edit {edit}");
            }

            string first = await server.FinishAsync("plain", """{"method":"leiden","version":1}""");
            List<string> jobs = [first, await server.FinishAsync("plain", $$"""{"method":"leiden","from":"{{first}}"}""")];
            foreach (OptionSet method in MethodCatalog.Jobs.All)
            {
                jobs.Add(await server.FinishAsync("merged", $$"""{"method":"{{method.Method!.Name}}","describe":true}"""));
            }

            jobs.Add(await server.FinishAsync("plain", """{"runs":3,"minSize":5,"maxSize":6}"""));
            jobs.Add(await server.FinishAsync("plain", $$"""{"method":"leiden","objective":"cpm","within":"{{first}}:0"}"""));
            JsonObject answers = [];
            foreach (string route in jobs.SelectMany(job =>
                new[] { $"GET jobs/{job}", $"GET jobs/{job}/result", $"GET jobs/{job}/result?level=0" })
                .Concat(Enumerable.Range(1, 3).Select(version => $"GET graphs/merged/export?format=json&version={version}"))
                .Concat(["GET graphs/plain/export?format=json&version=3", "GET graphs/plain/export?format=json",
                    "GET graphs/plain/versions", "GET graphs/merged/versions"]))
            {
                answers[route] = await server.CallAsync(route);
            }

            // An index that has been built, one of an edited version, and a version without one.
            await server.CallAsync("PUT graphs/bare?noIndex=true", "a b\nb c");
            await server.CallAsync("POST graphs/plain/local", """{"seeds":["1"],"version":1}""");
            await server.CallAsync("POST graphs/plain/local", """{"seeds":["1"]}""");
            foreach (string route in new[] { "GET graphs/plain/index?version=1", "GET graphs/plain/index", "GET graphs/bare/index" })
            {
                answers[route] = await server.CallAsync(route);
            }

            // A window with rows in a segment and in the record, and a two-mode graph with a result.
            await server.CallAsync($"PUT graphs/window?{WindowOptions}", Payments(0, 300));
            await server.CallAsync("POST graphs/window/append", Payments(300, 310), key: "append");
            await server.CallAsync("PUT graphs/sides?twoMode=true", "user,item\n1,1\n1,2\n2,1\n2,2\n3,3");
            string ofSides = await server.FinishAsync("sides", "{}");
            string[] routes = ["graphs/window", "graphs/window/export?format=json", "graphs/sides", $"jobs/{ofSides}/result?side=user"];
            foreach (string route in routes)
            {
                answers[$"GET {route}"] = await server.CallAsync($"GET {route}");
            }

            // Of the graphs that are large enough for checkpoints, a clique packs best.
            await server.CallAsync(
                "PUT graphs/clique",
                string.Concat(Enumerable.Range(0, 740).SelectMany(a => Enumerable.Range(0, a).Select(b => $"{a} {b}\n"))));
            string running = $"{(await server.CallAsync("POST graphs/clique/jobs", """{"method":"leiden","iterations":1000000}"""))["id"]}";
            await Eventually.HoldsAsync(
                async () => (await server.CallAsync($"GET jobs/{running}"))["checkpoint"] is not null, "there is a checkpoint");
            JsonNode queued = await server.CallAsync("POST graphs/plain/jobs", $$"""{"method":"leiden","from":"{{jobs[1]}}"}""");
            recorded["answers"] = answers;
            recorded["running"] = running;
            recorded["queued"] = $"{queued["id"]}";
        }

        if (isRedis)
        {
            await redis.RunAsync("del", "coterie/members/coterie");
            await redis.RunAsync("config", "set", "rdbcompression", "no");
            await redis.RunAsync("save");
        }

        string folder = Directory.CreateDirectory(Path.Combine(Stores, $"{Envelope.Format}-{kind}")).FullName;
        using ZipArchive zip = ZipFile.Open(Path.Combine(folder, "store.zip"), ZipArchiveMode.Create);
        string file = isRedis ? "dump.rdb" : "coterie.db";
        zip.CreateEntryFromFile(redis.Folder[file], file, CompressionLevel.SmallestSize);
        File.WriteAllText(Path.Combine(folder, "answers.json"), recorded.ToJsonString() + "\n");
    }

    private static string Edit(int number) =>
        $$"""{"addEdges":[{"source":"1","target":"new {{number}}"}],"removeVertices":["{{20 + number}}"]}""";

    /// <summary>One payment an hour.</summary>
    private static string Payments(int first, int end) => "payer,payee,amount,time\n" + string.Concat(
        Enumerable.Range(first, end - first).Select(hour => $"p{hour % 7},q{hour / 40},{1 + hour},{1_780_000_000 + (3600 * hour)}\n"));

    /// <summary>Whether an answer says all that the released one did. It may have gained fields.</summary>
    private static bool Holds(JsonNode? now, JsonNode? released) => (now, released) switch
    {
        (JsonObject fields, JsonObject old) => old.All(field => fields.ContainsKey(field.Key) && Holds(fields[field.Key], field.Value)),
        (JsonArray items, JsonArray old) => items.Count == old.Count && items.Zip(old).All(pair => Holds(pair.First, pair.Second)),
        _ => JsonNode.DeepEquals(now, released),
    };

    private sealed class ShiftedClock(TimeSpan shift) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + shift;
    }

    private sealed class OpenStore(CoterieServer server) : IAsyncDisposable
    {
        private readonly HttpClient _http = new() { BaseAddress = new(server.Urls[0] + "/v1/") };

        public static async Task<OpenStore> StartAsync(
            bool isRedis, RedisProcess redis, EngineSettings engine) => new(await InProcessServer.StartAsync(
            new() { Urls = "http://127.0.0.1:0", Data = redis.Folder.Root, Redis = isRedis ? redis.Address : null }, engine));

        public async Task<JsonNode> CallAsync(string route, string? body = null, string? key = null)
        {
            using HttpRequestMessage request =
                new(new(route.Split(' ')[0]), route.Split(' ')[1]) { Content = body is null ? null : new StringContent(body) };
            request.Headers.Add("Idempotency-Key", key ?? $"{Guid.NewGuid()}");
            using HttpResponseMessage response = await _http.SendAsync(request);
            string answer = await response.Content.ReadAsStringAsync();
            Assert.True(response.IsSuccessStatusCode, $"{route}: {answer}");
            return JsonNode.Parse(answer, documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false })!;
        }

        public Task<string> ExportAsync(string graph) => _http.GetStringAsync($"graphs/{graph}/export?format=csv");

        public async Task<string> FinishAsync(string graph, string request)
        {
            string job = $"{(await CallAsync($"POST graphs/{graph}/jobs", request))["id"]}";
            await CallAsync($"GET jobs/{job}?wait=60");
            return job;
        }

        public async Task<bool> HasMergedAsync()
        {
            IGraphGrain graph = ((IGrainFactory)server.Services.GetService(typeof(IGrainFactory))!).GetGrain<IGraphGrain>("merged");
            GraphInfo latest = await graph.GetAsync(null);
            return (await graph.LeaseAsync(latest.Id, latest.Version)).Content.Layers.Length == 0;
        }

        public ValueTask DisposeAsync()
        {
            _http.Dispose();
            return server.DisposeAsync();
        }
    }
}
