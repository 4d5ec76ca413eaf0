namespace Coterie.Formats;

/// <summary>What a reader has made of one column of a table of edges.</summary>
/// <param name="Title">Null if the table has no header.</param>
/// <param name="Role">Source, target, weight or time, in lower case. Null if the column is not used.</param>
public sealed record ColumnUse(string? Title, string? Role);
