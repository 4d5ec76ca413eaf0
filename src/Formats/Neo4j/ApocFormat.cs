using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.NodeLink;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Neo4j;

/// <summary>The table of Neo4j's <c>apoc.export.csv</c>: rows for the nodes, and then for the relationships.</summary>
internal sealed class ApocFormat : LayoutFormat
{
    public override string Name => "apoc";

    public override string Description => "a table that Neo4j's APOC has exported";

    public override string[] Extensions => [];

    public override bool CanBeChosen => false;

    public override Evidence Explain(TableSample sample, string extension) =>
        TitlesOf(sample) is ["_id", ..] titles && titles.Contains("_start") && titles.Contains("_end") ? Evidence.Signature : Evidence.None;

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes)
    {
        TableSample sample = TableSample.Take(file, hints.Separator);
        return new NodeLinkReader(file, hints, take => Parse(file, sample, take), lenient: true).Read(sink, attributes);
    }

    /// <summary>With <c>useTypes</c>, a type follows each title.</summary>
    private static string[] TitlesOf(TableSample sample) => Array.ConvertAll(sample.Body[0].Cells, title => title.Split(':')[0]);

    private static void Parse(InputFile file, TableSample sample, Action<NodeOrEdge> take)
    {
        string[] titles = TitlesOf(sample);
        int start = Array.IndexOf(titles, "_start");
        using RowReader row = new(file, sample.Separator);
        while (row.Next())
        {
            if (row.Line <= sample.Body[0].Line)
            {
                continue;
            }

            // Nodes and relationships may have properties of the same name, each in a column of its own.
            NodeOrEdge item = new(isEdge: !row[start].IsEmpty, row.Line);
            for (int column = item.IsEdge ? start : 1; column < (item.IsEdge ? titles.Length : start); column++)
            {
                if (!row[column].IsEmpty)
                {
                    item.Fields.TryAdd(titles[column], new(row.Text(column), row.Line));
                }
            }

            item.Id = row[0].IsEmpty ? null : new(row.Text(0), row.Line);
            item.Source = item.Find("_start");
            item.Target = item.Find("_end");
            take(item);
        }
    }
}
