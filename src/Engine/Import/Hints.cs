using Coterie.Formats;

namespace Coterie.Engine.Import;

public static class Hints
{
    /// <summary>The options as the readers of files take them.</summary>
    public static ReadingHints ToHints(this ReadingOptions options) => new()
    {
        Format = options.InputFormat,
        Unweighted = options.Unweighted,
        Header = options.Header,
        Separator = options.Separator,
        SourceColumn = options.SourceColumn,
        TargetColumn = options.TargetColumn,
        WeightColumn = options.WeightColumn,
    };
}
