using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Adjacency;

/// <summary>Cytoscape's simple interaction format: a source, a relation and one or more targets on each line, or a vertex alone.</summary>
internal sealed class SifFormat : LayoutFormat
{
    public override string Name => "sif";

    public override string Description => "sources, relations and targets (SIF)";

    public override string[] Extensions => ["sif"];

    public override Evidence Explain(TableSample sample, string extension)
    {
        SampleRow[] rows = [.. sample.Body.Where(row => row.Cells.Length > 1)];
        if (rows.Length == 0 || rows.Any(row => row.Cells.Length == 2) || HasHeader(rows))
        {
            return Evidence.None;
        }

        // Further columns that every row has are more likely facts about the edge, which the reader of edges passes over.
        SampleColumn sources = new(rows, 0);
        SampleColumn relations = new(rows, 1);
        SampleColumn further = new(rows.SelectMany(row => row.Cells.Skip(3)));
        bool areTargets = further.Count == 0 || (further.IsLike(sources) && further.Values.Count > 1) || further.Overlap(sources) > 0;
        bool isRegular = rows.All(row => row.Cells.Length == rows[0].Cells.Length);
        if (HasExtension(extension))
        {
            bool holdsEdges = relations.Overlap(sources) > 0 && new SampleColumn(rows, 2).AreNumbers && !relations.AreCategories;
            bool hasWeights = !sources.AreNumbers && new SampleColumn(rows, 2).AreNumbers;
            return holdsEdges || hasWeights || (further.AreNumbers && !sources.AreNumbers) ? Evidence.None : Evidence.Extension;
        }

        bool isRelation = relations.IsRelationBetween(sources, new(rows.SelectMany(row => row.Cells.Skip(2))));
        return isRelation && (further.Count == 0 || (areTargets && !isRegular)) ? Evidence.Content : Evidence.None;
    }

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes)
    {
        TableSample sample = TableSample.Take(file, hints.Separator);
        SampleRow[] first = [.. sample.Body];
        long headerLine = first.Length > 0 && (hints.Header ?? HasHeader(first)) ? first[0].Line : 0;
        string? example = first.FirstOrDefault(row => row.Line > headerLine && row.Cells.Length > 2)?[1];
        if (example is not null)
        {
            file.Note($"Column 2 was taken for the kind of each edge, such as {SafeText.Quote(example)}, and all kinds were read.");
        }

        bool hasVertex = false;
        using RowReader row = new(file, sample.Separator);
        while (row.Next())
        {
            bool isComment = row.HasCommentMark && !Array.Exists(first, other => other.Cells.Length > 2 && other[1] == row.Text(1));
            if (row.Line > headerLine && !isComment)
            {
                ReadRow(row, file, sink);
                hasVertex = true;
            }
        }

        return hasVertex ? false : throw file.Error("it is empty but for comments or a header");
    }

    private static void ReadRow(RowReader row, InputFile file, IGraphSink sink)
    {
        if (row.Count == 2)
        {
            throw file.ErrorAt(row.Line, "it has two fields, and SIF needs a source, a relation and a target");
        }

        int source = sink.AddVertex(row.Name(0), file, row.Line);
        for (int column = 2; column < row.Count; column++)
        {
            sink.AddEdge(source, sink.AddVertex(row.Name(column), file, row.Line), 1);
        }
    }

    private static bool HasHeader(SampleRow[] rows)
    {
        SampleRow first = rows[0];
        bool comesAgain = rows.Skip(1).Any(row => row[1] == first[1] || row.Cells.Contains(first[0]) || row.Cells.Contains(first[2]));
        bool titlesEnds = ColumnNames.ArePair(first[0], first[2]) || (HeaderVocabulary.Knows(first[0]) && HeaderVocabulary.Knows(first[2]));
        return !comesAgain && rows.Length > 1 && (ColumnNames.IsRelation(first[1]) || titlesEnds);
    }
}
