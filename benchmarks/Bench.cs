using System.Diagnostics;
using System.Text.Json;

namespace Coterie.Benchmarks;

/// <summary>The programs and files that the benchmarks use. Paths start from the root of the checkout.</summary>
internal static class Bench
{
    public const string Folder = "artifacts/benchmarks";
    public const string Product = Folder + "/product/coterie";

    private const string Python = "/usr/bin/python3";
    private const string Planted = "planted --degree 18.4 --max-degree 200 --min-size 20 --max-size 500";
    private const string Overlapping = "agm --overlap 0.3 --probability 0.2..0.4";

    private static readonly Dictionary<string, string> Recipes = new()
    {
        ["huge"] = $"{Planted} --vertices 10000000",
        ["three-million"] = $"{Planted} --vertices 3000000",
        ["large"] = $"{Planted} --vertices 1000000",
        ["medium"] = $"{Planted} --vertices 100000",
        ["mix3"] = $"{Planted} --vertices 20000 --mixing 0.3",
        ["mix5"] = $"{Planted} --vertices 20000 --mixing 0.5",
        ["mix6"] = $"{Planted} --vertices 20000 --mixing 0.6",
        ["overlap"] = $"{Overlapping} --vertices 20000 --groups 520",
        ["overlap10"] = $"{Overlapping} --vertices 200000 --groups 5200",
        ["social"] = $"nested --vertices 500000 --degree 23 --truth {Folder}/social.circles.tsv --regions {Folder}/social.regions.tsv",
        ["web"] = "rmat --vertices 500000",
    };

    public static string Scratch(string name) => Path.Combine(Folder, name);

    /// <summary>A generated graph's edge list, made unless it is there. Its vertices count from 1, and its groups are beside it.</summary>
    public static async Task<string> GeneratedAsync(string name)
    {
        string edges = Scratch(name + ".edges");
        if (!File.Exists(edges))
        {
            string[] truth = name is "social" or "web" ? [] : ["--truth", TruthOf(name)];
            await RunAsync(Product, ["generate", .. Recipes[name].Split(' '), "--random-seed", "1", "-o", edges, .. truth]);
        }

        return edges;
    }

    /// <summary>A file of the made-up payments with rings in them, made unless it is there.</summary>
    public static async Task<string> PaymentsAsync(string file)
    {
        if (!File.Exists(InFolder("flagged.txt")))
        {
            Directory.CreateDirectory(InFolder(""));
            string[] tables = ["-o", InFolder("payments.csv"), "--accounts", InFolder("accounts.csv"), "--truth", InFolder("rings.tsv")];
            await RunAsync(Product, ["generate", "payments", "--random-seed", "1", .. tables]);
            IEnumerable<string[]> accounts = File.ReadLines(InFolder("accounts.csv")).Select(line => line.Split(','));
            await File.WriteAllLinesAsync(InFolder("flagged.txt"), accounts.Where(row => row[2] == "yes").Select(row => row[0]));
        }

        return InFolder(file);

        static string InFolder(string name) => Scratch("payments/" + name);
    }

    /// <summary>A public graph as the plain list of numbers that the igraph script reads.</summary>
    public static async Task<string> PlainEdgesAsync(string file)
    {
        await RunAsync(Product, "convert", DataSets.Find("data/graphs/" + file), Scratch("plain.edges"), "--unweighted");
        return Scratch("plain.edges");
    }

    public static string TruthOf(string planted) => Scratch(planted + ".truth.tsv");

    public static string Seeds<T>(IEnumerable<T> seeds)
    {
        File.WriteAllLines(Scratch("seeds.txt"), seeds.Select(seed => $"{seed}"));
        return Scratch("seeds.txt");
    }

    public static async Task<JsonElement> PeerAsync(params string[] arguments) =>
        JsonElement.Parse(await RunAsync(Python, ["benchmarks/igraph_times.py", .. arguments]));

    public static Task<JsonElement> CondaPeerAsync(params string[] arguments) => RunWithCondaAsync(["benchmarks/peers.py", .. arguments]);

    /// <summary>Saves NetworKit's answers for a file of seeds, or for every vertex, and returns the mean seconds of a search.</summary>
    public static async Task<double> SearchWithNetworKitAsync(string method, string graph, string answers, string? seeds)
    {
        string edges = Scratch("networkit.csv");
        await RunAsync(Product, "convert", graph, edges, "--unweighted");
        string[] arguments = ["benchmarks/networkit_searches.py", method, edges, answers];
        return (await RunWithCondaAsync(seeds is null ? arguments : [.. arguments, seeds])).Number("seconds");
    }

    /// <summary>A table of a server's and igraph's scores against the known groups of real graphs.</summary>
    public static Task<string> ScoreRealGraphsAsync(string server, string[] graphs) =>
        RunAsync(Python, ["benchmarks/real_groups.py", server, .. graphs]);

    public static async Task<JsonElement> EvaluateAsync(string result, string truth, params string[] more) =>
        JsonElement.Parse(await RunAsync(Product, ["evaluate", result, "--truth", truth, "--format", "json", .. more]));

    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        string[] streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? streams[0]
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)}: {streams[1]}");
    }

    /// <summary>The median time in seconds.</summary>
    public static async Task<double> TimeAsync(int runs, Func<Task> work)
    {
        List<double> times = [];
        while (times.Count < runs)
        {
            long start = Stopwatch.GetTimestamp();
            await work();
            times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return Median(times);
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    public static double Number(this JsonElement record, string field) => record.GetProperty(field).GetDouble();

    public static bool Has(this JsonElement record, string field) => record.GetProperty(field).ValueKind != JsonValueKind.Null;

    public static void Header(params string[] cells)
    {
        Row(cells);
        Row([.. cells.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>Runs a script whose peers Debian lacks. The first call installs them from conda-forge.</summary>
    private static async Task<JsonElement> RunWithCondaAsync(string[] arguments)
    {
        string prefix = Path.GetFullPath(Scratch("peers"));
        if (!Directory.Exists(prefix))
        {
            string[] packages = ["python=3.11", "infomap=2.8", "leidenalg=0.10", "python-igraph", "networkit=11.2"];
            await RunAsync("micromamba", ["create", "--yes", "--prefix", prefix, "--channel", "conda-forge", .. packages]);
        }

        return JsonElement.Parse(await RunAsync(Path.Combine(prefix, "bin/python"), arguments));
    }
}
