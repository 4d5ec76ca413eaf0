using System.Text;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Calls;
using Coterie.Cli.Flags;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Formats;

namespace Coterie.Cli.Generation;

internal sealed record ConfigurationOptions : ModelOptions
{
    [Option("How many swaps to try for each edge.", AtLeast = 0, AtMost = 1_000_000)]
    public int Swaps { get; init; } = 10;
}

internal sealed class ConfigurationCommand : ModelCommand<ConfigurationOptions>
{
    private readonly GraphArgument _graph;

    public ConfigurationCommand()
        : base("configuration", "A given graph's vertices and degrees, rewired at random.") => _graph = new(this);

    protected override async Task<GeneratedGraph> GenerateAsync(ConfigurationOptions options, ModelRun run)
    {
        using OpenGraph graph = await _graph.OpenAsync(run.Parsed, run.Cancellation);
        Messages.Notes(graph.FreshNotes);
        Messages.Notes(graph.Info.Weighted ? ["The weights are left out, as their edges do not stay."] : []);
        long edges = graph.Info.Edges;
        options.CheckRoom(ConfigurationModel.EstimateMemory(edges) + (sizeof(long) * edges), edges);

        // Pajek keeps every name and lists each once, so it is the shortest format that loses nothing.
        Original original = new();
        await Download.ReadGraphAsync(graph.Graph, "pajek", original, run.Cancellation);
        GeneratedGraph rewired = await run.ComputeAsync(
            () => ConfigurationModel.Generate(original.Names.Count, original.Edges, options.Swaps, options.RandomSeed));
        return rewired with { Names = original.Names };
    }

    private sealed class Original : IGraphSink
    {
        public List<string> Names { get; } = [];

        public List<(int, int)> Edges { get; } = [];

        public int AddVertex(ReadOnlySpan<byte> name) => Add(Encoding.UTF8.GetString(name));

        public int AddVertex(long name) => Add($"{name}");

        public void AddEdge(int source, int target, double weight) => Edges.Add((source, target));

        private int Add(string name)
        {
            Names.Add(name);
            return Names.Count - 1;
        }
    }
}
