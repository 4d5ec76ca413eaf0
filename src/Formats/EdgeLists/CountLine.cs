using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>Knows a first line with the numbers of vertices and edges, as courses, contests and many C programs have it.</summary>
internal static class CountLine
{
    /// <summary>Whether the first row holds counts that fit the whole file, and could not well be an edge.</summary>
    public static bool IsFirst(InputFile file, TableSample sample, SampleRow[] rows)
    {
        if (rows.Length < 3 || rows[0].Cells.Length > 3 || !rows[0].Cells.All(SampleColumn.IsInteger))
        {
            return false;
        }

        long[] counts = Array.ConvertAll(rows[0].Cells, SampleColumn.IntegerOf);
        long vertices = counts[0];
        long edges = counts[^1];
        bool isUnlikeEdge = counts switch
        {
            [_, _] => edges > vertices || sample.Width > 2,
            [_, var columns, _] => columns == vertices,
            _ => true,
        };
        if (!isUnlikeEdge || !rows.Skip(1).All(row => IsAtMost(row[0], vertices) && IsAtMost(row[1], vertices)))
        {
            return false;
        }

        (long rowsBelow, long highest) = Scan(file, sample, rows[0].Line);
        bool edgesFit = rowsBelow == edges || rowsBelow == 2 * edges;
        return highest <= vertices && (edgesFit || (counts.Length == 1 && highest >= vertices - 1));
    }

    private static bool IsAtMost(string cell, long most) => SampleColumn.IsInteger(cell) && SampleColumn.IntegerOf(cell) <= most;

    private static (long Rows, long Highest) Scan(InputFile file, TableSample sample, long line)
    {
        long rows = 0;
        long highest = 0;
        using RowReader row = new(file, sample.Separator);
        while (row.Next())
        {
            if (row.Line > line && !row.HasCommentMark)
            {
                rows++;
                highest = Math.Max(highest, Math.Max(NumberAt(0), NumberAt(1)));
            }
        }

        return (rows, highest);

        long NumberAt(int column) => Numbers.TryParseCount(row[column], out long number) ? number : long.MaxValue;
    }
}
