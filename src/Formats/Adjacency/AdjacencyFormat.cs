using System.Text;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.Adjacency;

/// <summary>An adjacency list: a vertex and its neighbours on each line, as NetworkX and Gephi write it.</summary>
internal sealed class AdjacencyFormat : LayoutFormat
{
    private static readonly char[] Digits = [.. "0123456789"];

    public override string Name => "adjacency";

    public override string Description => "an adjacency list";

    public override string[] Extensions => ["adjlist"];

    public override Evidence Explain(TableSample sample, string extension)
    {
        if (HasExtension(extension))
        {
            return Evidence.Extension;
        }

        // Titles of their own show that the columns hold different things.
        if (HasHeader(sample) && sample.Body[0].Cells.Skip(1).Select(title => title.TrimEnd(Digits)).Distinct().Count() > 1)
        {
            return Evidence.None;
        }

        // Each vertex has one line, where a list of edges soon repeats a source.
        bool hasMarks = AdjacencyRow.HaveMarks(sample.Body);
        bool hasLists = AdjacencyRow.HaveLists(sample.Body);
        IEnumerable<SampleRow> data = sample.Body.Skip(HasHeader(sample) ? 1 : 0);
        string[][] rows = [.. data.Select(row => AdjacencyRow.NamesOf(row.Cells, hasMarks, hasLists))];
        SampleColumn heads = new(rows.Select(row => row[0]));
        SampleColumn neighbours = new(rows.SelectMany(row => row.Skip(1)));
        if (rows.Length < 2 || 10 * heads.Values.Count < 9 * rows.Length || neighbours.Count == 0)
        {
            return Evidence.None;
        }

        bool areNumbered = heads.AreIntegers && neighbours.AreIntegers;
        double listedShare = (double)neighbours.Values.Count(heads.Values.Contains) / neighbours.Values.Count;
        bool hasNumbersAmongNames = heads.AreWords && neighbours.Values.Any(Numbers.IsNumeric);
        if (!areNumbered && (listedShare == 0 || hasNumbersAmongNames || heads.AreIntegers))
        {
            return Evidence.None;
        }

        // A vertex, its degree and its neighbours are another format.
        if (rows.All(row => row.Length > 1 && row[1] == $"{row.Length - 2}"))
        {
            return Evidence.None;
        }

        int usualWidth = rows.CountBy(row => row.Length).MaxBy(width => width.Value).Key;
        int otherRows = rows.Count(row => row.Length != usualWidth);
        if ((hasMarks && (sample.Body[0][0].EndsWith(':') || rows.Any(row => row.Length != 2))) || hasLists)
        {
            return Evidence.Syntax;
        }

        // Between blanks, rows of words in many lengths may be prose, or edges between names of several words.
        bool namesAreWhole = areNumbered || sample.Separator != RowReader.Blanks;
        return otherRows == 0
            ? ExplainRegular(rows, heads, neighbours, listedShare)
            : ExplainRagged(rows, neighbours, otherRows, namesAreWhole, listedShare);
    }

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes)
    {
        TableSample sample = TableSample.Take(file, hints.Separator);
        if (sample.Body.All(row => row.IsPlainComment))
        {
            throw file.Error("it is empty but for comments");
        }

        bool hasMarks = AdjacencyRow.HaveMarks(sample.Body);
        bool hasLists = AdjacencyRow.HaveLists(sample.Body);
        long headerLine = hints.Header ?? HasHeader(sample) ? sample.Body[0].Line : 0;
        string where = headerLine > 0 ? " below the header" : "";
        file.Note($"The table was read as an adjacency list: a vertex and its neighbours on each line{where}.");
        using RowReader row = new(file, sample.Separator);
        while (row.Next())
        {
            if (row.Line > headerLine && !(row.HasCommentMark && IsComment(row, sample)))
            {
                string[] names = AdjacencyRow.NamesOf(row.ToArray(hasMarks ? row.Count : row.CountFields()), hasMarks, hasLists);
                int[] vertices = Array.ConvertAll(names, name => sink.AddVertex(Encoding.UTF8.GetBytes(name), file, row.Line));
                Array.ForEach(vertices[1..], neighbour => sink.AddEdge(vertices[0], neighbour, 1));
            }
        }

        return false;
    }

    /// <summary>A line that starts with a mark is a vertex's only where other names start with one.</summary>
    private static bool IsComment(RowReader row, TableSample sample) => row[0] is [_] or [_, (byte)' ', ..]
        || !sample.Body.Any(other => other.Cells.Skip(1).Any(cell => cell is ['#', _, ..]));

    private static bool HasHeader(TableSample sample)
    {
        string[] first = sample.Body[0].Cells;
        bool comesAgain = sample.Body.Skip(1).Any(row => row.Cells.Contains(first[0]));
        bool isAboveNumbers = new SampleColumn(sample.Body.Skip(1), 0).AreIntegers && !first.Any(Numbers.IsNumeric);
        return first.Length > 1 && !comesAgain && (isAboveNumbers || first.Take(2).All(HeaderVocabulary.Knows));
    }

    /// <summary>Rows of one width are edges, unless there are many columns that all hold vertices, as for nearest neighbours.</summary>
    private static Evidence ExplainRegular(string[][] rows, SampleColumn heads, SampleColumn neighbours, double listedShare)
    {
        bool repeatsNothing = rows.All(row => row.Skip(1).Distinct().Count() == row.Length - 1);
        if (rows[0].Length <= 3 || !heads.AreDistinct || !repeatsNothing || listedShare == 0 || 2 * neighbours.Values.Count < heads.Count)
        {
            return Evidence.None;
        }

        return listedShare == 1 || (rows[0].Length > 5 && heads.AreCounter) ? Evidence.Content : Evidence.Possible;
    }

    private static Evidence ExplainRagged(string[][] rows, SampleColumn neighbours, int otherRows, bool namesAreWhole, double listedShare)
    {
        // One odd line may be damage, and a third number may be a weight that other lines lack.
        bool fitsEdges = rows.All(row => row.Length == 2 || (row.Length == 3 && Numbers.IsNumeric(row[2])));
        bool namesAreShared = listedShare >= 0.5 || !neighbours.AreDistinct;
        bool isClear = otherRows > 1 ? namesAreWhole || namesAreShared : !neighbours.AreIntegers && listedShare >= 0.5;
        return isClear && !fitsEdges ? Evidence.Content : Evidence.Possible;
    }
}
