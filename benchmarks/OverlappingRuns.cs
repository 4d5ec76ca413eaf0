using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

internal static class OverlappingRuns
{
    [Part("overlapping")]
    public static async Task QualityAsync()
    {
        using Server server = await Server.StartAsync();
        Header("F1 (communities)", "K", "bigclam, K given", "K chosen", "agm, K given", "K chosen");
        (string Graph, string Truth, int Groups)[] known =
        [
            (await GeneratedAsync("overlap"), TruthOf("overlap"), 520),
            (await GeneratedAsync("mix3"), TruthOf("mix3"), ReadGroups(TruthOf("mix3")).SelectMany(of => of).Distinct().Count()),
            (DataSets.Find("data/graphs/football.gml"), DataSets.Find("data/graphs/football.truth.tsv"), 12),
            (DataSets.Find("data/graphs/facebook-ego-0.edges"), DataSets.Find("data/graphs/facebook-ego-0.circles"), 24),
            (DataSets.Find("data/graphs/email-Eu-core.txt"), DataSets.Find("data/graphs/email-Eu-core-department-labels.txt"), 42),
        ];
        foreach ((string graph, string truth, int groups) in known)
        {
            await server.ImportAsync("g", graph);
            Row(
                Path.GetFileNameWithoutExtension(graph),
                $"{groups}",
                await ScoreAsync("bigclam", Given(groups)),
                await ScoreAsync("bigclam", ""),
                await ScoreAsync("agm", Given(groups)),
                await ScoreAsync("agm", ""));

            async Task<string> ScoreAsync(string method, string options)
            {
                FinishedJob job = await server.RunJobAsync("g", method, options);
                return $"{await F1Async(server, job, truth):F3} ({job.Communities})";
            }
        }

        Console.WriteLine();
        Header("agm with K chosen, on `generate agm --probability 0.2..0.6`", "F1", "Mean error of the probabilities");
        string[] recipes = ["--vertices 5000", "--vertices 5000 --groups 200 --overlap 1", "--vertices 500 --overlap 0.5 --epsilon 0.03"];
        foreach (string options in recipes)
        {
            string truth = Scratch("agm.truth.tsv");
            await RunAsync(
                Product,
                ["generate", "agm", "--probability", "0.2..0.6", .. options.Split(' '), "-o", Scratch("agm.edges"), "--truth", truth]);
            await server.ImportAsync("g", Scratch("agm.edges"));
            FinishedJob job = await server.RunJobAsync("g", "agm");
            ILookup<string, string> groupsOf = ReadGroups(truth);
            double last = groupsOf.SelectMany(groups => groups).Max(int.Parse);
            double error = (await CommunitiesAsync(server, job)).Average(found =>
            {
                double group = double.Parse(Commonest(found, groupsOf).Key, null);
                return Math.Abs(found.Number("probability") - 0.2 - (0.4 * group / last));
            });
            Row($"`{options}`", $"{await F1Async(server, job, truth):F3}", $"{error:F3}");
        }

        Console.WriteLine();
        Header("alpha-beta-cores, 200 runs", "Random seeds 0 to 9");
        await server.ImportAsync("g", DataSets.Find("data/graphs/football.gml"));
        ILookup<string, string> conferences = ReadGroups(DataSets.Find("data/graphs/football.truth.tsv"));
        Row("football, size 10: cores that lie nine tenths within a conference",
            await CountAsync(10, core => Commonest(core, conferences).Value >= 0.9 * core.Number("size")));
        await RunAsync(Product, "generate", "regular", "--vertices", "300", "--degree", "10", "-o", Scratch("regular.edges"));
        await server.ImportAsync("g", Scratch("regular.edges"));
        Row("A random 10-regular graph of 300 vertices, size 30: cores", await CountAsync(30, _ => true));

        async Task<string> CountAsync(int size, Func<JsonElement, bool> counts)
        {
            List<int> found = [];
            while (found.Count < 10)
            {
                FinishedJob job =
                    await server.RunJobAsync("g", "alpha-beta-cores", $",\"size\":{size},\"randomSeed\":{found.Count}");
                found.Add((await CommunitiesAsync(server, job)).Count(counts));
            }

            return string.Join(", ", found);
        }
    }

    [Part("overlapping-real")]
    public static async Task RealAsync()
    {
        using Server server = await Server.StartAsync();
        Header("F1 (communities)", "K", "bigclam, K given", "K chosen", "agm, K given", "K chosen", "infomap");
        foreach ((string name, int groups) in new[] { ("yeast", 364), ("fb-ego-1684", 17) })
        {
            await server.ImportAsync("g", DataSets.Find($"data/real/{name}.edges"));
            Row(
                name,
                $"{groups}",
                await ScoreAsync("bigclam", Given(groups)),
                await ScoreAsync("bigclam", ""),
                await ScoreAsync("agm", Given(groups)),
                await ScoreAsync("agm", ""),
                await ScoreAsync("infomap", ""));

            async Task<string> ScoreAsync(string method, string options)
            {
                FinishedJob job = await server.RunJobAsync("g", method, options);
                double f1 = await F1OfKnownVerticesAsync(server, job, DataSets.Find($"data/real/{name}.truth.tsv"));
                return $"{f1:F3} ({job.Communities})";
            }
        }
    }

