using Coterie.Algorithms.Measures;

namespace Coterie.Algorithms.Local.Growth;

/// <summary>One question put to a kernel: the seeds, the graph and the limits that all methods share.</summary>
/// <param name="Seeds">Distinct, in rising order, at least one and at most <paramref name="MaxSize"/>.</param>
public sealed record Search(IGraphView Graph, int[] Seeds, int MaxSize, long RandomSeed, Effort Effort)
{
    /// <summary>Orders vertices that a method ranks equal.</summary>
    public uint TieBreak(int vertex) => (uint)(SplitMix.Hash(RandomSeed, vertex) >> 32);
}

public enum Ending
{
    /// <summary>The method stopped by its own rule.</summary>
    Complete,

    /// <summary>The size limit or the effort stopped it. The members are the best so far, at least the seeds.</summary>
    LimitReached,

    /// <summary>The method found no set that fits its definition. There are no members.</summary>
    NotFound,
}

/// <summary>A kernel's answer: the members in rising order, and the method's own figures.</summary>
public readonly record struct Found<TFigures>(int[] Members, Ending Ending, TFigures Figures)
{
    /// <summary>The members' figures, if the kernel knows them already.</summary>
    public SetFigures? Measured { get; init; }
}
