namespace Coterie.Algorithms.Global.Levels;

/// <summary>Consecutive labels.</summary>
internal readonly record struct LabelRange(int First, int Count)
{
    // A label below the range wraps round to a large number, so one comparison tests both ends.
    public bool Contains(int label) => (uint)(label - First) < (uint)Count;
}