    [Part("overlapping-speed")]
    public static async Task SpeedAsync()
    {
        Header("bigclam, K given", "F1", "The first job of a server", "Its peak memory", "A later job", "igraph's Leiden");
        foreach ((string name, int groups) in new[] { ("overlap", 520), ("overlap10", 5200) })
        {
            using Server server = await Server.StartAsync();
            await server.ImportAsync("g", await GeneratedAsync(name));
            FinishedJob first = await server.RunJobAsync("g", "bigclam", Given(groups));
            double peak = server.PeakMegabytes;
            FinishedJob later = await server.RunJobAsync("g", "bigclam", Given(groups));
            double f1 = await F1Async(server, first, TruthOf(name));
            Row(name, $"{f1:F3}", $"{first.Seconds:F1} s", $"{peak:F0} MB", $"{later.Seconds:F1} s",
                $"{(await PeerAsync("leiden", await GeneratedAsync(name))).Number("seconds"):F1} s");
        }
    }

    /// <summary>On one silo process, on three, and with one of three killed at the first checkpoint.</summary>
    [Part("overlapping-cluster")]
    public static async Task ClusterAsync()
    {
        using Redis redis = new();
        using Server first = await Server.StartAsync("--redis", redis.Address);
        await RunAsync(Product, "generate", "agm", "--vertices", "30000", "-o", Scratch("agm.edges"));
        await first.ImportAsync("g", Scratch("agm.edges"));
        (string Method, string Options)[] requests =
            [("bigclam", ""), ("agm", Given(600)), ("alpha-beta-cores", ",\"runs\":20000,\"size\":30")];
        List<FinishedJob> alone = [];
        foreach ((string method, string options) in requests)
        {
            alone.Add(await first.RunJobAsync("g", method, options));
        }

        using Server second = await Server.StartAsync("--redis", redis.Address);
        Header("On 30,000 vertices", "One silo", "Three silos", "After kill -9 of one");
        foreach (((string method, string options), FinishedJob expected) in requests.Zip(alone))
        {
            using Server third = await Server.StartAsync("--redis", redis.Address);
            FinishedJob shared = await first.RunJobAsync("g", method, options);
            string job = await first.StartJobAsync("g", method, options);
            JsonElement state;
            do
            {
                state = await first.GetAsync($"jobs/{job}?wait=0.05");
            }
            while ((!state.Has("checkpoint") || state.GetProperty("progress").Number("fraction") < 0.4)
                && state.GetProperty("state").ToString() is "queued" or "running");

            third.Process.Kill();
            JsonElement resumed = await first.GetAsync($"jobs/{job}?wait=300");
            Row(method, $"{expected.Seconds:F1} s",
                $"{await CompareAsync(shared.Id)}, in {shared.Seconds:F1} s on {shared.Job.Number("silos")}",
                $"{await CompareAsync(job)}, with {resumed.Number("resumes")} resume from \"{resumed.GetProperty("resumedFrom")}\"");

            async Task<string> CompareAsync(string other) =>
                await ReadAsync(expected.Id) == await ReadAsync(other) ? "the same" : "DIFFERENT";
        }

        Task<string> ReadAsync(string job) => Server.Http.GetStringAsync($"{first.Url}/v1/jobs/{job}/result?format=csv");
    }

    private static string Given(int communities) => $",\"communities\":{communities}";

    private static async Task<double> F1Async(Server server, FinishedJob job, string truth) =>
        (await EvaluateAsync(await server.SaveResultAsync(job.Id), truth)).Number("f1");

    /// <summary>Leaves out the vertices without a known group, and then all sets of one.</summary>
    private static async Task<double> F1OfKnownVerticesAsync(Server server, FinishedJob job, string truth)
    {
        ILookup<string, string> groupsOf = ReadGroups(truth);
        IEnumerable<IEnumerable<string>> known = groupsOf
            .SelectMany(groups => groups, (groups, group) => (Vertex: groups.Key, Group: group))
            .GroupBy(member => member.Group, member => member.Vertex);
        IEnumerable<IEnumerable<string>> found = (await CommunitiesAsync(server, job)).Select(community =>
            community.GetProperty("members").EnumerateArray().Select(member => member.ToString()).Where(groupsOf.Contains));
        return (await EvaluateAsync(SaveSets("found.tsv", found), SaveSets("known.tsv", known))).Number("f1");
    }

    /// <summary>Writes the sets of two or more, and returns the file's path.</summary>
    private static string SaveSets(string name, IEnumerable<IEnumerable<string>> sets)
    {
        IEnumerable<string> rows = sets.Where(set => set.Count() > 1).SelectMany((set, id) => set.Select(vertex => $"{vertex}\t{id}"));
        File.WriteAllLines(Scratch(name), rows.Prepend("vertex\tgroup"));
        return Scratch(name);
    }

    private static async Task<JsonElement[]> CommunitiesAsync(Server server, FinishedJob job) =>
        [.. (await server.GetAsync($"jobs/{job.Id}/result")).GetProperty("communities").EnumerateArray()];

    private static ILookup<string, string> ReadGroups(string truth) =>
        File.ReadLines(truth).Skip(1).Select(line => line.Split('\t')).ToLookup(row => row[0], row => row[1]);

    private static KeyValuePair<string, int> Commonest(JsonElement community, ILookup<string, string> groupsOf) =>
        community.GetProperty("members")
            .EnumerateArray()
            .SelectMany(member => groupsOf[member.ToString()])
            .CountBy(group => group)
            .MaxBy(count => count.Value);
}
