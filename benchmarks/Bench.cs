using System.Diagnostics;
using System.Text.Json;

namespace Coterie.Benchmarks;

/// <summary>The programs and files that the benchmarks use. Paths start from the root of the checkout.</summary>
internal static class Bench
{
    public const string Folder = "artifacts/benchmarks";
    public const string Product = Folder + "/product/coterie";

    private const string Python = "/usr/bin/python3";

    private static readonly Dictionary<string, string> Recipes = new()
    {
        ["huge"] = "--vertices 10000000 --seed 1",
        ["three-million"] = "--vertices 3000000 --seed 1",
        ["large"] = "--vertices 1000000 --seed 1",
        ["medium"] = "--vertices 100000 --seed 1",
        ["mix3"] = "--vertices 20000 --mixing 0.3 --seed 2",
        ["mix5"] = "--vertices 20000 --mixing 0.5 --seed 2",
        ["mix6"] = "--vertices 20000 --mixing 0.6 --seed 2",
        ["overlap"] = "--vertices 20000 --overlap 0.3 --seed 1",
        ["overlap10"] = "--vertices 200000 --overlap 0.3 --seed 1",
    };

    public static string Shared(string path) =>
        Path.Combine(Environment.GetEnvironmentVariable("COTERIE_SHARED") ?? "../shared", path);

    public static string Scratch(string name) => Path.Combine(Folder, name);

    /// <summary>A generated graph's edge list, made if need be. Its groups are beside it.</summary>
    public static async Task<string> PlantedAsync(string name)
    {
        if (!File.Exists(TruthOf(name)))
        {
            await RunAsync(Python, [Shared("tools/planted.py"), Scratch(name), .. Recipes[name].Split(' ')]);
        }

        return Scratch(name + ".edges");
    }

    /// <summary>The edge list of <c>social</c> or <c>web</c>, which have hubs, made if need be.</summary>
    public static async Task<string> ShapeAsync(string name)
    {
        if (!File.Exists(Scratch(name + ".edges")))
        {
            await RunAsync(Python, Shared("tools/shapes.py"), name, Scratch(name));
        }

        return Scratch(name + ".edges");
    }

    /// <summary>A file of the made-up payments with rings in them, made if need be.</summary>
    public static async Task<string> PaymentsAsync(string file)
    {
        if (!Directory.Exists(Scratch("payments")))
        {
            await RunAsync(Python, Shared("tools/payments.py"), Scratch("payments"));
        }

        return Scratch("payments/" + file);
    }

    /// <summary>A public graph as the plain list of numbers that the igraph script reads.</summary>
    public static async Task<string> PlainEdgesAsync(string file)
    {
        await RunAsync(Product, "convert", Shared("data/graphs/" + file), Scratch("plain.edges"), "--unweighted");
        return Scratch("plain.edges");
    }

    public static string TruthOf(string planted) => Scratch(planted + ".truth.tsv");

    public static string Seeds<T>(IEnumerable<T> seeds)
    {
        File.WriteAllLines(Scratch("seeds.txt"), seeds.Select(seed => $"{seed}"));
        return Scratch("seeds.txt");
    }

    public static async Task<JsonElement> PeerAsync(params string[] arguments) =>
        JsonElement.Parse(await RunAsync(Python, [Shared("tools/peers.py"), .. arguments]));

    /// <summary>Runs <c>peers.py</c>. Debian has no Infomap, so the first call installs its peers from conda-forge.</summary>
    public static async Task<JsonElement> CondaPeerAsync(params string[] arguments)
    {
        string prefix = Path.GetFullPath(Scratch("peers"));
        if (!Directory.Exists(prefix))
        {
            string[] packages = ["python=3.11", "infomap=2.8", "leidenalg=0.10", "python-igraph"];
            await RunAsync("micromamba", ["create", "--yes", "--prefix", prefix, "--channel", "conda-forge", .. packages]);
        }

        return JsonElement.Parse(await RunAsync(Path.Combine(prefix, "bin/python"), ["benchmarks/peers.py", .. arguments]));
    }

    /// <summary>The scores on the graphs of a folder, each of which is NAME.edges with its groups in NAME.truth.tsv.</summary>
    public static Task<string> ScoreRealGraphsAsync(params string[] arguments)
    {
        string folder = Environment.GetEnvironmentVariable("COTERIE_REAL") ?? Shared("data/real");
        return RunAsync(Python, [Shared("tools/real.py"), folder, .. arguments]);
    }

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
}
