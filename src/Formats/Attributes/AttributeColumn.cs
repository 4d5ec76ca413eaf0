namespace Coterie.Formats.Attributes;

internal enum ColumnType
{
    Discrete,
    Numeric,
    Terms,
}

internal sealed record AttributeColumn(string Name, ColumnType Type);
