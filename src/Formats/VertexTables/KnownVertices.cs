namespace Coterie.Formats.VertexTables;

/// <summary>The vertices of the graph that a table is for.</summary>
/// <param name="Examples">A few names, for a message.</param>
/// <param name="NumberOf">Negative for a name that is no vertex.</param>
public sealed record KnownVertices(int Count, string[] Examples, Func<string, int> NumberOf)
{
    /// <summary>The vertex that a cell means, or a negative number.</summary>
    public int Find(string cell)
    {
        int vertex = NumberOf(cell);
        if (vertex >= 0)
        {
            return vertex;
        }

        // pandas writes 7.0 in a column of integers that has a gap, and text copied from a web page has no-break spaces.
        return NumberOf(cell is [.., >= '0' and <= '9', '.', '0'] ? cell[..^2] : cell.Replace('\u00A0', ' ').Trim());
    }

    public bool Contains(string cell) => Find(cell) >= 0;

    /// <summary>The cause for an error about a table that names none of the vertices.</summary>
    /// <param name="subject">Such as "no column".</param>
    public string DescribeMismatch(string subject) =>
        $"{subject} names a vertex of the graph, whose names are such as {string.Join(", ", Examples.Select(SafeText.Quote))}";
}
