namespace Coterie.Algorithms.Global.Levels;

/// <summary>The weights of a pinned row, in one of the forms of <see cref="WeightWords"/>. A loop is compiled once for each.</summary>
internal interface IRowWeights
{
    long this[nint place] { get; }
}

internal readonly struct UnitWeights : IRowWeights
{
    public long this[nint place] => 1;
}

internal readonly unsafe struct NarrowWeights(void* words) : IRowWeights
{
    public long this[nint place] => ((uint*)words)[place];
}

internal readonly unsafe struct WideWeights(void* words) : IRowWeights
{
    public long this[nint place] => ((long*)words)[place];
}
