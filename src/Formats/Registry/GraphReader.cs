using Coterie.Formats.Attributes;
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
        GraphFormat format = FormatDetector.Detect(file, hints);
        bool weighted = format.Read(file, hints, sink, attributes);
        return new(format.Name, weighted);
    }
}
