using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>The Python package beside igraph, from a frame of edges to a Series of labels.</summary>
internal static class FromPython
{
    private const int Turns = 3;

    private static readonly (string Way, string Title)[] Ways =
    [
        ("coterie", "`coterie.detect`, with the start of its server"),
        ("igraph", "igraph, with the integers as its vertex numbers"),
    ];

    [Part("python")]
    public static async Task RunAsync()
    {
        string python = Path.Combine((await Bench.RunAsync("scripts/python-tools")).Trim(), "python");
        string[] command = ["PYTHONPATH=clients/python", $"COTERIE_COMMAND={Product}", python, "benchmarks/from_python.py"];
        string edges = await GeneratedAsync("large");
        Dictionary<string, List<JsonElement>> runs = Ways.ToDictionary(way => way.Way, _ => new List<JsonElement>());
        for (int turn = 0; turn < Turns; turn++)
        {
            foreach ((string way, _) in Ways)
            {
                runs[way].Add(JsonElement.Parse(await Bench.RunAsync("env", [.. command, way, edges])));
            }
        }

        Header("Leiden on `large`", "Time", "Coterie's over it", "Modularity");
        foreach ((string way, string title) in Ways)
        {
            double seconds = MedianOf(way, "seconds");
            Row(title, $"{seconds:F1} s", $"{MedianOf("coterie", "seconds") / seconds:F2}", $"{MedianOf(way, "modularity"):F4}");
        }

        Console.WriteLine(
            $"A later call on karate takes {1000 * MedianOf("coterie", "auto"):F0} ms, " +
            $"or {1000 * MedianOf("coterie", "leiden"):F0} ms with `leiden`.");

        double MedianOf(string way, string field) => Median(runs[way].Select(run => run.Number(field)));
    }
}
