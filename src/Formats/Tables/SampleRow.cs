namespace Coterie.Formats.Tables;

/// <summary>One of the first rows of a table. See <see cref="RowReader"/> for what is known of it.</summary>
internal sealed record SampleRow(long Line, string[] Cells, bool HasCommentMark, bool HasStrayQuote)
{
    /// <summary>Whether it has a comment mark that is followed by a blank or by another mark, as it never is in a name.</summary>
    public bool IsPlainComment => HasCommentMark && this[0] is [_] or [_, ' ' or '#' or '%', ..];

    /// <summary>Empty beyond the last cell.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
