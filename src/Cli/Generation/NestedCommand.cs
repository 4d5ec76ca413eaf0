using System.CommandLine;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Flags;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Generation;

internal sealed record NestedOptions : ModelOptions
{
    [Option("The number of vertices.", AtLeast = 100, AtMost = MostVertices)]
    public int Vertices { get; init; } = 10_000;

    [Option("The share of each vertex's edges that leave its group.", AtLeast = 0, AtMost = 1)]
    public double Mixing { get; init; } = 0.4;

    [Option("The share that leave its region too. By default three tenths of --mixing.", AtLeast = 0, AtMost = 1)]
    public double? RegionMixing { get; init; }

    [Option("The mean degree.", AtLeast = 1)]
    public double Degree { get; init; } = 20;

    [Option("The highest degree. By default a tenth of the vertices, or the mean if that is more.", AtLeast = 1)]
    public int? MaxDegree { get; init; }

    [Option("The exponent of the degrees' power law.", AtLeast = 0, AtMost = 10)]
    public double DegreeExponent { get; init; } = 2.2;

    [Option("The size of the smallest group.", AtLeast = 1)]
    public int MinSize { get; init; } = 10;

    [Option("The size of the largest group.", AtLeast = 1)]
    public int MaxSize { get; init; } = 100;

    [Option("How many groups make a region.", AtLeast = 1)]
    public int GroupsPerRegion { get; init; } = 50;
}

internal sealed class NestedCommand : ModelCommand<NestedOptions>
{
    private const double SizeExponent = 1.5;
    private const double UsualShareBeyondRegion = 0.3;

    private readonly Option<string> _regions =
        DeclaredFlag.ForFile("--regions", "Also write the regions: a vertex and its region on each line.");

    public NestedCommand()
        : base("nested", "Hubs, and small groups inside large regions, as in a social network.", hasGroups: true) =>
        Add(_regions);

    protected override async Task<GeneratedGraph> GenerateAsync(NestedOptions options, ModelRun run)
    {
        NestedRecipe recipe = RecipeOf(options);
        long wanted = (long)(options.Vertices * options.Degree / 2);
        options.CheckRoom(PlantedModel.EstimateMemory(options.Vertices, wanted, options.Mixing), wanted);
        TableFile? table = run.OpenTable(_regions, "vertex", "group");
        (GeneratedGraph graph, int[][] regions) = await run.ComputeAsync(() => NestedModel.Generate(recipe, options.RandomSeed));
        table?.WriteGroups(regions, graph.NameOf, run.Cancellation);
        return graph;
    }

    private static NestedRecipe RecipeOf(NestedOptions options)
    {
        int vertices = options.Vertices;
        double beyondRegion = options.RegionMixing ?? (UsualShareBeyondRegion * options.Mixing);
        if (beyondRegion > options.Mixing)
        {
            throw Usage.Error($"--region-mixing {beyondRegion} must be at most --mixing {options.Mixing}.");
        }

        PowerLaws.CheckMeanDegree(vertices, options.Degree);
        double most = options.MaxDegree ?? Math.Min(vertices - 1, Math.Max(options.Degree, vertices / 10));
        PowerLaw degrees = PowerLaws.OfDegrees(vertices, options.Degree, options.DegreeExponent, most, options.MaxDegree is not null);
        PowerLaw sizes = PowerLaws.OfSizes(vertices, SizeExponent, options.MinSize, options.MaxSize);
        return new(vertices, degrees, sizes, options.GroupsPerRegion, options.Mixing, beyondRegion);
    }
}
