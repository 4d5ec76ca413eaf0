using Coterie.Formats.Tables;

namespace Coterie.Formats.Matrices;

/// <summary>The names of the vertices that a matrix's rows and columns stand for.</summary>
internal sealed record MatrixLabels(string[] Rows, string[] Columns)
{
    /// <summary>Decides whether rows and columns are the same vertices, and notes that.</summary>
    /// <param name="rows">The labels, or null if there are none.</param>
    /// <param name="columns">The labels, or null if there are none.</param>
    /// <param name="looksOneMode">Whether the cells are symmetric, or the diagonal is empty.</param>
    public static MatrixLabels Choose(string[]? rows, string[]? columns, (int Rows, int Columns) size, bool looksOneMode, InputFile file)
    {
        const string Opening = "The table was read as an adjacency matrix";
        bool isSquare = size.Rows == size.Columns;
        if (isSquare && (rows is null || columns is null))
        {
            string[] names = rows ?? columns ?? Count("", size.Rows);
            file.Note(Opening + ((rows ?? columns) is null ? ", with vertices numbered from 1." : "."));
            return new(names, names);
        }

        if (isSquare && columns!.ToHashSet().SetEquals(rows!))
        {
            file.Note(Opening + ".");
            return new(rows!, columns!);
        }

        if (isSquare && (rows!.Zip(columns!).All(pair => IsRespelling(pair.First, pair.Second)) || looksOneMode))
        {
            string[] names = new SampleColumn(rows!).AreCounter && !AreCounted(columns!) ? columns! : rows!;
            file.Note($"{Opening} whose rows and columns are the same vertices in the same order, though their labels differ.");
            return new(names, names);
        }

        MatrixLabels labels = new(rows ?? Count("L", size.Rows), columns ?? Count("R", size.Columns));
        int shared = labels.Rows.Intersect(labels.Columns).Count();
        if (shared > 0 && !labels.Rows.All(SampleColumn.IsInteger))
        {
            int others = labels.Rows.Union(labels.Columns).Count() - shared;
            file.Note($"{Opening}, in which {SafeText.Count(others, "vertex has", "vertices have")} only a row or only a column.");
            return labels;
        }

        labels = shared > 0 ? new([.. labels.Rows.Select(label => "L" + label)], [.. labels.Columns.Select(label => "R" + label)]) : labels;
        file.Note(
            $"The table was read as a two-mode matrix, whose edges join {SafeText.Count(size.Rows, "row")} such as " +
            $"{SafeText.Quote(labels.Rows[0])} to {SafeText.Count(size.Columns, "column")} such as {SafeText.Quote(labels.Columns[0])}.");
        return labels;
    }

    /// <summary>Whether the label is that of the sums in a pivot table's last row or column.</summary>
    public static bool IsTotal(string label) => label.ToLowerInvariant() is "total" or "totals" or "grand total" or "sum" or "all";

    private static string[] Count(string prefix, int count) => [.. Enumerable.Range(1, count).Select(number => $"{prefix}{number}")];

    private static bool AreCounted(string[] labels) => new SampleColumn(labels.Select(label => label.TrimStart('V', 'X'))).AreCounter;

    /// <summary>R makes a column's name fit its syntax: with points for punctuation, and an X before a digit or a V for no name.</summary>
    private static bool IsRespelling(string row, string column) =>
        ColumnNames.Same(row, column) || ColumnNames.Same("X" + row, column) || column == "V" + row;
}
