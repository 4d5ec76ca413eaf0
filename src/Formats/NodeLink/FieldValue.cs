using Coterie.Formats.Attributes;

namespace Coterie.Formats.NodeLink;

/// <summary>The value of one field of a node or an edge.</summary>
/// <param name="IsNumber">Whether the format tells numbers from text, and this was a number.</param>
/// <param name="Items">The parts of a list, where the format has lists. Empty for a value that is no attribute.</param>
internal readonly record struct FieldValue(
    string Text, long Line, bool IsNumber = false, CellKind Kind = CellKind.Untyped, List<string>? Items = null);
