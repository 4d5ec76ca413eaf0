using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;

namespace Coterie.Cli.Commands;

internal sealed class AppendCommand : Command
{
    private readonly Argument<string> _name =
        new("NAME") { Description = "The graph's name. With NAME@VERSION, the append fails unless that is the latest." };
    private readonly Argument<string> _path = new("FILE") { Description = "A table of rows, or - for standard input." };
    private readonly Option<string> _key = new("--idempotency-key")
    {
        Description = "A name for this append, such as its day. A repeat with the same key and table changes nothing.",
        HelpName = "KEY",
    };

    private readonly OutputFlags _output;
    private readonly ReadingFlags _reading;
    private readonly ServerFlag _server;

    public AppendCommand()
        : base("append", "Add rows to a graph, read as its file was, and drop those that have left its window.")
    {
        Add(_name);
        Add(_path);
        Add(_key);
        _output = new(this);
        _reading = new(this, withAttributes: false);
        _server = new(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (string name, int? version) = GraphArgument.ParseName(parsed.GetRequiredValue(_name));
        string path = parsed.GetRequiredValue(_path);
        ReadingOptions options = _reading.Read(parsed, path).Graph;
        await using Stream table = InputPaths.Open(path);
        using Destination output = _output.Open(parsed);
        using CoterieHttpClient coterie = _server.Connect(parsed);

        // An unknown graph shows here, before a large table is sent.
        Graph graph = await coterie.GetGraphAsync(name, version, cancellation);
        Precondition? precondition = version is null ? null : Precondition.IsLatest(graph.Info);
        Graph appended = await GraphUpload.WithBarAsync(
            progress => coterie.AppendAsync(name, table, options, progress, parsed.GetValue(_key), precondition, cancellation));
        output.Commit(appended.Info, GraphTables.WriteOne);
    }
}
