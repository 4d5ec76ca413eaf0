using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;

namespace Coterie.Engine.Events;

/// <summary>What the rows of one pair make. Counting is a sum of ones.</summary>
internal enum RepeatRule
{
    /// <summary>An edge of weight 1, however many rows it has.</summary>
    Once,
    Sum,
    Max,

    /// <summary>The weight of the row with the latest time, and among equals of the one that came last. 0 is no edge.</summary>
    Last,
}

/// <summary>How rows become edges, in an import and in every append after it.</summary>
/// <param name="Window">In ticks. Null if rows never expire.</param>
/// <param name="HasTimes">Whether the rows have a time column.</param>
internal sealed record RowRules(RepeatRule Repeats, long? Window, bool HasTimes)
{
    /// <summary>Whether an edge's weight does not say enough to take in another row, so that the rows themselves are stored.</summary>
    public bool KeepsRows => Window is not null || (HasTimes && Repeats == RepeatRule.Last);

    /// <param name="weighted">Whether there are weights, which decides where the options leave the rule open.</param>
    public static RowRules Of(ReadingOptions options, bool weighted) => new(
        options.Repeats switch
        {
            "sum" or "count" => RepeatRule.Sum,
            "max" => RepeatRule.Max,
            "last" => RepeatRule.Last,
            _ => weighted ? RepeatRule.Sum : RepeatRule.Once,
        },
        options.Window is null ? null : Quantities.ParseSpan(options.Window)!.Value.Ticks,
        HasTimes: options.TimeColumn is not null);

    /// <summary>The latest time that is outside the window.</summary>
    public long CutoffAt(DateTimeOffset? newest) => newest?.UtcTicks - Window ?? long.MinValue;

    /// <summary>Whether the row has a say in an edge. Others only name their vertices.</summary>
    public bool Counts(TimedRow row) => row.Source != row.Target && (row.Weight > 0 || Repeats == RepeatRule.Last);

    /// <summary>The weight of an edge that gains a later row.</summary>
    /// <param name="earlier">0 if there was no edge.</param>
    public double Combine(double earlier, double later) => Repeats switch
    {
        RepeatRule.Sum => earlier + later,
        RepeatRule.Last => later,
        _ => Math.Max(earlier, later),
    };
}
