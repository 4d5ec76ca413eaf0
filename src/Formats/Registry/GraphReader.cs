using Coterie.Formats.Attributes;
using Coterie.Formats.EdgeLists;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Registry;

public readonly record struct GraphFileSummary(string Format, bool Weighted);

/// <summary>Reads a graph file of any format.</summary>
public static class GraphReader
{
    /// <param name="attributes">Takes the vertices' attributes, by the numbers that the sink gives them.</param>
    /// <exception cref="InputException">The file cannot be read right.</exception>
    public static GraphFileSummary Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes = null)
    {
        file.ChooseColumns = (stored, rows) => StoredEdgeColumns.Choose(stored, rows, hints);
        file.NeedsExactTimes = hints.NeedsRows;
        (GraphFormat format, GraphFormat? rival, bool fits) = FormatDetector.Choose(file, hints);
        file.Format = format.Name;
        UnheededHints.Refuse(file, hints, format);
        string? otherReading = rival is ITableLayout layout ? $"{layout.Description}, which --input-format {rival.Name} reads" : null;
        if (otherReading is not null)
        {
            // The other layouts say themselves how they have read the table.
            string opening = format is LayoutFormat ? "The table" : "The table was read as a list of edges, but";
            file.Note($"{opening} could also be {otherReading}.");
        }

        try
        {
            return new(format.Name, format.Read(file, hints, sink, attributes));
        }
        catch (InputException error) when (!fits && otherReading is not null && !error.OverLimit)
        {
            throw new InputException($"{error.Message.TrimEnd('.')}; the file may be {otherReading}.");
        }
    }
}
