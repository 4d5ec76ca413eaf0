using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Local;

/// <summary>One question put to a kernel: the seeds, the graph and the limits that all methods share.</summary>
/// <param name="Seeds">Distinct, in rising order, at least one and at most <paramref name="MaxSize"/>.</param>
public sealed record Search(IGraphView Graph, int[] Seeds, int MaxSize, long RandomSeed, Effort Effort)
{
    /// <summary>Orders vertices that a method ranks equal. The mixer is SplitMix64's (Steele, Lea and Flood, 2014).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal uint TieBreak(int vertex)
    {
        ulong hash = ((ulong)RandomSeed * 0xD1B54A32D192ED03) + (((ulong)vertex + 1) * 0x9E3779B97F4A7C15);
        hash = (hash ^ (hash >> 30)) * 0xBF58476D1CE4E5B9;
        hash = (hash ^ (hash >> 27)) * 0x94D049BB133111EB;
        return (uint)(hash >> 32);
    }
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
public readonly record struct Found<TFigures>(int[] Members, Ending Ending, TFigures Figures);
