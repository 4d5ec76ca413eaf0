namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>One thread's memory for counting the links of a row. It lasts through all levels of a run.</summary>
internal sealed class RowCounters
{
    public LinkCounter AnyRow { get; } = new();

    public ShortRowCounter ShortRow { get; } = new();

    public int[] LabelsOfShortRow { get; } = new int[ShortRowCounter.LongestRow];

    public long[] LinksOfShortRow { get; } = new long[ShortRowCounter.LongestRow];
}
