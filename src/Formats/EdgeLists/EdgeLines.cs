using System.Text;
using Coterie.Formats.EdgeRows;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>Tells the rows of a table that are meant as edges from its titles, headers and comments.</summary>
internal sealed class EdgeLines(InputFile file, EdgeColumns columns)
{
    // A file that keeps its titles apart from its rows cannot repeat them, so a row like them is an edge.
    private readonly byte[]? _sourceTitle =
        columns.Titles.Length > 0 && !file.HasHeader ? Encoding.UTF8.GetBytes(TitleOf(columns, columns.Source)) : null;

    private bool _hasNotedMarkedName;

    /// <summary>Makes a pass.</summary>
    public IEnumerable<TableRow> ReadAll()
    {
        using RowReader row = new(file, columns.Separator);
        while (MoveToEdge(row))
        {
            yield return row;
        }
    }

    /// <returns>False at the end of the file.</returns>
    public bool MoveToEdge(RowReader row)
    {
        while (row.Next())
        {
            if (row.Line < columns.FirstLine || (row.HasCommentMark && IsComment(row)))
            {
                continue;
            }

            if (!RepeatsHeader(row))
            {
                return true;
            }

            file.Note("The header comes again further down, as in files that were joined, and was skipped there.");
        }

        return false;
    }

    private static string TitleOf(EdgeColumns columns, int column) => columns.Titles.ElementAtOrDefault(column) ?? "";

    private bool RepeatsHeader(RowReader row) => _sourceTitle is not null
        && (row.HasCommentMark ? row[columns.Source].TrimStart("#% "u8) : row[columns.Source]).SequenceEqual(_sourceTitle)
        && row.Text(columns.Target) == TitleOf(columns, columns.Target)
        && !SampleColumn.IsInteger(row.Text(columns.Target));

    /// <summary>A line with a comment mark is an edge only if it has the shape of one, as <c>#dotnet #orleans</c> does.</summary>
    private bool IsComment(RowReader row)
    {
        if (!HasShapeOfEdge(row))
        {
            return true;
        }

        if (!_hasNotedMarkedName)
        {
            _hasNotedMarkedName = true;
            file.Note($"{SafeText.Quote(row[0])} on line {row.Line} was taken for a name; a comment needs a space after its mark.");
        }

        return false;
    }

    private bool HasShapeOfEdge(RowReader row)
    {
        bool markStandsAlone = row[0] is [_] or [_, (byte)' ' or (byte)'#' or (byte)'%', ..];
        bool cannotBeMarked = columns.NamesAreNumbers || columns.Time == 0;
        if (cannotBeMarked || markStandsAlone || row.Count < columns.FewestCells || row.Count > columns.MostCells)
        {
            return false;
        }

        bool isHeader = RepeatsHeader(row) || (ColumnNames.IsSource(row.Text(0)) && ColumnNames.IsTarget(row.Text(1)));
        bool hasWordAsWeight = columns.Weight < row.Count && !WeightCells.IsAmount(row.Text(columns.Weight.Value));
        return !isHeader && !hasWordAsWeight;
    }
}
