using System.Buffers;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>An edge on each line, as SNAP, KONECT, NCOL and NetworkX have it. The reader works out the separator.</summary>
internal sealed class EdgeListFormat : GraphFormat, ITableLayout
{
    public override string Name => "edges";

    public string Description => "a list of edges";

    public override string[] Extensions => ["edges", "edgelist", "ncol", "el"];

    public override bool ResemblesTable => true;

    public override bool HasLayouts => true;

    /// <summary>People give these extensions to any list of a graph's edges, also to one in METIS, so they are no evidence.</summary>
    public override Evidence Explain(FileStart start) => Evidence.Possible;

    public Evidence Explain(TableSample sample, string extension)
    {
        if (sample.Rows.TakeWhile(row => row.Line <= sample.Body[0].Line).Concat(sample.Body.Take(TableSample.MostTitleRows)).Any(IsHeader))
        {
            return Evidence.Syntax;
        }

        bool isRegular = sample.Body.All(row => row.Cells.Length is 2 or 3 || row.Cells.Length == sample.Width);
        bool hasWordsAsWeights = sample.Body.Skip(1).Any(row => row[2] is [var first, ..] && char.IsLetter(first));
        return isRegular && sample.Width > 1 && !hasWordsAsWeights ? Evidence.Shape : Evidence.None;

        static bool IsHeader(SampleRow row) => ColumnNames.HasBothEnds(row.Cells);
    }

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new EdgeListReader(file, hints).Read(sink);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) =>
        new EdgeListWriter(output, shape, RowReader.Blanks);
}
