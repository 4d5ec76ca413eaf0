using Coterie.Cli.Input;
using Coterie.Contracts.Graphs;

namespace Coterie.Cli.Calls;

/// <summary>The version of a graph that a command works on: one on a server, or a file in an engine of this process.</summary>
internal sealed class OpenGraph : IDisposable
{
    private readonly IDisposable? _connection;

    private OpenGraph(Graph graph, GraphInfo info, IDisposable? connection)
    {
        Graph = graph;
        Info = info;
        _connection = connection;
    }

    public Graph Graph { get; }

    /// <summary>For a file, it has the notes of both the graph and its table of attributes.</summary>
    public GraphInfo Info { get; }

    /// <summary>The reader's notes, if the graph has only just been read.</summary>
    public IEnumerable<string> FreshNotes => _connection is null ? Info.Notes : [];

    /// <param name="server">Is disposed of with the graph.</param>
    public static async Task<OpenGraph> FromServerAsync(CoterieHttpClient server, string name, int? version, CancellationToken cancellation)
    {
        Graph graph = await server.GetGraphAsync(name, version, cancellation);
        return new(graph, graph.Info, server);
    }

    public static async Task<OpenGraph> FromFileAsync(
        string path, FileReading reading, EngineSettings settings, CancellationToken cancellation)
    {
        await using Stream file = InputPaths.Open(path);

        // The engine has nothing to save and ends with the process, so that Ctrl-C need not wait for its work to stop.
        CoterieEngine engine = new(settings with { HasOneCaller = true });
        string stem = new(Array.FindAll(Path.GetFileName(path).Split('.')[0].ToCharArray(), GraphName.Allows));
        string name = GraphName.IsValid(stem) ? stem : "graph";
        ImportedGraph imported = await GraphUpload.ImportAsync(engine, name, file, reading, cancellation);
        return new(imported.Graph, imported.Info, connection: null);
    }

    public void Dispose() => _connection?.Dispose();
}
