using System.CommandLine;
using Coterie.Cli.Evaluation;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Contracts.Options;
using Coterie.Formats.Registry;
using Coterie.Formats.Results;
using Coterie.Formats.VertexTables;

namespace Coterie.Cli.Commands;

internal sealed record TruthOptions
{
    [Option("The layout of the known groups, instead of a guess.", Choices = ["pairs", "groups", "named-groups"])]
    public string? TruthFormat { get; init; }
}

internal sealed class EvaluateCommand : Command
{
    private readonly Argument<string> _result =
        new("RESULT") { Description = "Saved results as JSON, JSON Lines or CSV, or - for standard input." };
    private readonly Option<string> _truth = new("--truth")
    {
        HelpName = "FILE",
        Required = true,
        Description = "The known groups: a vertex and its group on each line, or a group on each line.",
    };
    private readonly Option<string> _graph = new("--graph")
    {
        HelpName = "FILE",
        Description = "The graph. Vertices without an edge are left out of the groups, and others that the result lacks are unassigned.",
    };
    private readonly DeclaredFlags _layout;
    private readonly OutputFlags _output;

    public EvaluateCommand()
        : base("evaluate", "Score results against known groups: F1 and overlapping NMI, and NMI and ARI for partitions.")
    {
        Add(_result);
        Add(_truth);
        _layout = new(this, OptionSet.Of(typeof(TruthOptions)).Options);
        Add(_graph);
        _output = new(this);
        SetAction(RunAsync);
    }

    private static void WriteTable(Destination output, object scores) =>
        output.WriteRows([.. Field.AllOf(scores).Select(score => new[] { Label(score.Name), TextTables.Show(score.Value) })]);

    private static string Label(string score) =>
        score.Length <= 3 ? score.ToUpperInvariant() : TextTables.Label(score).Replace("nmi", "NMI");

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string? layout = _layout.Apply(parsed, new TruthOptions()).TruthFormat;
        using Destination output = _output.Open(parsed);
        Evaluator evaluator = new();
        string truth = parsed.GetRequiredValue(_truth);
        List<List<string>> groups = await InputPaths.ReadAsync(truth, file => GroupFile.Read(file, layout), cancellation);
        await InputPaths.ReadAsync(parsed.GetRequiredValue(_result), file => ResultFile.Read(file, evaluator), cancellation);
        if (parsed.GetValue(_graph) is { } graph)
        {
            await InputPaths.ReadAsync(graph, file => GraphReader.Read(file, new(), evaluator), cancellation);
        }

        output.Commit(evaluator.Score(groups), WriteTable);
    }
}
