using System.CommandLine;
using Coterie.Cli.Evaluation;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Engine.Comparing;
using Coterie.Formats;
using Coterie.Formats.Results;
using Coterie.Formats.VertexTables;

namespace Coterie.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Argument<string> _first =
        new("A") { Description = "A job's id, a saved result or other file of groups, or - for standard input." };
    private readonly Argument<string> _second = new("B") { Description = "Another one." };
    private readonly DeclaredFlags _options;
    private readonly OutputFlags _output;
    private readonly ServerFlag _server;

    public CompareCommand()
        : base("compare", "Compare two results: NMI, AMI and ARI, and which communities match, split or merge.")
    {
        Add(_first);
        Add(_second);
        _options = new(this, OptionSet.Of(typeof(CompareOptions)).Options);
        _output = new(this);
        _server = new(this);
        SetAction(RunAsync);
    }

    private static ComparedLevel Number(SavedLevel saved, NameNumbers names)
    {
        int[]? ids = saved.FindIds();
        return new(saved.Level, [.. saved.Communities.Select(NumberCommunity)], names.Number(saved.Unassigned));

        NumberedCommunity NumberCommunity(SavedGroup community, int place) =>
            new(ids?[place] ?? place, ids is null ? community.Label : null, names.Number(community.Members));
    }

    /// <summary>A list of pairs has no place for these counts.</summary>
    private static void NoteWhatRowsLack(ResultComparison comparison)
    {
        NoteLeftOut(comparison.First, "A");
        NoteLeftOut(comparison.Second, "B");
        if (comparison.Omitted > 0)
        {
            Messages.Note($"Left out {SafeText.Count(comparison.Omitted, "pair")} of smaller communities; --limit lists more.");
        }

        static void NoteLeftOut(ComparedResult result, string name)
        {
            if (result.LeftOut > 0)
            {
                Messages.Note($"Left out {SafeText.Count(result.LeftOut, "vertex", "vertices")} that only {name} has.");
            }
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using Destination output = _output.Open(parsed);
        CompareOptions defaults = output.Format == "table" ? new() { Limit = ComparisonTables.UsualPairs } : new();
        CompareOptions options = _options.Apply(parsed, defaults);
        ResultComparison comparison = await CompareAsync(parsed, options, cancellation);
        if (output.Format is "table" or "json")
        {
            output.Commit(comparison, ComparisonTables.Write);
            return;
        }

        NoteWhatRowsLack(comparison);
        if (output.Format == "jsonl")
        {
            RecordWriter.Write(output.Format, comparison.Pairs, output.Buffer);
        }
        else
        {
            ComparisonTables.WriteDelimited(output, comparison.Pairs);
        }

        output.Commit();
    }

    private async Task<ResultComparison> CompareAsync(ParseResult parsed, CompareOptions options, CancellationToken cancellation)
    {
        string first = parsed.GetRequiredValue(_first);
        string second = parsed.GetRequiredValue(_second);
        if (JobOrFile.IsJob(first) && JobOrFile.IsJob(second))
        {
            // The server has both results, so no member has to travel.
            using CoterieHttpClient coterie = _server.Connect(parsed);
            Job job = await coterie.GetJobAsync(first, cancellation);
            return await job.CompareAsync(second, options, cancellation);
        }

        NameNumbers names = new();
        ResultReading firstReading = new() { Level = options.Level, LevelFlag = "--level" };
        ResultReading secondReading = new() { Level = options.OtherLevel, LevelFlag = "--other-level" };
        ComparedLevel firstLevel = Number(await ReadAsync(parsed, first, firstReading, cancellation), names);
        ComparedLevel secondLevel = Number(await ReadAsync(parsed, second, secondReading, cancellation), names);
        return LevelComparer.Compare(firstLevel, secondLevel, names.Count, options.Limit);
    }

    private async Task<SavedLevel> ReadAsync(ParseResult parsed, string word, ResultReading reading, CancellationToken cancellation)
    {
        if (!JobOrFile.IsJob(word))
        {
            return await JobOrFile.ReadFileAsync(word, reading, cancellation);
        }

        using CoterieHttpClient coterie = _server.Connect(parsed);
        Job job = await coterie.GetJobAsync(word, cancellation);

        // A job may show all its levels unless it is asked for one.
        JobSummary summary = await job.GetSummaryAsync(new() { Level = reading.Level }, cancellation);
        JobResult result = await job.GetResultAsync(new() { Level = summary.Level }, cancellation);
        SavedGroup[] communities = [.. result.Communities.Select(community => new SavedGroup($"{community.Id}", [.. community.Members!]))];
        return new(result.Level, communities, result.Unassigned);
    }
}
