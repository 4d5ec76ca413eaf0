namespace Coterie.Formats.VertexTables;

/// <summary>A group or a community as a file lists it.</summary>
/// <param name="Label">Its id or its name, where the file gives one.</param>
/// <param name="Level">Null unless the file is a result with all its levels.</param>
public sealed record SavedGroup(string? Label, List<string> Members, int? Level = null);
