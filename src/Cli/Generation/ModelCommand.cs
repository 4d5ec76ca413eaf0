using System.CommandLine;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Plots;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Formats;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Generation;

/// <summary>What the models' commands share: flags from the declared options, and the files that are written.</summary>
internal abstract class ModelCommand<TOptions> : Command
    where TOptions : ModelOptions, new()
{
    private readonly Option<string> _truth = DeclaredFlag.ForFile("--truth", "Also write the groups: a vertex and its group on each line.");
    private readonly DeclaredFlags _flags;
    private readonly OutputFlags _output;
    private readonly PlotFlag _plot;

    protected ModelCommand(string name, string help, bool hasGroups = false)
        : base(name, help)
    {
        _flags = new(this, OptionSet.Of(typeof(TOptions)).Options);
        _output = new(this, GraphFormats.WritableNames);
        _plot = new(this);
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

    private static IEnumerable<(string, string)> Figures(GeneratedGraph graph, DegreeTally tally) =>
    [
        ("vertices", $"{graph.Vertices:N0}"),
        ("edges", $"{tally.Edges:N0}"),
        ("mean degree", $"{2.0 * tally.Edges / Math.Max(1, graph.Vertices):0.##}"),
        ("highest degree", $"{tally.Degrees.DefaultIfEmpty().Max():N0}"),
        ("without edges", $"{tally.Degrees.AsSpan().Count(0):N0}"),
        .. graph.Groups.Length > 0 ? [("groups", $"{graph.Groups.Length:N0}")] : Array.Empty<(string, string)>(),
    ];

    private static IEnumerable<Chart> Distributions(GeneratedGraph graph, DegreeTally tally)
    {
        yield return Chart.OfDegrees(Tally(tally.Degrees));
        if (graph.Groups.Length > 0)
        {
            Chart sizes = Chart.OfDegrees(Tally(graph.Groups.Select(group => group.Length)));
            yield return sizes with { Title = "Group sizes", X = "members", Y = "groups" };
        }

        static IEnumerable<(int, long)> Tally(IEnumerable<int> values) =>
            values.CountBy(value => value).Select(count => (count.Key, (long)count.Value)).Order();
    }

    private static Task<DegreeTally> WriteAsync(GeneratedGraph graph, Destination output, CancellationToken cancellation)
    {
        return ProgressBar.RunAsync(report => Task.Run(() => Write(report)), wanted: !output.IsTerminal);

        DegreeTally Write(Action<string, double> report) => GraphFile.Write(
            graph,
            output.Format,
            output.Buffer,
            pause: done =>
            {
                output.FlushIfDue();
                report("writing", done);
            },
            cancellation);
    }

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
        DegreeTally tally = writes ? await WriteAsync(graph, output, cancellation) : new(graph.CountDegrees());
        truth?.WriteGroups(graph.Groups, graph.NameOf, cancellation);
        plot?.WriteCharts($"A random graph from the model {Name}", Figures(graph, tally), [.. run.Charts, .. Distributions(graph, tally)]);
        run.Commit();
        output.Commit();
        Messages.Notes(tally.Loss is null ? [] : [tally.Loss]);
        string groups = graph.Groups.Length > 0 ? $", in {SafeText.Count(graph.Groups.Length, "group")}" : "";
        Messages.Say($"Made {SafeText.Count(graph.Vertices, "vertex", "vertices")} and {SafeText.Count(tally.Edges, "edge")}{groups}.");
    }
}
