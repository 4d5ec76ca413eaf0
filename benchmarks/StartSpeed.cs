using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>A small question from the shell, which is nearly all start. <c>COTERIE_BASELINE</c> names a build to compare.</summary>
internal static class StartSpeed
{
    private const int Turns = 15;

    // .NET cannot ask for the peak memory of a process that has ended, and these end too soon to be watched.
    private const string Stopwatch = """
        import json, os, subprocess, sys, time
        start = time.perf_counter()
        command = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(command.pid, 0)
        print(json.dumps({"seconds": time.perf_counter() - start, "megabytes": usage.ru_maxrss * 1024 / 1e6}))
        sys.exit(os.waitstatus_to_exitcode(status))
        """;

    [Part("start")]
    public static async Task RunAsync()
    {
        string? baseline = Environment.GetEnvironmentVariable("COTERIE_BASELINE");
        string[] comparison = baseline is null ? [] : ["The baseline's time", "Its memory", "Ratio of times", "Of memory"];
        Header(["`coterie`", "Time", "Peak memory", .. comparison]);
        await CompareAsync("local samples/karate.txt --seed 1", baseline);
        await CompareAsync("detect samples/karate.txt", baseline);
    }

    private static async Task CompareAsync(string arguments, string? baseline)
    {
        List<Cost> ofProduct = [];
        List<Cost> ofBaseline = [];
        for (int turn = 0; turn < Turns; turn++)
        {
            ofProduct.Add(await MeasureAsync(Product, arguments));
            if (baseline is not null)
            {
                ofBaseline.Add(await MeasureAsync(baseline, arguments));
            }
        }

        Cost own = MedianOf(ofProduct);
        List<string> cells = [$"`{arguments}`", .. own.Cells];
        if (baseline is not null)
        {
            Cost other = MedianOf(ofBaseline);
            cells.AddRange([.. other.Cells, $"{own.Seconds / other.Seconds:F2}", $"{own.Megabytes / other.Megabytes:F2}"]);
        }

        Row([.. cells]);
    }

    private static async Task<Cost> MeasureAsync(string program, string arguments)
    {
        JsonElement cost = JsonElement.Parse(await Bench.RunAsync("/usr/bin/python3", ["-c", Stopwatch, program, .. arguments.Split(' ')]));
        return new(cost.Number("seconds"), cost.Number("megabytes"));
    }

    private static Cost MedianOf(List<Cost> costs) =>
        new(Median(costs.Select(cost => cost.Seconds)), Median(costs.Select(cost => cost.Megabytes)));

    private sealed record Cost(double Seconds, double Megabytes)
    {
        public string[] Cells => [$"{Seconds:F2} s", $"{Megabytes:F0} MB"];
    }
}
