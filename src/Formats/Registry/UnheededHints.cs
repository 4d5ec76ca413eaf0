using Coterie.Formats.Graphs;

namespace Coterie.Formats.Registry;

/// <summary>Refuses a hint that the file's format cannot heed, so that none is ignored in silence.</summary>
internal static class UnheededHints
{
    public static void Refuse(InputFile file, ReadingHints hints, GraphFormat format)
    {
        if (hints is { TimeColumn: null, Continues: null or { Time: null } } and ({ Window: not null } or { DateOrder: not null }))
        {
            throw file.Error($"{(hints.Window is null ? "--date-order" : "--window")} needs --time-column");
        }

        if (FirstOf(hints, ~format.Heeds) is { } hint)
        {
            string kind = format is ITableLayout layout ? layout.Description : $"in the format {format.Name}";
            string advice = format is LayoutFormat && hints.Format is null ? "; --input-format edges reads it as one" : "";
            throw file.Error($"it is {kind}, and {hint} needs a table with an edge on each row{advice}");
        }
    }

    /// <summary>What a message calls the first of these hints that is given, or null if none is.</summary>
    public static string? FirstOf(ReadingHints hints, RowHints among) => hints switch
    {
        { Continues: not null } when among.HasFlag(RowHints.Continues) => "an append",
        { Where: not null } when among.HasFlag(RowHints.Where) => "--where",
        { TimeColumn: not null } when among.HasFlag(RowHints.Times) => "--time-column",
        { TwoMode: true } when among.HasFlag(RowHints.TwoMode) => "--two-mode",
        { SkipsBadRows: true } when among.HasFlag(RowHints.BadRows) => "--bad-rows skip",
        _ => null,
    };
}
