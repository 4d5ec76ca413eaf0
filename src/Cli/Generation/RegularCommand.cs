using Coterie.Algorithms.Generators;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Generation;

internal sealed record RegularOptions : ModelOptions
{
    [Option("The number of vertices.", AtLeast = 1, AtMost = MostVertices)]
    public int Vertices { get; init; } = 1000;

    [Option("The number of neighbours that each has.", AtLeast = 0)]
    public int Degree { get; init; } = 10;
}

internal sealed class RegularCommand()
    : ModelCommand<RegularOptions>("regular", "Every vertex has the same degree, and there are no groups.")
{
    protected override Task<GeneratedGraph> GenerateAsync(RegularOptions options, ModelRun run)
    {
        int vertices = options.Vertices;
        int degree = options.Degree;
        if (degree >= vertices)
        {
            throw Usage.Error($"--degree {degree} must be below --vertices {vertices}.");
        }

        if (int.IsOddInteger(vertices) && int.IsOddInteger(degree))
        {
            throw Usage.Error($"--vertices {vertices} and --degree {degree} cannot both be odd, since every edge has two ends.");
        }

        options.CheckRoom(RegularModel.EstimateMemory(vertices, degree), RegularModel.HeldEdges(vertices, degree));
        return run.ComputeAsync(() => RegularModel.Generate(vertices, degree, options.RandomSeed));
    }
}
