using Coterie.Formats.Attributes;

namespace Coterie.Formats.NodeLink;

/// <param name="IsNumber">Whether the format tells numbers from text, and this was a number.</param>
/// <param name="Items">The parts of a list, where the format has lists. Empty for a value that is no attribute.</param>
internal readonly record struct Field(string Text, long Line, bool IsNumber = false, CellKind Kind = CellKind.Untyped, List<string>? Items = null);

/// <summary>A node or an edge, with its attributes.</summary>
internal sealed class NodeOrEdge(bool isEdge, long line)
{
    public bool IsEdge => isEdge;

    public long Line => line;

    public Field? Id { get; set; }

    public Field? Source { get; set; }

    public Field? Target { get; set; }

    public Dictionary<string, Field> Fields { get; init; } = new(StringComparer.OrdinalIgnoreCase);
}
