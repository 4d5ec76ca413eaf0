using Coterie.Formats.Tables;

namespace Coterie.Formats.Adjacency;

/// <summary>The spellings of a vertex and its neighbours: <c>1 2 3</c>, <c>1: 2 3</c>, <c>1 -> 2, 3</c>, or a list in one cell.</summary>
internal static class AdjacencyRow
{
    private static readonly char[] ListMarks = [',', ';', '|', '[', ']', '{', '}'];

    /// <summary>Whether each row has a mark after its vertex.</summary>
    public static bool HaveMarks(IReadOnlyList<SampleRow> rows) =>
        rows.All(row => !row.HasCommentMark && SplitHead(row.Cells) is not null);

    /// <summary>Whether the second of two columns holds lists of numbers, or of names from the first.</summary>
    public static bool HaveLists(IReadOnlyList<SampleRow> rows)
    {
        if (!rows.All(row => row.Cells.Length <= 2))
        {
            return false;
        }

        SampleColumn heads = new(rows, 0);
        string[][] lists = [.. rows.Skip(1).Select(row => SplitList(row[1])).Where(items => items.Length > 1)];
        string[] items = [.. lists.SelectMany(list => list)];
        bool areNumbered = rows.Skip(1).All(row => SampleColumn.IsInteger(row[0])) && items.All(SampleColumn.IsInteger);
        bool areNamed = 2 * items.Count(heads.Values.Contains) > items.Length && heads.Values.All(head => SplitList(head).Length == 1);
        return lists.Length > 0 && 4 * lists.Length >= rows.Count && (areNumbered || areNamed);
    }

    /// <summary>The vertex, then its neighbours.</summary>
    /// <param name="hasLists">Whether the neighbours may share a cell.</param>
    public static string[] NamesOf(string[] cells, bool hasMarks, bool hasLists)
    {
        string[] parts = (hasMarks ? SplitHead(cells) : null) ?? cells;
        IEnumerable<string> neighbours = hasMarks || hasLists ? parts.Skip(1).SelectMany(SplitList) : parts.Skip(1);
        return [parts[0], .. neighbours.Where(name => name.Length > 0)];
    }

    /// <summary>The cells with the vertex apart from its mark, or null if it has none.</summary>
    private static string[]? SplitHead(string[] cells)
    {
        if (cells is [var vertex, ":" or "->" or "=>", ..])
        {
            return [vertex, .. cells[2..]];
        }

        string[] parts = (cells[0] + " ").Split([": ", " -> "], 2, StringSplitOptions.TrimEntries);
        return parts is [{ Length: > 0 }, _] ? [.. parts, .. cells[1..]] : null;
    }

    private static string[] SplitList(string cell)
    {
        string[] items = cell.Split(ListMarks, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        bool isNumbers = items is [var only] && only.All(c => char.IsAsciiDigit(c) || c == ' ');
        return isNumbers
            ? items[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : Array.ConvertAll(items, item => item.Trim('\'', '"'));
    }
}
