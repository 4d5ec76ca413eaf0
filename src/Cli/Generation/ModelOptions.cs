using Coterie.Algorithms.Generators;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Generation;

/// <summary>The options that all models share.</summary>
internal abstract record ModelOptions
{
    protected const int MostVertices = 1_000_000_000;

    [Option("The same value gives the same bytes.")]
    public long RandomSeed { get; init; }

    [Option("Refuse a graph that would need more memory. By default, all that there is.", Bytes = true, AtLeast = 1)]
    public long? MaxMemory { get; init; }

    /// <summary>Refuses, before any work is done, a graph that cannot be made here.</summary>
    public void CheckRoom(long bytes, long heldEdges = 0)
    {
        long limit = MaxMemory ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (heldEdges > GeneratedGraph.MostHeldEdges)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded,
                $"This graph would have {heldEdges:N0} edges, and the model holds at most {GeneratedGraph.MostHeldEdges:N0}.");
        }

        if (bytes > limit)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded,
                $"This graph needs about {Quantities.FormatBytes(bytes)} of memory, "
                + $"and the limit --max-memory is {Quantities.FormatBytes(limit)}.");
        }
    }
}
