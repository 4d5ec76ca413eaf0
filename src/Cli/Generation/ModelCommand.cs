using System.CommandLine;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Plots;
using Coterie.Contracts.Options;
using Coterie.Formats;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Generation;

/// <summary>What the models' commands share: flags from the declared options, and the files that are written.</summary>
internal abstract class ModelCommand<TOptions> : Command
    where TOptions : ModelOptions, new()
{
    private readonly Option<string> _truth = new("--truth") { HelpName = "FILE", Description = "Also write the groups: a vertex and its group on each line." };
    private readonly DeclaredFlags _flags;
    private readonly OutputFlags _output;
    private readonly PlotFlag _plot;

    protected ModelCommand(string name, string help, bool hasGroups = false)
        : base(name, help)
    {
        (_flags, _output, _plot) = (new(this, OptionSet.Of(typeof(TOptions)).Options), new(this, GraphFormats.WritableNames), new(this));
        if (hasGroups)
        {
            Add(_truth);
        }

        SetAction(RunAsync);
    }

    /// <summary>Checks the options and opens the model's own files before it does any work.</summary>
    protected abstract Task<GeneratedGraph> GenerateAsync(TOptions options, ModelRun run);

    /// <summary>If so, the graph is written only where the user asks for that too.</summary>
    protected virtual bool StoresItself(ParseResult parsed) => false;

    private static IEnumerable<(string, string)> Figures(GeneratedGraph graph, Census census) =>
    [
        ("vertices", $"{graph.Vertices:N0}"),
        ("edges", $"{census.Edges:N0}"),
        ("mean degree", $"{2.0 * census.Edges / Math.Max(1, graph.Vertices):0.##}"),
        ("highest degree", $"{census.Degrees.DefaultIfEmpty().Max():N0}"),
        ("without edges", $"{census.Degrees.AsSpan().Count(0):N0}"),
        .. graph.Groups.Length > 0 ? [("groups", $"{graph.Groups.Length:N0}")] : Array.Empty<(string, string)>(),
    ];

    private static IEnumerable<Chart> Distributions(GeneratedGraph graph, Census census)
    {
        yield return Chart.OfDegrees(Tally(census.Degrees));
        if (graph.Groups.Length > 0)
        {
            yield return Chart.OfDegrees(Tally(graph.Groups.Select(group => group.Length))) with { Title = "Group sizes", X = "members", Y = "groups" };
        }

        static IEnumerable<(int, long)> Tally(IEnumerable<int> values) =>
            values.CountBy(value => value).Select(count => (count.Key, (long)count.Value)).Order();
    }

    private static Task<Census> WriteAsync(GeneratedGraph graph, Destination output, CancellationToken cancellation) => ProgressBar.RunAsync(
        report => Task.Run(() => GraphFile.Write(graph, output.Format, output.Buffer, done =>
        {
            output.FlushIfDue();
            report("writing", done);
        }, cancellation)),
        wanted: !output.IsTerminal);

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        TOptions options = _flags.Apply(parsed, new TOptions());
        using Destination output = _output.Open(parsed);
        using PlotFile? plot = _plot.Open(parsed);
        string? path = parsed.GetValue<string>("--output");
        bool writes = !StoresItself(parsed) || path is not null || parsed.GetValue<string>("--format") is not null;
        using ModelRun run = new(parsed, printsGraph: writes && OutputFlags.IsStandardOutput(path ?? "-"), cancellation);
        TableFile? truth = run.OpenTable(_truth, "vertex", "group");
        GeneratedGraph graph = await GenerateAsync(options, run);
        Census census = writes ? await WriteAsync(graph, output, cancellation) : new(graph.CountDegrees());
        for (int group = 0; truth is not null && group < graph.Groups.Length; group++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(graph.Groups[group], vertex => truth.Row(graph.NameOf(vertex), $"{group}"));
        }

        plot?.WriteCharts($"A random graph from the model {Name}", Figures(graph, census), [.. run.Charts, .. Distributions(graph, census)]);
        run.Commit();
        output.Commit();
        Messages.Notes(census.Loss is null ? [] : [census.Loss]);
        string groups = graph.Groups.Length > 0 ? $", in {SafeText.Count(graph.Groups.Length, "group")}" : "";
        Messages.Say($"Made {SafeText.Count(graph.Vertices, "vertex", "vertices")} and {SafeText.Count(census.Edges, "edge")}{groups}.");
    }
}
