using Coterie.Algorithms.Generators;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Generation;

internal sealed record RmatOptions : ModelOptions
{
    [Option("The number of vertices. Many end up without edges.", AtLeast = 2, AtMost = MostVertices)]
    public int Vertices { get; init; } = 10_000;

    [Option("The mean degree, before loops and repeats are dropped.", AtLeast = 0, AtMost = MostVertices)]
    public double Degree { get; init; } = 16;
}

internal sealed class RmatCommand() : ModelCommand<RmatOptions>("rmat", "A dense core of hubs, and no groups.")
{
    protected override Task<GeneratedGraph> GenerateAsync(RmatOptions options, ModelRun run)
    {
        long draws = (long)(options.Vertices * options.Degree / 2);
        options.CheckRoom(RmatModel.EstimateMemory(options.Vertices, draws), draws);
        return run.ComputeAsync(() => RmatModel.Generate(options.Vertices, (int)draws, options.RandomSeed));
    }
}
