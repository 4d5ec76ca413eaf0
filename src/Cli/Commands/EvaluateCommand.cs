using System.CommandLine;
using Coterie.Cli.Evaluation;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Contracts.Options;
using Coterie.Formats.Registry;
using Coterie.Formats.Results;

namespace Coterie.Cli.Commands;

internal sealed record EvaluateOptions
{
    [Option("The layout of the known groups, instead of a guess.", Choices = ["pairs", "groups", "named-groups"])]
    public string? TruthFormat { get; init; }

    [Option("The level to score, of a result that was saved with --level all.", AtLeast = 0)]
    public int? Level { get; init; }

    [Option("The level that is the truth, if that is such a result.", AtLeast = 0)]
    public int? TruthLevel { get; init; }
}

internal sealed class EvaluateCommand : Command
{
    private readonly Argument<string> _result =
        new("RESULT") { Description = "Saved results as JSON, JSON Lines or CSV, or - for standard input." };
    private readonly Option<string> _truth = new("--truth")
    {
        HelpName = "FILE",
        Required = true,
        Description = "The known groups: a vertex and its group on each line, a group on each line, or a job's saved result.",
    };
    private readonly Option<string> _graph = new("--graph")
    {
        HelpName = "FILE",
        Description = "The graph. Vertices without an edge are left out of the groups, and others that the result lacks are unassigned.",
    };
    private readonly DeclaredFlags _options;
    private readonly OutputFlags _output;

    public EvaluateCommand()
        : base("evaluate", "Score results against known groups: F1 and overlapping NMI, and NMI, AMI and ARI for partitions.")
    {
        Add(_result);
        Add(_truth);
        _options = new(this, OptionSet.Of(typeof(EvaluateOptions)).Options);
        Add(_graph);
        _output = new(this);
        SetAction(RunAsync);
    }

    /// <summary>The scores come before the counts.</summary>
    private static void WriteTable(Destination output, object scores)
    {
        IEnumerable<Field> fields = Field.AllOf(scores).OrderBy(field => field.Value is int);
        output.WriteRows([.. fields.Select(field => new[] { Label(field.Name), TextTables.Show(field.Value) })]);
    }

    private static string Label(string score) =>
        score.Length <= 3 ? score.ToUpperInvariant() : TextTables.Label(score).Replace("nmi", "NMI");

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        EvaluateOptions options = _options.Apply(parsed, new EvaluateOptions());
        ResultReading ofResult = new() { Level = options.Level, LevelFlag = "--level" };
        ResultReading ofTruth =
            new() { Level = options.TruthLevel, LevelFlag = "--truth-level", IsTruth = true, Layout = options.TruthFormat };
        using Destination output = _output.Open(parsed);
        Evaluator evaluator = new();
        SavedLevel truth =
            await InputPaths.ReadAsync(parsed.GetRequiredValue(_truth), file => ResultFile.ReadCommunities(file, ofTruth), cancellation);
        await InputPaths.ReadAsync(parsed.GetRequiredValue(_result), file => ResultFile.Read(file, evaluator, ofResult), cancellation);
        if (parsed.GetValue(_graph) is { } graph)
        {
            await InputPaths.ReadAsync(graph, file => GraphReader.Read(file, new(), evaluator), cancellation);
        }

        output.Commit(evaluator.Score(truth.Communities.Select(group => group.Members)), WriteTable);
    }
}
