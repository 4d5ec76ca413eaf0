namespace Coterie.Formats.Attributes;

/// <summary>What a file has declared of a value.</summary>
internal enum CellKind : byte
{
    Untyped,
    Text,
    List,
}
