using Coterie.Contracts.Storage;

namespace Coterie.Formats;

/// <summary>What the user said about a file. Whatever is null is worked out from the file.</summary>
public sealed record ReadingHints
{
    public string? Format { get; init; }

    public bool Unweighted { get; init; }

    public bool? Header { get; init; }

    public string? Separator { get; init; }

    public string? SourceColumn { get; init; }

    public string? TargetColumn { get; init; }

    public string? WeightColumn { get; init; }

    /// <summary>A condition that a row must meet.</summary>
    public string? Where { get; init; }

    public bool SkipsBadRows { get; init; }

    /// <summary>Whether the sources and the targets are different kinds of thing.</summary>
    public bool TwoMode { get; init; }

    public string? TimeColumn { get; init; }

    /// <summary>Only the rows whose time is after the newest less this are read. The newest is that of a row that is read.</summary>
    public TimeSpan? Window { get; init; }

    /// <summary><c>dmy</c> or <c>mdy</c>.</summary>
    public string? DateOrder { get; init; }

    /// <summary>For more rows of a table that was read before. Whatever the other hints leave open is then as it was.</summary>
    public TableReading? Continues { get; init; }

    /// <summary>Whether the file may be only the start of a table, so that it is no error if no row meets the condition.</summary>
    public bool IsPreview { get; init; }

    internal bool NamesEnd => SourceColumn is not null || TargetColumn is not null;

    /// <summary>Whether they make sense only for a table with an edge on each row.</summary>
    internal bool NeedsRows => Where is not null || TimeColumn is not null || Continues is not null;
}
