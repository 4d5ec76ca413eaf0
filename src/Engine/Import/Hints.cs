using Coterie.Contracts.Options;
using Coterie.Formats;

namespace Coterie.Engine.Import;

public static class Hints
{
    /// <summary>The options as the readers of files take them.</summary>
    public static ReadingHints ToHints(this ReadingOptions options) => new()
    {
        Format = options.InputFormat,
        Unweighted = options.Unweighted || options.Repeats == "count",
        Header = options.Header,
        Separator = options.Separator,
        SourceColumn = options.SourceColumn,
        TargetColumn = options.TargetColumn,
        WeightColumn = options.WeightColumn,
        Where = options.Where,
        SkipsBadRows = options.BadRows == "skip",
        TwoMode = options.TwoMode,
        TimeColumn = options.TimeColumn,
        Window = options.Window is null ? null : Quantities.ParseSpan(options.Window),
        DateOrder = options.DateOrder,
    };
}
