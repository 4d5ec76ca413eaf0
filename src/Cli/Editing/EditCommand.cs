using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Input;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Cli.Terminal;
using Coterie.Engine.Import;
using Coterie.Formats;
using Coterie.Formats.VertexTables;

namespace Coterie.Cli.Editing;

internal sealed class EditCommand : Command
{
    private readonly Argument<string> _name =
        new("NAME") { Description = "The graph's name. With NAME@VERSION, the edit fails unless that is the latest." };
    private readonly Option<string> _add =
        DeclaredFlag.ForFile("--add", "A graph file of edges to add. An edge that exists gets the new weight.");
    private readonly Option<string> _increase =
        DeclaredFlag.ForFile("--increase", "A graph file of weights to add to those of its edges. Edges that do not exist are added.");
    private readonly Option<string> _remove = DeclaredFlag.ForFile("--remove", "A graph file of edges to remove. Removals come first.");
    private readonly Option<string> _addVertices = DeclaredFlag.ForFile("--add-vertices", "A file of vertices to add, one a line.");
    private readonly Option<string> _removeVertices =
        DeclaredFlag.ForFile("--remove-vertices", "A file of vertices to remove with their edges, one a line.");
    private readonly OutputFlags _output;
    private readonly ReadingFlags _reading;
    private readonly SettingFlags<EngineSettings> _limit;
    private readonly ServerFlag _server;

    public EditCommand()
        : base("edit", "Add and remove edges and vertices, all or nothing, as one new version.")
    {
        Add(_name);
        Array.ForEach(FileFlags, Add);
        _output = new(this);
        _reading = new(this, withAttributes: false);
        _limit = new(this, ["maxEdit"]);
        _server = new(this);
        SetAction(RunAsync);
    }

    private Option<string>[] FileFlags => [_add, _increase, _remove, _addVertices, _removeVertices];

    private static Edge[] MergeEdges(EditFile? file)
    {
        Edge[] edges = file?.MergeEdges() ?? [];
        if (file?.EdgesRead > edges.Length)
        {
            Messages.Note($"Merged {SafeText.Count(file.EdgesRead - edges.Length, "repeated edge")}.");
        }

        return edges;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (string name, int? version) = GraphArgument.ParseName(parsed.GetRequiredValue(_name));
        string[] paths = [.. FileFlags.Select(parsed.GetValue).OfType<string>()];
        if (paths.Length == 0 || paths.Count(path => path == InputPaths.StandardInput) > 1)
        {
            throw Usage.Error(paths.Length == 0
                ? "Say what to change, with --add, --increase, --remove, --add-vertices or --remove-vertices."
                : "Only one of the files can be standard input.");
        }

        using Destination output = _output.Open(parsed);
        GraphEdit edit = await ReadEditAsync(parsed, cancellation);
        using CoterieHttpClient coterie = _server.Connect(parsed);

        // An unknown graph shows here, before a large edit is sent.
        Graph graph = await coterie.GetGraphAsync(name, version, cancellation);
        Precondition? precondition = version is null ? null : Precondition.IsLatest(graph.Info);
        try
        {
            Graph edited = await coterie.EditAsync(name, edit, null, precondition, cancellation);
            output.Commit(edited.Info, GraphTables.WriteOne);
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.GraphChanged)
        {
            throw new CoterieException(error.Code, $"Version {version} is no longer the latest of '{name}', so nothing was changed.");
        }
    }

    private async Task<GraphEdit> ReadEditAsync(ParseResult parsed, CancellationToken cancellation)
    {
        EditFile? added = await ReadGraphAsync(_add);
        EditFile? increased = await ReadGraphAsync(_increase);
        EditFile? removed = await ReadGraphAsync(_remove);
        return new()
        {
            AddEdges = MergeEdges(added),
            IncreaseEdges = increased?.ListEdges() ?? [],
            RemoveEdges = MergeEdges(removed),
            AddVertices = [.. added?.LoneVertices ?? [], .. await ReadNamesAsync(_addVertices)],
            RemoveVertices = [.. await ReadNamesAsync(_removeVertices)],
        };

        async Task<EditFile?> ReadGraphAsync(Option<string> flag)
        {
            if (parsed.GetValue(flag) is not { } path)
            {
                return null;
            }

            ReadingOptions options = _reading.Read(parsed, path).Graph;
            if (options.Repeats is not null)
            {
                throw Usage.Error("--repeats is for an import; 'graphs append' adds rows by the graph's rule.");
            }

            if (flag == _remove)
            {
                options = options with { Unweighted = true, WeightColumn = null };
            }

            ReadingHints hints = options.ToHints();
            return await InputPaths.ReadAsync(path, file => EditFile.Read(file, hints, _limit.Read(parsed).MaxEdit), cancellation);
        }

        async Task<IEnumerable<string>> ReadNamesAsync(Option<string> flag) => parsed.GetValue(flag) is { } path
            ? (await InputPaths.ReadAsync(path, SeedFile.Read, cancellation)).SelectMany(line => line)
            : [];
    }
}
