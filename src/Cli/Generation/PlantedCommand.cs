using Coterie.Algorithms.Generators;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Generation;

internal sealed record PlantedOptions : ModelOptions
{
    [Option("The number of vertices.", AtLeast = 2, AtMost = MostVertices)]
    public int Vertices { get; init; } = 10_000;

    [Option("The share of each vertex's edges that leave its group.", AtLeast = 0, AtMost = 1)]
    public double Mixing { get; init; } = 0.3;

    [Option("The mean degree. By default 20, or a tenth of the vertices if that is less.", AtLeast = 1)]
    public double? Degree { get; init; }

    [Option("The highest degree. By default five times the mean, or what the largest group has room for.", AtLeast = 1)]
    public int? MaxDegree { get; init; }

    [Option("The exponent of the degrees' power law.", AtLeast = 0, AtMost = 10)]
    public double DegreeExponent { get; init; } = 2.5;

    [Option("The size of the smallest group. By default one more than the mean degree, or half the largest if that is less.", AtLeast = 1)]
    public int? MinSize { get; init; }

    [Option("The size of the largest group. By default ten times the smallest, or a quarter of the vertices if that is less.", AtLeast = 1)]
    public int? MaxSize { get; init; }

    [Option("The exponent of the group sizes' power law.", AtLeast = 0, AtMost = 10)]
    public double SizeExponent { get; init; } = 1.5;
}

internal sealed class PlantedCommand() : ModelCommand<PlantedOptions>(
    "planted", "Separate groups, with degrees and group sizes that follow power laws.", hasGroups: true)
{
    private const double NotableShortfall = 0.05;

    protected override async Task<GeneratedGraph> GenerateAsync(PlantedOptions options, ModelRun run)
    {
        double degree = options.Degree ?? Math.Clamp(options.Vertices / 10.0, 1, Math.Min(20, options.MaxDegree ?? 20));
        PowerLaws.CheckMeanDegree(options.Vertices, degree);
        PowerLaw sizes = SizesOf(options, degree);
        PowerLaw degrees = DegreesOf(options, degree, sizes);
        long wanted = (long)(options.Vertices * degree / 2);
        options.CheckRoom(PlantedModel.EstimateMemory(options.Vertices, wanted, options.Mixing), wanted);
        (GeneratedGraph graph, int within, int between) =
            await run.ComputeAsync(() => PlantedModel.Generate(options.Vertices, degrees, sizes, options.Mixing, options.RandomSeed));
        double edges = within + between;
        double mixing = between / Math.Max(1, edges);
        if (edges < (1 - NotableShortfall) * wanted || Math.Abs(mixing - options.Mixing) > NotableShortfall)
        {
            Messages.Notes([$"The mean degree came out as {2 * edges / options.Vertices:0.##} and the mixing as {mixing:0.###}; "
                + "--min-size and --max-size decide how many edges fit within and between groups."]);
        }

        return graph;
    }

    private static PowerLaw SizesOf(PlantedOptions options, double degree)
    {
        int vertices = options.Vertices;
        int least = options.MinSize ?? Math.Min((int)Math.Ceiling(degree) + 1, Math.Max(1, options.MaxSize / 2 ?? vertices));
        int most = options.MaxSize ?? (int)Math.Min(vertices, Math.Clamp(vertices / 4, 2L * least, 10L * least));
        return PowerLaws.OfSizes(vertices, options.SizeExponent, least, most);
    }

    private static PowerLaw DegreesOf(PlantedOptions options, double degree, PowerLaw sizes)
    {
        double room = options.Mixing < 1 ? (sizes.Most - 1) / (1 - options.Mixing) : double.PositiveInfinity;
        double most = options.MaxDegree ?? Math.Min(options.Vertices - 1, Math.Clamp(room, degree, 5 * degree));
        return PowerLaws.OfDegrees(options.Vertices, degree, options.DegreeExponent, most, options.MaxDegree is not null);
    }
}
