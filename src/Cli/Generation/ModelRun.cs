using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Plots;
using Coterie.Cli.Terminal;

namespace Coterie.Cli.Generation;

/// <summary>One run of a model's command, with the tables that it writes beside the graph. They appear only if all goes well.</summary>
internal sealed class ModelRun(ParseResult parsed, bool printsGraph, CancellationToken cancellation) : IDisposable
{
    private readonly List<TableFile> _tables = [];

    public ParseResult Parsed => parsed;

    public CancellationToken Cancellation => cancellation;

    /// <summary>What <c>--plot</c> shows before the degrees.</summary>
    public List<Chart> Charts { get; } = [];

    /// <summary>Returns null if the flag was not given.</summary>
    public TableFile? OpenTable(Option<string> flag, params string[] header)
    {
        if (parsed.GetValue(flag) is not { } path)
        {
            return null;
        }

        bool isStandardOutput = OutputFlags.IsStandardOutput(path);
        if (isStandardOutput ? printsGraph : OtherPaths(flag).Contains(FullPath(path)))
        {
            throw Usage.Error($"{flag.Name} needs a file of its own, and {InputPaths.Quote(path)} is already in use here.");
        }

        _tables.Add(new(isStandardOutput ? null : path));
        _tables[^1].Row(header);
        return _tables[^1];
    }

    /// <summary>Runs a kernel, and leaves it behind on Ctrl-C. So it must not touch any file.</summary>
    public Task<T> ComputeAsync<T>(Func<T> kernel) => ProgressBar.RunAsync(report =>
    {
        report("generating", 0);
        return Task.Run(kernel).WaitAsync(cancellation);
    });

    public void Commit() => _tables.ForEach(table => table.Commit());

    public void Dispose() => _tables.ForEach(table => table.Dispose());

    private static string FullPath(string path) => path.Length == 0 ? path : Path.GetFullPath(path);

    private IEnumerable<string> OtherPaths(Option flag) =>
        from other in parsed.CommandResult.Command.Options
        where other != flag && other.HelpName == "FILE"
        from token in parsed.GetResult(other)?.Tokens ?? []
        select FullPath(token.Value);
}
