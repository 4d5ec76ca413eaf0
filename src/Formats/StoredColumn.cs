namespace Coterie.Formats;

/// <summary>A column of a file that stores each column apart, as it is known before it is decoded.</summary>
internal sealed record StoredColumn(string Title, bool IsNumeric, bool IsTime);

internal delegate ColumnNeed[] ColumnChooser(StoredColumn[] columns, long rows);

internal enum ColumnNeed
{
    /// <summary>It is not decoded, and its cells are empty.</summary>
    None,

    /// <summary>Its cells may help a guess. If they cannot be decoded, they are empty.</summary>
    Helpful,
    Needed,
}
