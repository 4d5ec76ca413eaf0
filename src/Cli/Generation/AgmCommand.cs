using System.CommandLine;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Input;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Formats;
using Coterie.Formats.VertexTables;

namespace Coterie.Cli.Generation;

internal sealed record AgmOptions : ModelOptions
{
    public const int DefaultVertices = 1000;
    public const double DefaultOverlap = 0.3;

    [Option("The number of vertices. By default 1,000.", AtLeast = 1, AtMost = MostVertices)]
    public int? Vertices { get; init; }

    [Option("The number of groups, which are of about one size. By default, one for every 50 vertices.", AtLeast = 1)]
    public int? Groups { get; init; }

    [Option("The share of the vertices that are in two groups. By default 0.3.", AtLeast = 0, AtMost = 1)]
    public double? Overlap { get; init; }

    [Option(
        "That a group links two members: one for all groups, one for each as 0.2,0.5,0.3, "
        + "or rising evenly from the first to the last as 0.2..0.6.")]
    public string Probability { get; init; } = "0.3";

    [Option(
        "The probability that any two vertices are linked, whatever their groups. By default, one over the vertices.",
        AtLeast = 0,
        AtMost = 1)]
    public double? Epsilon { get; init; }

    [Option("The layout of the groups in --memberships, instead of a guess.", Choices = ["pairs", "groups", "named-groups"])]
    public string? TruthFormat { get; init; }
}

internal sealed class AgmCommand : ModelCommand<AgmOptions>
{
    private const int VerticesPerGroup = 50;

    private readonly Option<string> _memberships = new("--memberships")
    {
        HelpName = "FILE",
        Description = "Take the vertices and groups from this file: a vertex and its group on each line, or a group on each line.",
    };

    public AgmCommand()
        : base("agm", "Overlapping groups, each of which links its members with a probability of its own.", hasGroups: true) =>
        Add(_memberships);

    protected override async Task<GeneratedGraph> GenerateAsync(AgmOptions options, ModelRun run)
    {
        Func<int, double[]> probabilitiesFor = ParseProbabilities(options.Probability);
        (int vertices, int[][] groups, string[]? names) = run.Parsed.GetValue(_memberships) is { } path
            ? await ReadGroupsAsync(options, path, run.Cancellation)
            : await DrawGroupsAsync(options, run);
        double epsilon = options.Epsilon ?? 1.0 / Math.Max(1, vertices);
        double[] probabilities = probabilitiesFor(groups.Length);
        return AffiliationModel.Generate(vertices, groups, probabilities, epsilon, options.RandomSeed) with { Names = names };
    }

    private static async Task<(int, int[][], string[]?)> DrawGroupsAsync(AgmOptions options, ModelRun run)
    {
        int vertices = options.Vertices ?? AgmOptions.DefaultVertices;
        int groups = options.Groups ?? Math.Max(1, vertices / VerticesPerGroup);
        if (options.TruthFormat is not null)
        {
            throw Usage.Error("--truth-format is only for reading --memberships.");
        }

        if (groups > vertices)
        {
            throw Usage.Error($"--groups {groups} must be at most --vertices {vertices}.");
        }

        options.CheckRoom(AffiliationModel.EstimateMemory(vertices, groups));
        double overlap = options.Overlap ?? AgmOptions.DefaultOverlap;
        return (vertices, await run.ComputeAsync(() => AffiliationModel.DrawGroups(vertices, groups, overlap, options.RandomSeed)), null);
    }

    private static async Task<(int, int[][], string[]?)> ReadGroupsAsync(AgmOptions options, string path, CancellationToken cancellation)
    {
        if (options is not { Vertices: null, Groups: null, Overlap: null })
        {
            throw Usage.Error(
                "--memberships gives the vertices and their groups, so it does not go with --vertices, --groups or --overlap.");
        }

        List<List<string>> groups = await InputPaths.ReadAsync(path, file => GroupFile.Read(file, options.TruthFormat), cancellation);
        string[] names = [.. groups.SelectMany(group => group).Distinct()];
        Dictionary<string, int> numbers = names.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index);
        return (names.Length, [.. groups.Select(group => group.Select(name => numbers[name]).Distinct().Order().ToArray())], names);
    }

    /// <summary>Checks the text at once, and its length when the number of groups is known.</summary>
    private static Func<int, double[]> ParseProbabilities(string text)
    {
        if (text.Split("..") is [var from, var to])
        {
            double first = Parse(from);
            double last = Parse(to);
            return groups => Enumerable.Range(0, groups)
                .Select(group => Math.Min(1, double.Lerp(first, last, group / Math.Max(1.0, groups - 1))))
                .ToArray();
        }

        double[] given = Array.ConvertAll(text.Split(','), Parse);
        if (given.Length == 1)
        {
            return groups => [.. Enumerable.Repeat(given[0], groups)];
        }

        return groups => given.Length == groups
            ? given
            : throw Usage.Error($"--probability has {given.Length} values for {SafeText.Count(groups, "group")}.");

        static double Parse(string part) => Quantities.ParseNumber(part) is >= 0 and <= 1 and double probability
            ? probability
            : throw Usage.Error($"--probability takes numbers from 0 to 1, as 0.3 or 0.2,0.5 or 0.2..0.6, not {SafeText.Quote(part)}.");
    }
}
