using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Matrices;

/// <summary>An adjacency matrix in a table: labelled or bare, square or two-mode.</summary>
/// <remarks>
/// A table of edges may be all numbers too. But its ends are seldom 0, which is the commonest value of a matrix,
/// and it has as many rows as columns only by chance.
/// </remarks>
internal sealed class MatrixFormat : LayoutFormat
{
    // A table of edges seldom has more columns of numbers than this.
    private const int UsualColumns = 5;

    public override string Name => "matrix";

    public override string Description => "an adjacency matrix";

    public override string[] Extensions => [];

    public override Evidence Explain(TableSample sample, string extension)
    {
        if (sample.Rows.All(row => row.Cells.Length < 3) || MatrixFrame.Of(sample) is not { Columns: >= 2 } frame)
        {
            return Evidence.None;
        }

        // Rows of many lengths with no gaps in them are lists, unless they make a triangle.
        int[] widths = Array.ConvertAll(frame.Rows, row => row.Cells.Length);
        bool isRagged = widths.Count(width => width != frame.FirstValue + frame.Columns) > 1 && !MatrixFrame.IsTriangle(widths);
        if (isRagged && frame.Header is null && !frame.Rows.Any(row => row.Cells.Contains("")))
        {
            return Evidence.None;
        }

        SampleColumn heads = new(frame.Rows, frame.LabelColumn);
        string[] labels = frame.Header?.Cells[frame.FirstLabel..] ?? [];
        int sharedLabels = labels.Count(label => heads.Values.Contains(label) && !MatrixCell.IsValue(label));
        string[] cells = [.. Enumerable.Range(0, frame.Columns).SelectMany(column => Column(frame, column))];

        // A few bad cells do not make it another layout, and the reader names the first.
        bool holdsValues = 4 * cells.Count(MatrixCell.IsValue) >= 3 * cells.Length && Column(frame, 0).Any(MatrixCell.IsValue);
        if (!holdsValues || (frame.HasRowLabels && 10 * heads.Values.Count < 9 * heads.Count))
        {
            return Evidence.None;
        }

        if (frame.HasRowLabels && sharedLabels >= 2 && 2 * sharedLabels >= Math.Min(labels.Length, heads.Count))
        {
            return Evidence.Signature;
        }

        if (10 * cells.Count(MatrixCell.IsValue) < 9 * cells.Length)
        {
            return Evidence.None;
        }

        bool isSquare = sample.IsWhole ? frame.Rows.Length == frame.Columns : frame.Rows.Length <= frame.Columns;
        Evidence asSquare = isSquare && frame.Columns > 2 ? ExplainSquare(frame, cells) : Evidence.None;
        Evidence asTwoMode = ExplainTwoMode(frame, heads, cells, sample.IsWhole);
        Evidence best = asSquare > asTwoMode ? asSquare : asTwoMode;
        return best == Evidence.Content && frame.Columns >= UsualColumns ? Evidence.Syntax : best;
    }

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new MatrixReader(file, hints).Read(sink);

    private static IEnumerable<string> Column(MatrixFrame frame, int column) => frame.Rows.Select(row => row[frame.FirstValue + column]);

    private static double ZeroShare(IEnumerable<string> cells) => cells.Average(cell => MatrixCell.IsZero(cell) ? 1.0 : 0);

    private static bool IsSparse(string[] cells) => ZeroShare(cells) >= 1.0 / 3 || cells.All(MatrixCell.IsZeroOrOne);

    private static Evidence ExplainSquare(MatrixFrame frame, string[] cells)
    {
        int[] places = [.. Enumerable.Range(0, frame.Rows.Length)];
        bool hasEmptyDiagonal = places.All(place => MatrixCell.IsZero(At(place, place)));
        bool isSymmetric = places.All(row => places.All(column => At(row, column) == At(column, row)));

        // Three short edges with their weights can be symmetric or full of zeros by chance.
        bool isSparse = IsSparse(cells) && ZeroShare(Column(frame, 1)) > 0;
        bool isTypical = hasEmptyDiagonal || cells.All(MatrixCell.IsZeroOrOne) || (frame.Columns > 3 && (isSymmetric || isSparse));
        if (isTypical || frame.Columns > UsualColumns || (isSymmetric && frame.Header is not null))
        {
            return Evidence.Content;
        }

        return isSymmetric || frame.Columns > 3 ? Evidence.Possible : Evidence.None;

        string At(int row, int column) => frame.Rows[row][frame.FirstValue + column];
    }

    private static Evidence ExplainTwoMode(MatrixFrame frame, SampleColumn heads, string[] cells, bool isWhole)
    {
        bool hasOnlyFlags = cells.All(MatrixCell.IsZeroOrOne);
        bool titlesEnds = frame.Header?.Cells.Take(2).Count(HeaderVocabulary.Knows) == 2;
        if (frame.Rows.Length < 2 || (titlesEnds && !hasOnlyFlags))
        {
            return Evidence.None;
        }

        if (frame.HasRowLabels && !heads.AreNumbers)
        {
            if (frame.Header is null)
            {
                return frame.Columns > 2 && IsSparse(cells) && CannotBeEnd(0) ? Evidence.Content : Evidence.None;
            }

            // If no name comes twice in the whole table, its first two columns would make only stars.
            bool makesNoGraph = CannotBeEnd(0) || (isWhole && IsWideOrSparse());
            bool isTypical = frame.HasEmptyCorner || hasOnlyFlags || (frame.Columns > 2 && makesNoGraph);
            return isTypical ? Evidence.Content : frame.Columns > 2 && (isWhole || IsWideOrSparse()) ? Evidence.Possible : Evidence.None;
        }

        if (frame.Columns > 3 && IsSparse(cells) && CannotBeEnd(0) && CannotBeEnd(1))
        {
            return Evidence.Content;
        }

        if (hasOnlyFlags && frame.Rows.Length > 2 && (frame.Columns > 2 || frame.HasEmptyCorner))
        {
            return Evidence.Content;
        }

        return frame.Columns > UsualColumns && IsSparse(cells) ? Evidence.Possible : Evidence.None;

        // Vertex 0 may be a hub, but it is not at both ends of a tenth of the edges.
        bool CannotBeEnd(int column) => ZeroShare(Column(frame, column)) > 0.1 || Column(frame, column).All(MatrixCell.IsZeroOrOne);

        bool IsWideOrSparse() => frame.Columns > UsualColumns || IsSparse(cells);
    }
}
